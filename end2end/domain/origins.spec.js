// What a sibling subdomain's page can do, and a foreign one's cannot.
import { plainPage, startApp } from "../support/browser-app.js";
import {
  countAuthReads, expect, expectSignedIn, expectSignedOut, heading, oneSecond, open, openPopup, openTab, signIn, signOut, test, trouble,
} from "../support/browser.js";
import { AUNT } from "../support/provider.js";

const SIBLING = "app.site.localhost";
const FOREIGN = ["elsewhere.localhost", "notsite.localhost", "site.localhost.elsewhere.localhost"];

async function blankPageAt(host, { context, keep }) {
  const [page, app] = [await context.newPage(), await keep(startApp({ "index.html": "<!DOCTYPE html><body>" }))];
  await page.goto(app.url(host));
  return page;
}

/** The status and JSON, or "unreadable" where the browser withholds them. */
const fetchFrom = (page, address, init) =>
  page.evaluate(
    ([address, init]) =>
      fetch(address, { credentials: "include", ...init }).then(
        async (response) => ({ status: response.status, ...(await response.json()) }),
        () => "unreadable",
      ),
    [address, init],
  );

/** Frames an address, and records in `window.heard` what it posts. */
const embed = (page, src) =>
  page.evaluate(async (src) => {
    window.heard = [];
    addEventListener("message", ({ data }) => window.heard.push(data));
    await new Promise((onload) => document.body.append(Object.assign(document.createElement("iframe"), { src, onload })));
  }, src);

const heardBy = (page) => page.evaluate(() => window.heard);

test("a sibling reads /auth/me and its errors, and signs out, with or without a preflight", async ({ page, context, site, keep }) => {
  const sibling = await blankPageAt(SIBLING, { context, keep });
  const me = `${site.url}/auth/me`;
  expect(await fetchFrom(sibling, me)).toEqual({ status: 401, authenticated: false, is_authorized: false, user: null, role: "public" });
  expect(await fetchFrom(sibling, me, { method: "POST" })).toMatchObject({ status: 405 });

  for (const init of [{}, { headers: { "content-type": "application/json" }, body: "{}" }]) {
    await signIn(await open(page, site.url), AUNT);
    expect(await fetchFrom(sibling, me)).toMatchObject({ status: 200, user: AUNT, role: "whitelisted" });
    expect(await fetchFrom(sibling, `${site.url}/api/sections`)).toBe("unreadable");
    expect(await fetchFrom(sibling, `${site.url}/auth/logout`, { method: "POST", ...init })).toMatchObject({ status: 200 });
    expect(await fetchFrom(sibling, me)).toMatchObject({ status: 401 });
  }
});

test("a foreign page can neither read the session nor end it", async ({ page, context, site, keep }) => {
  await signIn(await open(page, site.url), AUNT);
  for (const host of FOREIGN) {
    const foreign = await blankPageAt(host, { context, keep });
    expect(await fetchFrom(foreign, `${site.url}/auth/me`)).toBe("unreadable");

    await foreign.setContent(`<form method="post" action="${site.url}/auth/logout"><button>Go</button></form>`);
    const [answer] = await Promise.all([foreign.waitForResponse("**/auth/logout"), foreign.getByRole("button").click()]);
    expect(answer.status()).toBe(403);
    await expect(heading(foreign)).toHaveText("That came from another site");
  }
  await expectSignedIn(await open(page, site.url), AUNT);
});

test("the library on a foreign page shows trouble, and Porch will not return there", async ({ page, site, keep }) => {
  const app = await keep(startApp(plainPage(site.url, { popupRedirect: "/done.html" })));
  await page.goto(app.url(FOREIGN[0]));
  await expect(trouble(page)).toBeVisible();
  const popup = await openPopup(page);
  await expect(heading(popup)).toBeVisible();
  expect(await popup.evaluate(() => performance.getEntriesByType("navigation")[0].responseStatus)).toBe(400);
});

test("the relay tells a sibling only that something changed, and a foreign page cannot embed it", async ({ page, context, site, keep }) => {
  const [sibling, foreign] = [await blankPageAt(SIBLING, { context, keep }), await blankPageAt(FOREIGN[0], { context, keep })];
  for (const host of [sibling, foreign]) await embed(host, `${site.url}/auth/relay`);
  expect(await sibling.frames()[1].title()).toBe("Porch relay");
  expect(foreign.frames()[1].url()).toMatch(/^chrome-error:/);

  await signIn(await open(page, site.url), AUNT);
  await signOut(page);
  await expect.poll(() => heardBy(sibling)).toEqual([{ type: "auth:success" }, { type: "auth:logout" }]);
  expect(await heardBy(foreign)).toEqual([]);
});

test("a message that claims an identity loses it in the relay, and signs nobody in", async ({ page, context, site, keep }) => {
  const [sender, listener] = [await blankPageAt(SIBLING, { context, keep }), await blankPageAt("other.site.localhost", { context, keep })];
  for (const host of [sender, listener]) await embed(host, `${site.url}/auth/relay`);
  const tabs = [await open(page, site.url), await openTab(context, (await keep(startApp(plainPage(site.url)))).url())];
  const counters = tabs.map(countAuthReads);

  await sender.evaluate((user) => frames[0].postMessage({ type: "auth:success", authenticated: true, user }, "*"), AUNT);
  await expect.poll(() => heardBy(listener)).toEqual([{ type: "auth:success", from: new URL(sender.url()).origin }]);
  await expect.poll(() => counters.map((reads) => reads())).toEqual([1, 1]);
  await oneSecond();
  for (const tab of tabs) await expectSignedOut(tab);
});

test("not even a sibling can frame Porch's pages", async ({ context, site, keep }) => {
  const sibling = await blankPageAt(SIBLING, { context, keep });
  await embed(sibling, site.url);
  expect(sibling.frames()[1].url()).toMatch(/^chrome-error:/);
});

test.describe("with `origins` set", () => {
  test.use({ siteOptions: { top: `origins = ["http://media.site.localhost"]` } });

  test("a subdomain that is not listed is foreign", async ({ context, site, keep }) => {
    const unlisted = await blankPageAt(SIBLING, { context, keep });
    expect(await fetchFrom(unlisted, `${site.url}/auth/me`)).toBe("unreadable");
    await embed(unlisted, `${site.url}/auth/relay`);
    expect(unlisted.frames()[1].url()).toMatch(/^chrome-error:/);
  });
});
