// `porch apps`, `porch groups` and SIGHUP, beside two running replicas.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { at, behindSameAddress, fails, list, succeeds, test } from "../operations/sites.js";
import { expect, oneSecond } from "../support/browser.js";
import { AUNT, STRANGER } from "../support/provider.js";

const TREE = "http://tree.site.localhost/";
const FORWARDED = { "x-forwarded-method": "GET", "x-forwarded-proto": "http", "x-forwarded-host": "tree.site.localhost", "x-forwarded-uri": "/" };
const atGate = async (site, visitor) => (await visitor.request(at(site, "/auth/verify"), { headers: FORWARDED })).status;

test("each change reaches every replica within a second, and check explains it", async ({ newSite, postgres }) => {
  const database = await postgres.newDatabase();
  const site = await newSite({ database });
  const sites = [site, await newSite({ database, ...behindSameAddress(site) })];
  const visitor = await site.signIn(STRANGER);
  const { email } = STRANGER;

  for (const [command, status, why] of [
    [`apps add tree --url ${TREE} --gate`, 403, "the rule needs superuser"],
    [`apps allow tree ${email} --expires 2099-12-31`, 200, "the rule names them until 2099-12-31"],
    [`apps disallow tree ${email}`, 403, "the rule needs superuser"],
    [`groups add cousins ${email}`, 403, "the rule needs superuser"],
    ["apps allow tree cousins", 200, "they are in the group cousins"],
    [`groups remove cousins ${email}`, 403, "the rule needs superuser or the group cousins"],
    ["apps set tree --role public", 200, 'app = "tree", gate = true, role = "public", groups = ["cousins"]'],
    ["apps remove tree", 403, "there is no [[gate]] rule"],
  ]) {
    await succeeds(site.cli(...command.split(" ")));
    await oneSecond();
    for (const replica of sites) expect(await atGate(replica, visitor), command).toBe(status);
    const explained = await succeeds(site.cli("check", "--url", TREE, "--as", email));
    expect(explained).toMatch(status === 200 ? /^allowed/ : /^refused/);
    expect(explained).toContain(why);
  }
});

test("the lists say who can open what, and a request is approved for its app alone", async ({ newSite }) => {
  const site = await newSite({ tables: `[groups]\ncousins = ["kim@example.net"]\n[apps.tree]\nurl = "${TREE}"\ngroups = ["cousins"]` });
  await (await site.signIn(AUNT)).request(at(site, "/api/account/ask"), { form: { app: "tree" } });
  expect(await list(site, "people", "requests")).toMatchObject([{ email: AUNT.email, app: "tree" }]);
  await succeeds(site.cli("people", "approve", AUNT.email, "--app", "tree"));

  expect((await list(site, "apps", "list"))[1]).toMatchObject({ id: "tree", url: TREE, gate: false, groups: ["cousins"], people: [AUNT.email], source: "configuration" });
  expect(await list(site, "groups", "list")).toMatchObject([{ name: "cousins", members: ["kim@example.net"], apps: ["tree"] }]);
  expect((await list(site, "apps", "who", "tree")).map(({ email }) => email)).toEqual([AUNT.email, "kim@example.net", "owner@example.net"]);
  expect(await list(site, "people", "apps", "kim@example.net")).toMatchObject([{ allowed: false }, { app: "tree", allowed: true, why: "they are in the group cousins" }]);
  for (const what of [["--app", "tree"], ["--url", `${TREE}page`]]) expect(await succeeds(site.cli("check", ...what, "--as", AUNT.email))).toMatch(/^allowed.*names them/);
  expect(await fails(site.cli("groups", "remove", "cousins", "kim@example.net"))).toContain("only an edit there");
});

test("SIGHUP takes up apps, groups and [access], names what needs a restart, and takes nothing from a bad file", async ({ newSite }) => {
  const site = await newSite();
  const [aunt, stranger] = [await site.signIn(AUNT), await site.signIn(STRANGER)];
  const statuses = async () => [await atGate(site, aunt), await atGate(site, stranger)];
  async function reload(words) {
    const before = site.server.log().length;
    site.server.child.kill("SIGHUP");
    await expect.poll(() => site.server.log().slice(before)).toContain(words);
    return site.server.log().slice(before);
  }

  appendFileSync(site.config, `[groups]\ncousins = ["${STRANGER.email}"]\n[apps.tree]\nurl = "${TREE}"\ngate = true\nrole = "whitelisted"\ngroups = ["cousins"]\n`);
  expect(await reload("reloaded")).not.toContain("restart");
  expect(await statuses()).toEqual([200, 200]);

  const withoutAunt = readFileSync(site.config, "utf8").replace(`"${AUNT.email}"`, "");
  writeFileSync(site.config, `${withoutAunt}rol = "public"\n`);
  expect(await reload("apps.tree.rol: unknown key")).toContain("nothing was reloaded");
  expect(await statuses()).toEqual([200, 200]);

  writeFileSync(site.config, `${withoutAunt}[session]\nidle = "1h"\n`);
  expect(await reload("reloaded apps")).toContain("session.idle has changed, and needs a restart");
  expect(await statuses()).toEqual([403, 200]);
});
