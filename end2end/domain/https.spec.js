import { forwardTo, plainPage, serveFiles } from "../support/browser-app.js";
import { expect, expectSignedIn, expectSignedOut, open, openTab, signIn, signOut, test } from "../support/browser.js";
import { request } from "../support/http.js";
import { startSite } from "../support/porch.js";
import { freePort } from "../support/processes.js";
import { AUNT } from "../support/provider.js";
import { startTls } from "../support/tls.js";

test.use({ ignoreHTTPSErrors: true });

test("over HTTPS the cookie is Secure, reaches every subdomain, and logout removes it", async ({ page, context, keep }) => {
  const port = await freePort();
  const url = (label) => `https://${label}.site.localhost:${port}`;
  const site = await keep(startSite({ publicUrl: url("auth") }));
  const app = serveFiles(plainPage(site.url));
  await keep(startTls({ auth: forwardTo(site.port), media: app, expenses: app }, port));
  const tabs = [await open(page, url("media")), await openTab(context, url("expenses")), await openTab(context, site.url)];

  await signIn(page, AUNT);
  for (const tab of tabs) await expectSignedIn(tab, AUNT);
  const sessionCookies = async () => (await context.cookies(site.url)).filter(({ name }) => name.endsWith("porch_session"));
  const cookies = await sessionCookies();
  expect(await page.evaluate(() => document.cookie)).toMatch(/^porch_changed=in\.[0-9a-f]{8}$/);
  expect(cookies).toMatchObject([{ name: "__Secure-porch_session", domain: ".site.localhost", secure: true, httpOnly: true, sameSite: "Lax" }]);
  expect((await context.cookies(url("media"))).map(({ name }) => name).sort()).toEqual(["__Secure-porch_session", "porch_changed"]);
  const replay = () => request(`http://127.0.0.1:${site.port}/auth/me`, { headers: { cookie: `${cookies[0].name}=${cookies[0].value}` } });
  expect((await replay()).status).toBe(200);

  await signOut(tabs[1]);
  for (const tab of tabs) await expectSignedOut(tab);
  expect(await sessionCookies()).toEqual([]);
  expect((await replay()).status).toBe(401);
});
