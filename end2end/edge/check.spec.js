// `porch check --url --as`, compared with what the running gate does.
import { expect, test } from "@playwright/test";
import { Visitor } from "../support/http.js";
import { startSite } from "../support/porch.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";

const tables = `[[gate]]
host = "*.admin.site.localhost"
[[gate]]
host = "wiki.admin.site.localhost"
role = "whitelisted"
[[gate]]
host = "*.lab.admin.site.localhost"
people = ["${STRANGER.email}"]`;

const ADMIN = 'rule: host = "*.admin.site.localhost", role = "superuser"';
const WIKI = 'rule: host = "wiki.admin.site.localhost", role = "whitelisted"';
const LAB = `rule: host = "*.lab.admin.site.localhost", role = "superuser", people = ["${STRANGER.email}"]`;

let site;
test.beforeAll(async () => (site = await startSite({ tables })));
test.afterAll(() => site.stop());

async function ask(visitor, host) {
  const headers = { "x-forwarded-method": "GET", "x-forwarded-proto": "http", "x-forwarded-host": host, "x-forwarded-uri": "/" };
  return (await visitor.request(`${site.url}/auth/verify`, { headers })).status;
}

async function check(host, person) {
  const { code, stdout } = await site.cli("check", "--url", `http://${host}/page?a=1`, ...(person ? ["--as", person.email] : []));
  expect(code).toBe(0);
  return stdout.trimEnd().split("\n");
}

for (const [what, name, person, status, verdict, ...rule] of [
  ["a high enough role", "db.admin", OWNER, 200, /^allowed: owner@example.net is superuser/, ADMIN],
  ["too low a role", "db.admin", AUNT, 403, /^refused: aunt@example.net is whitelisted .* needs superuser$/, ADMIN],
  ["a host's own rule, ahead of a wildcard", "wiki.admin", AUNT, 200, /^allowed: aunt@example.net is whitelisted/, WIKI],
  ["someone named by the longer wildcard", "one.lab.admin", STRANGER, 200, /^allowed: .* the rule names them$/, LAB],
  ["someone signed out", "db.admin", undefined, 401, /^refused: signed out/, ADMIN],
  ["a host with no rule", "admin", OWNER, 403, /^refused: there is no \[\[gate]] rule for admin.site.localhost$/],
]) {
  test(`check agrees with the gate on ${what}`, async () => {
    const host = `${name}.site.localhost`;
    expect(await check(host, person)).toEqual([expect.stringMatching(verdict), ...rule]);
    expect(await ask(person ? await site.signIn(person) : new Visitor(), host)).toBe(status);
  });
}

test("check knows of stored grants and blocks", async () => {
  const cousin = { email: "cousin@example.net" };
  await site.cli("people", "set", cousin.email, "whitelisted");
  expect(await check("wiki.admin.site.localhost", cousin)).toEqual([expect.stringMatching(/^allowed/), WIKI]);
  await site.cli("people", "block", cousin.email);
  expect(await check("wiki.admin.site.localhost", cousin)).toEqual([`refused: ${cousin.email} is blocked`, WIKI]);
});
