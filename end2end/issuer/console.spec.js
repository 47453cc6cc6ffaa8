// The owner connects an app.
import { card, expectFlash, test, withAndWithoutJavaScript } from "../console/console.js";
import { fails, list, succeeds } from "../operations/sites.js";
import { button, expect, expectAccessible, link, oneSecond } from "../support/browser.js";
import { request } from "../support/http.js";

/** Whether the token endpoint knows the client by this secret. */
async function accepts(site, client_secret) {
  const answer = await request(`${site.url}/oidc/token`, { form: { client_id: "charts", client_secret, grant_type: "authorization_code", code: "made-up" } });
  return answer.json().error === "invalid_grant";
}

withAndWithoutJavaScript(() => {
  test.use({ viewport: { width: 320, height: 640 } });

  test("the console adds a client from a preset, shows its secret once, and replaces it", async ({ site, owner, javaScriptEnabled }) => {
    await succeeds(site.cli("apps", "add", "charts", "--url", "https://charts.example.net/grafana/"));
    await oneSecond();
    await owner.goto(`${site.url}/admin/app?id=charts`);
    await owner.getByText("Add a client").click();
    await owner.getByLabel("Which app").selectOption("Grafana");
    await button(owner, "Add the client").click();
    const shown = async () => /client_secret = (.{43})\n/.exec(await owner.locator("pre").textContent())[1];
    const first = await shown();
    await expect(owner.locator("pre")).toContainText(`auth_url = ${site.url}/oidc/authorize`);
    if (javaScriptEnabled) await expectAccessible(owner);
    expect(await owner.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    expect(await accepts(site, first)).toBe(true);

    await link(owner, "Done").click();
    await expect(card(owner, "OpenID Connect")).toContainText("THE-SECRET");
    await owner.getByText("Addresses", { exact: true }).click();
    await expect(owner.getByLabel("Redirect addresses")).toHaveValue("https://charts.example.net/grafana/login/generic_oauth\n");
    if (javaScriptEnabled) await expectAccessible(owner);
    await button(owner, "Save addresses").click();
    await expectFlash(owner, "Saved");

    await owner.getByText("or remove the client").click();
    await button(owner, "Replace the secret").click();
    const second = await shown();
    expect((await owner.reload()).status()).toBe(409);
    expect([await accepts(site, first), await accepts(site, second)]).toEqual([false, true]);
    expect(site.server.log()).not.toContain(second);
  });
});

test("the command line does the same", async ({ site }) => {
  await succeeds(site.cli("apps", "add", "charts", "--url", "https://charts.example.net"));
  expect(await fails(site.cli("clients", "add", "charts"))).toContain("needs a redirect address");
  await succeeds(site.cli("clients", "add", "charts", "--preset", "forgejo"));
  expect(await list(site, "clients", "list")).toMatchObject([{ app: "charts", preset: "forgejo", redirect_uris: ["https://charts.example.net/user/oauth2/porch/callback"] }]);
  expect(await succeeds(site.cli("check"))).toContain("without keys.encryption_key");
  const secret = (await succeeds(site.cli("clients", "renew", "charts"))).split("\n").at(-1);
  await oneSecond();
  expect(await accepts(site, secret)).toBe(true);
  await succeeds(site.cli("clients", "remove", "charts"));
  await oneSecond();
  expect(await accepts(site, secret)).toBe(false);

  for (let times = 0; times < 2; times++) await succeeds(site.cli("keys", "rotate"));
  const keys = await list(site, "keys", "list");
  expect(keys.map(({ in_use }) => in_use)).toEqual([true, false]);
  expect((await request(`${site.url}/oidc/jwks`)).json().keys.map(({ kid }) => kid)).toEqual(keys.map(({ kid }) => kid));
});
