// The ways past the gate besides a session, through each proxy and to real apps.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { succeeds } from "../operations/sites.js";
import { button, expectAccessible, heading } from "../support/browser.js";
import { GATES, HANDSHAKE, pasting, useEdge } from "../support/edge.js";
import { request } from "../support/http.js";
import { startNames } from "../support/names.js";
import { ROOT, freePort, run, scratch, startServer } from "../support/processes.js";
import { AUNT, OWNER, STRANGER, fillProviderForm } from "../support/provider.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const PATHS = 'paths = [{ prefix = "/public", open = true }, { prefix = "/public/secret", role = "superuser" }]';

/** By id: its domain, and its settings. */
const APPS = {
  notes: ["site", `preflight = true, ${PATHS}`],
  diary: ["other", "jwt = true"],
  calendar: ["site", "basic_auth = true"],
  signed: ["site", "jwt = true"],
  flask: ["site", PATHS],
  files: ["site", PATHS],
};
const addressOf = (id, port) => `https://${id}.${APPS[id][0]}.localhost:${port}`;
const tables = (port) => ["[apps]", ...Object.keys(APPS).map((id) => `${id} = { url = "${addressOf(id, port)}", gate = true, role = "whitelisted", ${APPS[id][1]} }`)].join("\n");

/** Starts the apps that are programs of their own, and returns them by id. */
async function startPrograms(site) {
  const folder = scratch();
  for (const [name, text] of [["public/a", "open"], ["public/secret/a", "SECRET"], ["admin/a", "SECRET"], ["a", "SECRET"]]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const flask = (file) => (port) => ["flask", "--app", file, "run", "--port", port];
  const commands = {
    calendar: (port) => ["radicale", "--config", "", "--hosts", `127.0.0.1:${port}`, "--auth-type", "none", "--storage-filesystem-folder", scratch()],
    signed: flask(join(ROOT, "examples/flask/behind_gate.py")),
    flask: flask(beside("files_app.py")),
    files: (port) => ["python3", "-m", "http.server", "--bind", "127.0.0.1", "--directory", folder, port],
  };
  const env = { PORCH_URL: site.url, PORCH_APP: "signed", PORCH_INTERNAL_URL: `http://127.0.0.1:${site.port}`, PYTHONDONTWRITEBYTECODE: "1", no_proxy: "127.0.0.1" };
  const start = async ([id, command]) => {
    const port = await freePort();
    const [program, ...args] = command(`${port}`);
    return [id, { port, ...(await startServer(port, program, args, { env })) }];
  };
  return Object.fromEntries(await Promise.all(Object.entries(commands).map(start)));
}

/** The same awkward paths on every run. */
function* generatedPaths(count) {
  const segments = ["public", "public", "PUBLIC", "secret", "Secret", "%73ecret", "secret.", "secret;x", "admin", "a", "a", ".", "..", "..", "%2e%2e", ".%2E", "%252e%252e", "..;", "..%00", "..%20", ""];
  const joints = ["/", "/", "/", "/", "/", "/", "//", "%2f", "%2F", "\\", "%5c", "%252f", "?", "#", "%3F", "%23", ";"];
  let seed = 2026;
  const pick = (list) => list[(seed = (seed * 48_271) % 2_147_483_647) % list.length];
  for (let made = 0; made < count; made++) {
    yield Array.from({ length: pick([1, 2, 2, 3, 4]) }).reduce((path) => path + pick(joints) + pick(segments), pick(["/public", "/public", "/public", "/admin", "/"]));
  }
}

for (const proxy of Object.keys(GATES)) {
  test.describe(proxy, () => {
    const printed = [];
    let programs;
    async function prepare(site) {
      programs = await startPrograms(site);
      for (const id of Object.keys(APPS)) printed.push((await succeeds(site.cli("apps", "lines", id))).replaceAll(":8080", `:${programs[id]?.port ?? 8080}`));
    }
    const edge = useEdge(proxy, prepare, { tables, read: pasting(proxy, printed) });
    test.afterAll(() => Promise.all(Object.values(programs).map((program) => program.stop("SIGKILL"))));

    const at = (id, path = "/") => addressOf(id, edge.proxy.port) + path;
    const secretOf = async (...command) => (await succeeds(edge.site.cli(...command))).split("\n").at(-1);
    const told = () => edge.app.seen.map(({ headers }) => Object.entries(headers).filter(([name]) => /^(x-auth-|cookie)/.test(name)).flatMap(([, values]) => values).join(""));

    test("an open path names someone who is allowed, and passes on nothing of anyone else's", async () => {
      const headers = { "x-auth-user": "forged", "x-auth-email": "forged", "x-auth-name": "forged", "x-auth-role": "forged" };
      for (const visitor of [edge.visitor(), await edge.signIn(STRANGER), await edge.signIn(AUNT)]) await visitor.request(at("notes", "/public/x"), { headers });
      expect(told()).toEqual(["", "", expect.stringContaining(AUNT.email)]);
      expect(told().join()).not.toMatch(/forged|porch_/);
    });

    test("nothing outside an open prefix is served signed out, by Flask or by a file server", async () => {
      const [visitor, served] = [edge.visitor(), { flask: [], files: [] }];
      for (const path of ["/public/a", ...generatedPaths(400)]) {
        for (const [id, paths] of Object.entries(served)) {
          const { text } = await visitor.request(at(id), { path });
          expect(text, `${id} ${path}`).not.toMatch(/^SECRET|href="admin/);
          if (text === "open") paths.push(path);
        }
      }
      expect([served.flask.length > 5, served.files.length > 1]).toEqual([true, true]);
      expect((await (await edge.signIn(OWNER)).request(at("files", "/public/secret/a"))).text).toBe("SECRET");
    });

    test("a preflight from a sibling passes, and the request after it needs the session", async () => {
      const preflight = (origin) => edge.visitor().request(at("notes"), { method: "OPTIONS", headers: { origin, "access-control-request-method": "PUT" } });
      expect([(await preflight(edge.wiki)).status, (await preflight("https://example.org")).status]).toEqual([200, 401]);
      expect((await edge.visitor().request(at("notes"), { method: "PUT", headers: { origin: edge.wiki } })).status).toBe(401);
    });

    test("a CalDAV client reaches Radicale with a token made at /account, until that is revoked", async ({ page }) => {
      await page.goto(`${edge.site.loginUrl}?redirect=/account`);
      await fillProviderForm(page, AUNT);
      await page.getByText("Make a token").click();
      await page.getByLabel("What is it for?").fill("Phone");
      await page.getByLabel("It opens").selectOption("calendar");
      await expectAccessible(page);
      await button(page, "Make the token").click();
      const token = await page.locator(".secret").textContent();

      const names = await startNames();
      const sync = () => run("python3", [beside("calendar_client.py"), at("calendar"), token, join(edge.certificate, "fullchain.pem")], { env: names.env });
      expect(await succeeds(sync())).toBe("Midsummer");
      expect((await edge.visitor().request(at("calendar"), { method: "PROPFIND" })).headers["www-authenticate"]).toBe('Basic realm="Porch token", charset="UTF-8"');

      await page.getByRole("link", { name: "Done" }).click();
      await button(page, "Revoke").click();
      await expect(page.locator(".flash")).toContainText("Revoked");
      expect((await sync()).stderr).toContain("AuthorizationError");
      await names.stop();
    });

    test("a guest link from the console opens one path to read, and its secret stays out of the app", async ({ page, browser }) => {
      await page.goto(`${edge.site.loginUrl}?redirect=/admin/app?id=notes`);
      await fillProviderForm(page, OWNER);
      await page.getByText("Share with someone").click();
      await page.getByLabel("Only this path").fill("/album/7");
      await button(page, "Make the link").click();
      const link = await page.locator(".secret").textContent();
      await expectAccessible(page);

      await edge.visitor().request(link);
      const context = await browser.newContext({ ignoreHTTPSErrors: true });
      const guest = await context.newPage();
      await guest.goto(link);
      expect(guest.url()).toBe(at("notes", "/album/7"));
      const statuses = () => guest.evaluate(() => Promise.all([fetch("/album/7/1.jpg"), fetch("/album/7", { method: "POST" }), fetch("/album/8")].map(async (sent) => (await sent).status)));
      expect(await statuses()).toEqual([200, 403, 403]);
      const [{ name, value }] = await context.cookies();
      expect((await edge.visitor().request(at("notes", "/album/7"), { headers: { ...HANDSHAKE, cookie: `${name}=${value}` } })).status).toBe(403);
      const refused = await edge.visitor().request(at("notes", "/album/7"), { form: { a: "1" }, headers: { cookie: `${name}=${value}` } });
      expect([refused.text.includes("does not allow this"), refused.headers["x-auth-user"]]).toEqual([true, undefined]);
      expect(edge.app.seen.map(({ headers }) => `${headers["x-auth-user"]} ${headers["x-auth-role"]}`)).toEqual(Array(2).fill(expect.stringMatching(/^guest:\d+ guest$/)));
      expect(JSON.stringify(edge.app.seen) + edge.site.server.log()).not.toContain(link.split("/").at(-1));

      await page.getByRole("link", { name: "Done" }).click();
      await expect(async () => expect(await (await page.reload()).text()).toContain("opened 1 time")).toPass();
      await button(page, "End").click();
      await expect.poll(statuses).toEqual([401, 401, 401]);
      await guest.goto(link);
      await expect(heading(guest)).toHaveText("This link no longer works");
      await context.close();
    });

    test("an app on another domain shares the sign-in and the logout, and sees no cookie of Porch's", async ({ page }) => {
      const address = at("diary", "/day/a%2Fb?n=1&m=%26");
      await page.goto(address);
      await fillProviderForm(page, AUNT);
      await expect(heading(page)).toHaveText("The app");
      expect(page.url()).toBe(address);
      await page.goto(edge.wiki);
      await page.context().clearCookies({ domain: "diary.other.localhost" });
      await page.goto(address);
      expect(edge.app.seen.map(({ headers }) => [headers["x-auth-user"], headers.cookie?.join("") ?? ""])).toEqual(Array(3).fill([[AUNT.email], ""]));

      await page.goto(`${edge.site.url}/oidc/logout`);
      await button(page, "Sign out").click();
      await expect(heading(page)).toHaveText("You are signed out");
      await page.goto(address);
      await expect(page).toHaveTitle("Test provider");
    });

    test("the Flask example takes the signed identity, and no other app's or forged one", async () => {
      const aunt = await edge.signIn(AUNT);
      expect((await aunt.request(at("signed"))).json()).toEqual({ email: AUNT.email, role: "whitelisted", groups: [] });
      const token = await secretOf("tokens", "create", OWNER.email, "--app", "diary", "--name", "script");
      await edge.visitor().request(at("diary"), { headers: { authorization: `Bearer ${token}` } });
      const [anothers] = edge.app.seen[0].headers["x-auth-jwt"];
      expect((await aunt.request(at("signed"), { headers: { "x-auth-jwt": anothers } })).status).toBe(403);
      for (const jwt of [anothers, ""]) {
        expect((await request(`http://127.0.0.1:${programs.signed.port}/`, { headers: { "x-auth-jwt": jwt, "x-auth-email": OWNER.email } })).status).toBe(401);
      }
    });

    test("no spelling of the reserved path shows a browser what is meant for the app", async () => {
      const aunt = await edge.signIn(AUNT);
      for (const path of ["/.porch/", "/.porch/verify", "/%2eporch/x", "//.porch/x", "/a/../.porch/x"]) {
        expect(Object.keys((await aunt.request(at("diary"), { path, headers: { cookie: aunt.cookieFor(edge.wiki) } })).headers).join()).not.toContain("x-auth");
      }
    });
  });
}
