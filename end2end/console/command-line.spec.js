// `porch people` and `porch sessions`, beside a running server.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, oneSecond, test } from "../support/browser.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { ask, roleOf } from "./console.js";

test.use({ siteOptions: { tables: `[[gate]]\nhost = "tool.site.localhost"\n[oauth2_proxy]\nemails_file = "emails.txt"` } });

async function porch(site, ...args) {
  const { code, stdout, stderr } = await site.cli(...args);
  expect(code, stderr).toBe(0);
  return stdout;
}

const list = async (site, ...args) => JSON.parse(await porch(site, ...args, "--json"));

/** Runs a command, and gives it the promised second to take effect. */
async function change(site, ...args) {
  await porch(site, ...args);
  await oneSecond();
}

test("a role or a block reaches the session, the gate and the emails file within a second", async ({ site }) => {
  const visitor = await site.signIn(STRANGER);
  const headers = { "x-forwarded-method": "GET", "x-forwarded-proto": "http", "x-forwarded-host": "tool.site.localhost", "x-forwarded-uri": "/" };
  const standing = async () => [
    await roleOf(site, visitor),
    (await visitor.request(`${site.url}/auth/verify`, { headers })).status,
    readFileSync(join(site.folder, "emails.txt"), "utf8").includes(STRANGER.email),
  ];
  expect(await standing()).toEqual(["public", 403, false]);

  await change(site, "people", "set", STRANGER.email, "superuser");
  expect(await standing()).toEqual(["superuser", 200, true]);
  await change(site, "people", "block", STRANGER.email);
  expect(await standing()).toEqual(["signed out", 401, false]);
  await change(site, "people", "unblock", STRANGER.email);
  expect(await standing()).toEqual(["signed out", 401, true]);
  await change(site, "people", "delete", STRANGER.email);
  expect(await standing()).toEqual(["signed out", 401, false]);
});

test("sessions are listed, and revoked one, a person's or everyone's", async ({ site }) => {
  const visitors = [await site.signIn(AUNT), await site.signIn(AUNT), await site.signIn(OWNER)];
  const roles = () => Promise.all(visitors.map((visitor) => roleOf(site, visitor)));
  expect(await roles()).toEqual(["whitelisted", "whitelisted", "superuser"]);
  const sessions = await list(site, "sessions", "list", AUNT.email);
  expect(sessions).toMatchObject(Array(2).fill({ email: AUNT.email, address: "127.0.0.1" }));

  await change(site, "sessions", "revoke", AUNT.email, "--id", `${sessions[0].id}`);
  expect(await roles()).toEqual(["whitelisted", "signed out", "superuser"]);
  await change(site, "sessions", "revoke", AUNT.email);
  expect(await roles()).toEqual(["signed out", "signed out", "superuser"]);

  expect((await site.cli("sessions", "revoke")).code, "leaving the email out does not mean everyone").toBe(2);
  await change(site, "sessions", "revoke", "--everyone");
  expect(await roles()).toEqual(["signed out", "signed out", "signed out"]);
});

test("requests are listed and answered, and the owner's count follows", async ({ site }) => {
  const [owner, stranger] = [await site.signIn(OWNER), await ask(site, STRANGER, "Hello\u001b[2J")];
  await ask(site, { email: "second@example.net" });
  const waiting = async () => (await owner.request(`${site.url}/auth/me`)).headers["x-porch-waiting"];
  expect(await waiting()).toBe("2");
  expect(await list(site, "people", "requests")).toMatchObject([{ ...STRANGER, note: "Hello [2J" }, { email: "second@example.net" }]);

  await porch(site, "people", "decline", "second@example.net");
  await change(site, "people", "approve", STRANGER.email);
  expect([await roleOf(site, stranger), await waiting()]).toEqual(["whitelisted", undefined]);
});

test("an owner whose account was made again gets back in", async ({ site }) => {
  await site.signIn(OWNER);
  const owner = await site.signIn({ ...OWNER, sub: "made-again" });
  expect(await roleOf(site, owner)).toBe("public");
  expect(await list(site, "people", "list", "--search", "owner")).toMatchObject([{ ...OWNER, source: "configuration", identity_changed: true }]);

  await change(site, "people", "accept", OWNER.email);
  expect(await roleOf(site, owner)).toBe("superuser");
});

test("a superuser from the configuration cannot be demoted, blocked or deleted", async ({ site }) => {
  await site.signIn(OWNER);
  for (const args of [["set", OWNER.email, "public"], ["block", OWNER.email], ["delete", OWNER.email]]) {
    expect(await site.cli("people", ...args)).toMatchObject({ code: 1, stderr: expect.stringContaining("superuser in the configuration") });
  }
});

test("an import only previews until --apply", async ({ site }) => {
  const [visitor, file] = [await site.signIn(STRANGER), join(site.folder, "list.txt")];
  writeFileSync(file, `Test Stranger <${STRANGER.email}>, Test Aunt <${AUNT.email}>`);
  expect(await porch(site, "people", "import", file)).toMatch(/^new +stranger@example.net\nunchanged +aunt@example.net\nNothing has changed/);
  await oneSecond();
  expect(await roleOf(site, visitor)).toBe("public");

  await change(site, "people", "import", file, "--apply");
  expect(await roleOf(site, visitor)).toBe("whitelisted");
});
