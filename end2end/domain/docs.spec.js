// Runs the code in docs/add-sign-in.md. Each block's first line is a comment that names its file.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startApp } from "../support/browser-app.js";
import { badge, button, expect, expectSignedIn, expectSignedOut, finishPopup, link, oneSecond, open, openPopup, pill, signIn, signOut, test } from "../support/browser.js";
import { ROOT } from "../support/processes.js";
import { AUNT, STRANGER } from "../support/provider.js";

const SECTIONS = readFileSync(join(ROOT, "docs/add-sign-in.md"), "utf8").split(/^## /m);
const blocksOf = (section) => [...section.matchAll(/^```\w*\n(.*?)^```/gms)].map(([, code]) => code);
const titleOf = (section) => section.split("\n")[0];

function filesOf(title, porch) {
  const blocks = blocksOf(SECTIONS.find((section) => titleOf(section) === title));
  return Object.fromEntries(blocks.map((code) => [code.split(/\s/)[1], code.replaceAll("https://api.example.net", porch)]));
}

test.use({ siteOptions: { tables: `[apps.photos]\nurl = "http://app.site.localhost"` } });

const CHECKS = {
  async "One import"(page) {
    await signIn(page, AUNT);
    await expectSignedIn(page, AUNT);
    await signOut(page);
    await expectSignedOut(page);
  },
  async "Show content by role"(page) {
    await signIn(page, STRANGER);
    await expectSignedIn(page, STRANGER);
    await expect(page.getByText("Dinner is at six.")).toBeHidden();
    await signOut(page);
    await signIn(page, AUNT);
    await expect(page.getByText("Dinner is at six.")).toBeVisible();
  },
  async "Require an app"(page, site) {
    await signIn(page, AUNT);
    await pill(page).locator("summary").click();
    await expect(link(page, "Ask for access")).toHaveAttribute("href", `${site.url}/account?app=photos`);
    await expect(page.getByText("The albums")).toBeHidden();
    await site.cli("apps", "allow", "photos", AUNT.email);
    await oneSecond();
    await page.reload();
    await expect(page.getByText("The albums")).toBeVisible();
  },
  async "Theme the default look"(page) {
    await page.addStyleTag({ url: "/theme.css" });
    await expect(badge(page)).toHaveCSS("background-color", "rgb(47, 107, 58)");
    await expect(badge(page)).toHaveCSS("border-radius", "4px");
  },
  async "Draw your own badge"(page) {
    await signIn(page, AUNT, button(page, "Sign in"));
    await button(page, `Sign out ${AUNT.name}`).click();
    await expect(button(page, "Sign in")).toBeVisible();
    expect(await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name).join())).not.toContain("defaultUI");
  },
  async "Host the completion page yourself"(page) {
    const popup = await openPopup(page);
    await finishPopup(popup, AUNT);
    expect(popup.url()).toBe(`${page.url()}oauth-popup-complete.html`);
    await expectSignedIn(page, AUNT);
  },
  async "Use the client alone"(page) {
    await signIn(page, AUNT, button(page, "Sign in"));
    await expect(page.getByRole("status")).toHaveText("whitelisted");
    await button(page, "Sign out").click();
    await expect(page.getByRole("status")).toHaveText("public");
  },
};

for (const title of SECTIONS.filter((section) => blocksOf(section).length).map(titleOf)) {
  test(`"${title}" works as written`, async ({ page, site, keep }) => {
    expect(Object.keys(CHECKS), "every section with code has a check").toContain(title);
    const app = await keep(startApp({ ...filesOf("One import", site.url), ...filesOf(title, site.url) }));
    await CHECKS[title](await open(page, app.url()), site);
  });
}
