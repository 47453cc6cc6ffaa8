import { chmodSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { BINARY } from "../support/porch.js";
import { freePort, run, scratch } from "../support/processes.js";
import { fails, succeeds, test } from "./sites.js";

const SECRET = "never-to-be-printed";
const GOOD = {
  url: "https://auth.example.net",
  domain: "example.net",
  database: "sqlite://porch.db",
  secret: `"${SECRET}"`,
  superusers: '"me@example.net"',
  gated: "wiki.example.net",
  more: "",
};

let folder;
test.beforeEach(() => (folder = scratch()));

/** Root may write anywhere, unless it gives that up. */
const AS_ORDINARY_USER = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] : [];

async function check(changes) {
  const { url, domain, database, secret, superusers, gated, more } = { ...GOOD, ...changes };
  writeFileSync(
    join(folder, "porch.toml"),
    `public_url = "${url}"
    cookie_domain = "${domain}"
    database = "${database}"
    providers.google = { client_id = "the-id", client_secret = ${secret} }
    access.superusers = [${superusers}]
    gate = [{ host = "${gated}" }]
    ${more}`,
  );
  const [command, ...args] = [...AS_ORDINARY_USER, BINARY, "check", "--config", join(folder, "porch.toml")];
  const result = await run(command, args);
  expect(result.stdout + result.stderr).not.toContain(SECRET);
  return result;
}

test("check passes a good configuration, and leaves no file behind", async () => {
  expect(await succeeds(check())).toContain("The configuration is good.");
  expect(readdirSync(folder)).toEqual(["porch.toml"]);
});

const MISTAKES = {
  "a cookie domain that misses public_url": [{ url: "http://auth.example.org" }, /line 2: cookie_domain: .*does not cover public_url/],
  "plain http in public": [{ url: "http://auth.example.org" }, /public_url is plain http/],
  "a gated host outside the cookie domain": [{ gated: "wiki.example.com" }, /line 6: .*wiki\.example\.com is outside cookie_domain/],
  "no superuser": [{ superusers: "" }, /there is no superuser/],
  "a database in a missing folder": [{ database: "sqlite://missing/porch.db" }, /database: .*not writable/],
  "an unknown key": [{ more: `client_secrett = "${SECRET}"` }, /line 7: client_secrett: unknown key/],
};

for (const [mistake, [changes, report]] of Object.entries(MISTAKES)) {
  test(`check finds ${mistake}`, async () => {
    expect(await fails(check(changes))).toMatch(report);
  });
}

test("check reports every mistake at once", async () => {
  const mistakes = Object.values(MISTAKES);
  const output = await fails(check(Object.assign({}, ...mistakes.map(([changes]) => changes))));
  expect(output).toContain(`has ${mistakes.length} problems`);
  for (const [, report] of mistakes) expect(output).toMatch(report);
});

test("check finds a cookie domain that is a public suffix", async () => {
  for (const domain of ["net", "co.uk", "duckdns.org"]) {
    const output = await fails(check({ url: `https://mine.${domain}`, gated: `mine.${domain}`, domain }));
    expect(output).toContain(`${domain} is a public suffix`);
  }
});

test("check finds a database that is read-only, in a read-only folder, or no database at all", async () => {
  mkdirSync(join(folder, "closed"), 0o500);
  writeFileSync(join(folder, "notes.txt"), "Not a database.\n".repeat(100));
  await succeeds(run("sqlite3", [join(folder, "frozen.db"), "VACUUM"]));
  chmodSync(join(folder, "frozen.db"), 0o400);
  for (const file of ["closed/porch.db", "notes.txt", "frozen.db"]) {
    expect(await fails(check({ database: `sqlite://${file}` }))).toContain(`${file} is not writable or not usable`);
  }
});

test("check tells a PostgreSQL that works from one that does not, and prints no password", async ({ postgres }) => {
  const database = new URL(await postgres.newDatabase());
  database.password = SECRET;
  await succeeds(check({ database }));
  database.port = await freePort();
  expect(await fails(check({ database }))).toContain("database: PostgreSQL is not writable or not usable");
});

test("check names the line of a syntax error without quoting the secret on it", async () => {
  expect(await fails(check({ secret: SECRET }))).toContain("line 4: this is not valid TOML");
});
