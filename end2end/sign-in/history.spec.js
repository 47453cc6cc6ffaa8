import { expect, expectSignedIn, expectSignedOut, heading, link, menu, oneSecond, open, pill, signIn, signOut } from "../support/browser.js";
import { AUNT } from "../support/provider.js";
import { expectContentFor, forEachWidget, test } from "./widgets.js";

// Playwright turns off the cache from which the back button revives a page.
test.use({
  launchOptions: [({ launchOptions }, use) => use({ ...launchOptions, ignoreDefaultArgs: ["--disable-back-forward-cache"] }), { scope: "worker" }],
});

// A revived page has no load event for page.goBack() to wait for.
const goBack = (page) => page.evaluate(() => history.back());

forEachWidget(() => {
  test.beforeEach(async ({ page, home }) => {
    await signIn(await open(page, home), AUNT);
    await expectContentFor(page, "whitelisted");
    await pill(page).locator("summary").click();
    await Promise.all([page.waitForResponse("**/auth/me"), link(menu(page), "Your account").click()]);
    await expect(heading(page)).toHaveText("Your account");
    await expectSignedIn(page, AUNT);
  });

  test("the back button after a logout shows nothing of the session", async ({ page, site, home }) => {
    await signOut(page);
    await expect(page).toHaveURL(`${site.url}/`);
    await expectSignedOut(page);

    await goBack(page);
    await expect(page).toHaveURL(home);
    await expectSignedOut(page);
    await expectContentFor(page, "public");
  });

  test("nor after the session was ended from elsewhere, of which no tab hears", async ({ page, site, home }) => {
    await site.cli("sessions", "revoke", AUNT.email);
    await oneSecond();

    await goBack(page);
    await expect(page).toHaveURL(home);
    await expectSignedOut(page);
    await expectContentFor(page, "public");
  });
});
