// What every set-up promises: the three recipes for Porch's gate, and the oauth2-proxy chain.
import { once } from "node:events";
import { expect, test } from "@playwright/test";
import { WebSocket } from "ws";
import { CHAIN, HANDSHAKE, SET_UPS, useEdge } from "../support/edge.js";
import { AUNT, OWNER, STRANGER, fillProviderForm } from "../support/provider.js";

const IDENTITY = ["user", "email", "name", "role"];
const SEPARATORS = [..."-_.!#$%&'*+^`|~"];

/** For each identity header, the spellings that some app would take for it. */
const FORGERIES = IDENTITY.map((name) => {
  const spellings = SEPARATORS.flatMap((mark) => [`x${mark}AUTH${mark}${name}`, `x-AUTH${mark}${name}`, `x${mark}AUTH-${name}`]);
  return Object.fromEntries(spellings.map((header) => [header, "forged"]));
});

const identityIn = ({ headers }) => Object.fromEntries(Object.entries(headers).filter(([name, [value]]) => /^x.auth./.test(name) && value));

for (const setUp of SET_UPS) {
  test.describe(setUp, () => {
    const edge = useEdge(setUp);
    const ownersIdentity = {
      "x-auth-user": [OWNER.email],
      "x-auth-email": [OWNER.email],
      ...(setUp !== CHAIN && { "x-auth-name": [OWNER.name], "x-auth-role": ["superuser"] }),
    };

    /** A page, a file, a POST and a WebSocket all fail, and the app sees none of them. */
    async function expectShutOut(visitor, headers = {}) {
      edge.app.seen.length = 0;
      const attempts = [{ headers: { accept: "text/html" } }, {}, { method: "POST", body: "a=1" }, { headers: HANDSHAKE }];
      for (const attempt of attempts) {
        const { status } = await visitor.request(`${edge.tool}/favicon.ico`, { ...attempt, headers: { ...headers, ...attempt.headers } });
        expect(status).toBeGreaterThanOrEqual(302);
      }
      expect(edge.app.seen).toEqual([]);
    }

    async function expectLetIn(visitor) {
      expect((await visitor.request(edge.tool)).text).toContain("The app");
    }

    test("a browser signs in, returns to the exact address, and opens a WebSocket", async ({ page }) => {
      const path = "/db/a%2Fb/caf%C3%A9?table=a%26b&q=1+2%203&next=/x?y=%25&empty=";
      await page.goto(edge.tool + path);
      expect(edge.app.seen).toEqual([]);
      await fillProviderForm(page, OWNER);
      await expect(page.getByRole("heading", { name: "The app" })).toBeVisible();
      expect(page.url()).toBe(edge.tool + path);

      const echo = await page.evaluate(() => {
        const socket = new WebSocket(`wss://${location.host}/live`);
        socket.onopen = () => socket.send("hello");
        return new Promise((resolve) => (socket.onmessage = socket.onerror = (event) => resolve(event.data)));
      });
      expect(echo).toBe("hello");
      expect(edge.app.seen.map(({ url }) => url)).toEqual([path, "/live"]);
      expect(edge.app.seen.map(identityIn)).toEqual([ownersIdentity, ownersIdentity]);
    });

    test("a long address survives the sign-in", async () => {
      const [visitor, address] = [edge.visitor(), `${edge.tool}/?q=${"a=1&".repeat(750)}`];
      const { url, status } = await visitor.visit(await visitor.reachCallback(address, OWNER));
      expect({ url, status }).toEqual({ url: address, status: 200 });
    });

    test("a POST arrives whole", async () => {
      const body = "0123456789".repeat(50_000);
      await (await edge.signIn(OWNER)).request(`${edge.tool}/import?step=2`, { method: "POST", body });
      expect(edge.app.seen).toMatchObject([{ method: "POST", url: "/import?step=2", body }]);
    });

    test("the app's own refusal is passed on", async () => {
      const answer = await (await edge.signIn(OWNER)).request(`${edge.tool}/refuses`);
      expect(answer).toMatchObject({ status: 403, text: expect.stringContaining("The app") });
    });

    test("someone anonymous is shut out, whatever they claim", async () => {
      await expectShutOut(edge.visitor());
      await expectShutOut(edge.visitor(), { "x-auth-user": OWNER.email, "x-auth-email": OWNER.email, "x-auth-role": "superuser" });
      await expectShutOut(edge.visitor(), { "x-forwarded-uri": "/ping", "x-forwarded-method": "OPTIONS", "x-forwarded-for": "127.0.0.1" });
      await expectShutOut(edge.visitor(), { cookie: `__Secure-porch_session=${"A".repeat(22)}; __Host-oauth2_proxy=a|1|b` });
    });

    test("too low a role is shut out, even when naming a host that it may open", async () => {
      for (const person of [STRANGER, AUNT]) {
        const visitor = await edge.signIn(person);
        await expectShutOut(visitor);
        await expectShutOut(visitor, { "x-forwarded-host": new URL(edge.wiki).host, "x-auth-role": "superuser" });
      }
    });

    test("a client's identity headers and their look-alikes never reach the app", async () => {
      const owner = await edge.signIn(OWNER);
      for (const headers of FORGERIES) await owner.request(edge.tool, { headers });
      await owner.request(edge.tool, { headers: { "x-auth-user": ["one", "two"], "x-auth-role": ["one", "two"] } });
      // Caddy shows the gate the look-alikes, and it refuses them. The others drop them first.
      const passed = setUp === "Caddy" ? 1 : FORGERIES.length + 1;
      expect(edge.app.seen.map(identityIn)).toEqual(Array(passed).fill(ownersIdentity));
    });

    test("a client's own X-Auth-Groups never reaches the app", async () => {
      await (await edge.signIn(OWNER)).request(edge.tool, { headers: { "x-auth-groups": "admins" } });
      expect(edge.app.seen.map(identityIn)).toEqual(setUp === CHAIN ? [ownersIdentity] : []);
    });

    test("a client cannot remove identity headers by naming them in Connection", async () => {
      const owner = await edge.signIn(OWNER);
      const named = IDENTITY.map((name) => `X-Auth-${name}`).join(", ");
      await owner.request(edge.tool, { headers: { connection: `close, ${named}` } });

      const { host, hostname, port } = new URL(edge.tool);
      const finishRequest = (request) => request.setHeader("connection", `Upgrade, ${named}`).end();
      const headers = { host, cookie: owner.cookieFor(edge.tool) };
      const socket = new WebSocket(`wss://127.0.0.1:${port}`, { headers, servername: hostname, ca: owner.ca, finishRequest });
      await once(socket, "open");
      socket.terminate();
      expect(edge.app.seen.map(identityIn)).toEqual([ownersIdentity, ownersIdentity]);
    });

    test("the app gets its own cookies, and never Porch's session", async () => {
      const owner = await edge.signIn(OWNER);
      await owner.signIn(edge.site.loginUrl, OWNER);
      const cookie = owner.cookieFor(edge.tool);
      expect(cookie).toContain("__Secure-porch_session=");

      const own = ['prefs={"a": "b,c"}', "not_porch_session={http.request.host}", ...["x", "y", "z"].map((name) => `${name}=${"v".repeat(4000)}`)];
      await owner.request(edge.tool);
      await owner.request(edge.tool, { headers: { cookie: [own[0], cookie, ...own.slice(1)].join("; ") } });
      await owner.request(edge.tool, { headers: { cookie: `${cookie}; ${cookie}` } });
      const cookiesIn = ({ headers }) => headers.cookie?.flatMap((line) => line.split("; ")) ?? [];
      const received = edge.app.seen.map((request) => cookiesIn(request).filter((pair) => !pair.startsWith("__Host-oauth2_proxy=")));
      expect(received).toEqual([[], own, []]);
    });

    test("signing out closes the gate", async () => {
      const owner = await edge.signIn(OWNER);
      await expectLetIn(owner);
      if (setUp === CHAIN) await owner.request(`${edge.tool}/oauth2/sign_out`);
      else await owner.request(`${edge.site.url}/auth/logout`, { method: "POST", headers: { origin: edge.tool } });
      await expectShutOut(owner);
    });

    for (const [change, command, ...args] of [["withdrawing a role", "set", "whitelisted"], ["blocking", "block"]]) {
      test(`${change} closes the gate within a second`, async () => {
        const email = `${command}@example.net`;
        await edge.people("set", email, "superuser");
        const visitor = await edge.signIn({ email });
        await expectLetIn(visitor);
        const cookie = visitor.cookieFor(edge.tool);
        await edge.people(command, email, ...args);
        await expectShutOut(edge.visitor(), { cookie });
      });
    }

    // Last, since it leaves the gate stopped.
    test("a stopped gate lets nobody in", async () => {
      const owner = await edge.signIn(OWNER);
      await expectLetIn(owner);
      await (edge.oauth2Proxy ?? edge.site.server).stop("SIGKILL");
      await expectShutOut(owner);
      await expectShutOut(edge.visitor());
      expect((await owner.request(edge.tool)).status).toBeGreaterThanOrEqual(500);
    });
  });
}
