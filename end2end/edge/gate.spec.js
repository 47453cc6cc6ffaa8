// What Porch's gate adds to the common promises, through each proxy.
import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "@playwright/test";
import { GATES, HANDSHAKE, useEdge } from "../support/edge.js";
import { AUNT, OWNER, fillProviderForm } from "../support/provider.js";

const NAVIGATION = { accept: "text/html", "sec-fetch-mode": "navigate" };

for (const proxy of Object.keys(GATES)) {
  test.describe(proxy, () => {
    const edge = useEdge(proxy);

    test("a signed-out navigation is sent to sign in, with no cookie set", async () => {
      const address = `${edge.tool}/a?redirect=https://b.example/&c=d`;
      const { status, headers } = await edge.visitor().request(address, { headers: NAVIGATION });
      expect(status).toBe(302);
      expect(headers.location).toBe(`${edge.site.loginUrl}?redirect=${encodeURIComponent(address)}`);
      expect(headers["cache-control"]).toBe("no-store");
      expect(headers).not.toHaveProperty("set-cookie");
    });

    test("any other signed-out request gets 401", async () => {
      const others = [
        {},
        { headers: { accept: "text/html", "sec-fetch-mode": "cors" } },
        { headers: { ...NAVIGATION, "x-forwarded-method": "GET" }, form: { a: "1" } },
        { headers: HANDSHAKE },
      ];
      for (const options of others) expect((await edge.visitor().request(edge.tool, options)).status).toBe(401);
    });

    test("a form sent after the session has ended gets a page, whose sign-in leads back to the form", async ({ page, context }, testInfo) => {
      await page.goto(`${edge.tool}/notes/new?draft=1`);
      await fillProviderForm(page, OWNER);
      await page.getByRole("heading", { name: "The app" }).waitFor();
      await page.setContent(`<form method="post" action="/save"><button>Save</button></form>`);
      await context.clearCookies();

      const [answer] = await Promise.all([page.waitForResponse("**/save"), page.getByRole("button").click()]);
      expect(answer.status()).toBe(401);
      await expect(page.getByRole("heading")).toHaveText("Sign in again");
      await page.screenshot({ path: testInfo.outputPath("form.png") });
      await page.getByRole("link", { name: "Sign in" }).click();
      await fillProviderForm(page, OWNER);
      await expect(page).toHaveURL(`${edge.tool}/notes/new?draft=1`);
      expect(edge.app.seen.filter(({ method }) => method !== "GET")).toEqual([]);
    });

    test("one sign-in opens each host whose rule allows it", async () => {
      const aunt = await edge.signIn(AUNT);
      expect((await aunt.request(edge.wiki)).status).toBe(200);
      for (const options of [{}, { form: { a: "1" } }]) {
        expect(await aunt.request(edge.tool, options)).toMatchObject({ status: 403, text: expect.stringContaining(AUNT.email) });
      }
      expect(edge.app.seen).toMatchObject([{ headers: { host: [new URL(edge.wiki).host], "x-auth-role": ["whitelisted"] } }]);
    });

    test("the rule is that of the host which selects the app", async () => {
      const aunt = await edge.signIn(AUNT);
      // The request line outranks Host in choosing the app.
      const { status } = await aunt.request(edge.wiki, { path: `${edge.tool}/` });
      expect(status).toBe(403);
      // A host that has a rule and no route gets nginx's first server, which is the tool.
      const unrouted = await aunt.request(edge.tool.replace("tool", "unrouted"));
      expect(unrouted.status).toBe(proxy === "nginx" ? 403 : 404);
      expect(edge.app.seen).toEqual([]);
    });

    test("the gate cannot be questioned through Porch's public address", async () => {
      const owner = await edge.signIn(OWNER);
      const headers = { "x-forwarded-host": "tool.site.localhost", "x-forwarded-proto": "https", "x-forwarded-method": "GET", "x-forwarded-uri": "/" };
      expect((await owner.request(`${edge.site.url}/auth/verify`, { headers })).status).toBe(403);
    });

    test("a name in any script reaches the app percent-encoded", async () => {
      // The last two words would be variables in a proxy's configuration.
      const name = "Zoë 山田 100% {http.request.host} $host";
      await (await edge.signIn({ ...OWNER, name })).request(edge.tool);
      const [sent] = edge.app.seen[0].headers["x-auth-name"];
      expect(sent).toMatch(/^[ -~]+$/);
      expect(decodeURIComponent(sent)).toBe(name);
    });

    test("a copy of the cookie is worthless after logout", async () => {
      const owner = await edge.signIn(OWNER);
      const replay = (cookie) => edge.visitor().request(edge.tool, { headers: { cookie } });
      const cookie = owner.cookieFor(edge.tool);
      expect((await replay(cookie)).status).toBe(200);
      await owner.request(`${edge.site.url}/auth/logout`, { method: "POST" });
      expect((await replay(cookie)).status).toBe(401);
    });

    test("the wrong account gets a page that names it, loads nothing, and switches account", async ({ page }, testInfo) => {
      const address = `${edge.tool}/tables?page=2`;
      await page.goto(address);
      await fillProviderForm(page, AUNT);
      await expect(page.getByText(`You are signed in as ${AUNT.email}`)).toBeVisible();

      const [requests, violations] = [[], []];
      page.on("request", (request) => requests.push(request.url()));
      page.on("console", (message) => message.text().includes("Content Security Policy") && violations.push(message.text()));
      expect((await page.reload({ waitUntil: "networkidle" })).status()).toBe(403);
      expect({ requests, violations }).toEqual({ requests: [address], violations: [] });
      await page.screenshot({ path: testInfo.outputPath("wrong-account.png") });
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
      expect(edge.app.seen).toEqual([]);

      await page.getByRole("link", { name: "Switch account" }).click();
      await fillProviderForm(page, OWNER);
      await expect(page.getByRole("heading", { name: "The app" })).toBeVisible();
      expect(page.url()).toBe(address);
    });
  });
}
