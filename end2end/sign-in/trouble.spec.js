import { button, expect, expectSignedIn, expectSignedOut, open, signIn, signOut, trouble } from "../support/browser.js";
import { AUNT } from "../support/provider.js";
import { expectContentFor, forEachWidget, test } from "./widgets.js";

forEachWidget(() => {
  test.beforeEach(async ({ page, home }) => {
    await signIn(await open(page, home), AUNT);
    await expectContentFor(page, "whitelisted");
  });

  test("a logout that cannot reach Porch is trouble, and the sign-in survives the restart", async ({ page, site, home }) => {
    await site.server.stop();
    await signOut(page);
    await expect(trouble(page)).toContainText("Sign-in is not answering.");
    await expectSignedIn(page, AUNT);
    await expectContentFor(page, "whitelisted");

    await site.start();
    await button(trouble(page), "Try again").click();
    await expect(trouble(page)).toHaveCount(0);
    await expectSignedIn(page, AUNT);

    await open(page, home);
    await expectSignedIn(page, AUNT);
  });

  test("a 503 from /auth/me is trouble, and a 401 is a logout", async ({ page, context }) => {
    await page.route("**/auth/me", (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.evaluate(() => new BroadcastChannel("auth").postMessage({ type: "auth:success" }));
    await expect(trouble(page)).toBeVisible();
    await expectSignedIn(page, AUNT);

    await context.clearCookies();
    await button(trouble(page), "Try again").click();
    await expectSignedOut(page);
    await expect(trouble(page)).toHaveCount(0);
    await expectContentFor(page, "public");
  });
});
