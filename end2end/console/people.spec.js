import { startApp } from "../support/browser-app.js";
import { answerProvider, button, expect, heading, link } from "../support/browser.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { ask, card, expectFlash, openTabOfConsole, roleOf, rows, test, withAndWithoutJavaScript } from "./console.js";

async function openPerson(owner, { email }) {
  await openTabOfConsole(owner, "People");
  await link(owner, email).click();
  await expect(heading(owner)).toHaveText(email);
}

async function saveRole(owner, role) {
  await owner.getByLabel("Role").selectOption(role);
  await button(owner, "Save role").click();
}

withAndWithoutJavaScript(() => {
  test("someone added ahead of a visit has their role, and a change reaches their live session", async ({ site, owner }) => {
    await owner.getByLabel("Email", { exact: true }).fill("Stranger@Example.NET");
    await button(owner, "Add").click();
    await expect(card(owner, "Has not visited yet")).toContainText("whitelisted given by a superuser");
    const visitor = await site.signIn(STRANGER);
    expect(await roleOf(site, visitor)).toBe("whitelisted");

    await saveRole(owner, "superuser");
    await expect(card(owner, STRANGER.name)).toContainText("superuser given by a superuser");
    expect(await roleOf(site, visitor)).toBe("superuser");

    await openTabOfConsole(owner, "People");
    await owner.getByLabel("Name or email").fill("test STRAN");
    await button(owner, "Search").click();
    await expect(rows(card(owner, "Everyone"))).toHaveText([/stranger@example.net.*seen just now.*superuser/]);
  });

  test("a block signs someone out and refuses their sign-in, until it is lifted", async ({ page, site, owner }) => {
    const visitor = await site.signIn(AUNT);
    await openPerson(owner, AUNT);
    await button(owner, "Block").click();
    await expectFlash(owner, "Blocked");
    expect(await roleOf(site, visitor)).toBe("signed out");
    await page.goto(site.loginUrl);
    await answerProvider(page, AUNT);
    await expect(heading(page)).toHaveText("This account is blocked");

    await button(owner, "Unblock").click();
    await expectFlash(owner, "Unblocked.");
    expect(await roleOf(site, await site.signIn(AUNT))).toBe("whitelisted");
  });

  test("a changed identity has no role until it is accepted, and then replaces the old one", async ({ site, owner }) => {
    const [before, after] = [await site.signIn(AUNT), await ask(site, { ...AUNT, sub: "made-again" })];
    expect(await roleOf(site, after)).toBe("public");

    await owner.reload();
    await expect(button(owner, "Approve")).toHaveCount(0);
    await link(owner, "Review the changed identity").click();
    await button(rows(owner, "made-again"), "Accept").click();
    await expectFlash(owner, "The identity is accepted.");
    expect(await roleOf(site, after)).toBe("whitelisted");
    expect(await roleOf(site, before)).toBe("signed out");
  });

  test("ending all of a person's sessions spares everyone else's", async ({ site, owner }) => {
    const visitors = [await site.signIn(AUNT), await site.signIn(AUNT), await site.signIn(STRANGER)];
    await openPerson(owner, AUNT);
    await expect(rows(card(owner, "Sessions"), "127.0.0.1")).toHaveCount(2);
    await button(owner, "End all sessions").click();
    await expect(rows(card(owner, "Sessions"))).toHaveText(["Not signed in anywhere."]);
    expect(await Promise.all(visitors.map((visitor) => roleOf(site, visitor)))).toEqual(["signed out", "signed out", "public"]);
  });

  test("a deleted person leaves no name, note or session behind", async ({ site, owner }) => {
    const visitor = await ask(site, STRANGER, "From a stranger");
    await owner.reload();
    await openPerson(owner, STRANGER);
    await owner.getByText("Delete this person").click();
    await button(owner, "Delete for good").click();
    await expectFlash(owner, "Deleted, with all their data.");
    expect(await roleOf(site, visitor)).toBe("signed out");

    for (const tab of ["People", "Sessions", "Audit log"]) {
      await openTabOfConsole(owner, tab);
      await expect(owner.getByRole("main")).not.toContainText(/stranger/i);
    }
    await expect(rows(owner, "Access requested")).toContainText("deleted person");
  });
});

test("the console cannot take away a role that the configuration gives", async ({ owner }) => {
  await openPerson(owner, OWNER);
  await expect(owner.getByText("Only an edit to the configuration file can change this.")).toBeVisible();
  await expect(owner.getByRole("main").getByRole("button")).toHaveText(["End session", "End all sessions"]);

  await openPerson(owner, AUNT);
  await saveRole(owner, "public");
  await expectFlash(owner, "still gives a higher role");

  await openTabOfConsole(owner, "People");
  await owner.getByLabel("Email", { exact: true }).fill(OWNER.email);
  await button(owner, "Add").click();
  await expect(card(owner, "Nothing was changed")).toContainText("is a superuser in the configuration file");
});

test("a form on a sibling subdomain changes nothing, though it carries the owner's cookie", async ({ site, owner, keep }) => {
  const form = `<form method="post" action="${site.url}/api/admin/set-role">
    <input name="email" value="${STRANGER.email}"><input name="role" value="superuser"><button>Go</button></form>`;
  await owner.goto((await keep(startApp({ "index.html": form }))).url());
  await button(owner, "Go").click();
  await expect(heading(owner)).toHaveText("That came from another site");
  expect(await roleOf(site, await site.signIn(STRANGER))).toBe("public");
});
