// What the popup shows between the badge and the completion page.
import { answerProvider, button, expect, expectSignedIn, finishPopup, heading, link, open, openPopup, test } from "../support/browser.js";
import { startSite } from "../support/porch.js";
import { freePort } from "../support/processes.js";
import { AUNT, CLIENT, startProvider } from "../support/provider.js";

test("with several providers the popup offers a choice, and one that is down says so", async ({ page, keep }) => {
  const [port, providerPort] = [await freePort(), await freePort()];
  const tables = `[providers.club]
    label = "The club"
    issuer = "http://127.0.0.1:${providerPort}"
    client_id = "${CLIENT.client_id}"
    client_secret = "${CLIENT.client_secret}"`;
  const site = await keep(startSite({ port, tables }));
  const popup = await openPopup(await open(page, site.url));
  await expect(popup.getByRole("link", { name: "Continue with" })).toHaveCount(2);
  await link(popup, "Continue with The club").click();
  await expect(heading(popup)).toHaveText("The club is not answering");

  await keep(startProvider([`${site.url}/auth/login/club/callback`], providerPort));
  // Porch leaves a provider that has failed alone for a moment.
  await expect(async () => {
    await link(popup, "Try again").click();
    await popup.waitForLoadState();
    expect(await popup.title()).toBe("Test provider");
  }).toPass();
  await finishPopup(popup, AUNT);
  await expectSignedIn(page, AUNT);
});

test("a sign-in whose cookie has gone says that it expired, and its retry still closes the popup", async ({ page, context, site }) => {
  const popup = await openPopup(await open(page, site.url));
  await button(popup, "Continue").waitFor();
  await context.clearCookies({ domain: /site\.localhost$/ });
  await answerProvider(popup, AUNT);
  await expect(heading(popup)).toHaveText("This sign-in has expired");

  await link(popup, "Try again").click();
  await finishPopup(popup, AUNT);
  await expectSignedIn(page, AUNT);
});

test("going back onto a used callback leads on to where the sign-in led", async ({ page, site }) => {
  await page.goto(`${site.loginUrl}?redirect=/account`);
  const [callback] = await Promise.all([page.waitForRequest(/\/callback\?/), answerProvider(page, AUNT)]);
  await expect(heading(page)).toHaveText("Your account");
  await page.goto(callback.url());
  await expect(heading(page)).toHaveText("Your account");
});
