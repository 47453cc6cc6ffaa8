// A site with something in every table, and a way to tell that a copy of it is whole.
import { join } from "node:path";
import { expect, oneSecond } from "../support/browser.js";
import { CALLBACK, claimsOf, publicClient } from "../support/client.js";
import { ROOT } from "../support/processes.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { at, holding, list, logOut, standing, succeeds } from "./sites.js";

const COUSIN = { email: "cousin@example.net", name: "Zoë O’Test" };
const BLOCKED = { email: "blocked@example.net", name: "Test Blocked" };

const COMMANDS = [
  "apps add tree --url http://tree.site.localhost --gate",
  `groups add cousins ${COUSIN.email} --expires 2999-12-31`,
  "apps allow tree cousins",
  `apps allow tree ${AUNT.email}`,
  `tokens create ${COUSIN.email} --app tree --name Backup --expires never`,
  "guests create --app tree --path /album/7 --expires never",
  `invitations create ${AUNT.email} --group cousins --expires 2999-12-31`,
  `clients add tree --public --redirect-uri ${CALLBACK}`,
];

/** Fills a site through its own pages and commands. Returns what `expectWhole` compares with. */
export async function populate(site) {
  const people = { owner: OWNER, cousin: COUSIN, stranger: STRANGER, blocked: BLOCKED, loggedOut: AUNT };
  const cookies = {};
  for (const [name, person] of Object.entries(people)) cookies[name] = (await site.signIn(person)).cookieFor(site.url);

  await succeeds(site.cli("people", "set", COUSIN.email, "whitelisted"));
  await succeeds(site.cli("people", "block", BLOCKED.email));
  const asked = await holding(cookies.stranger).request(at(site, "/api/account/ask"), { form: { note: "From next door" } });
  expect(asked.status).toBe(303);
  for (const command of COMMANDS) await succeeds(site.cli(...command.split(" ")));
  await succeeds(site.cli("apps", "icon", "tree", join(ROOT, "public/favicon.svg")));
  expect((await logOut(site, holding(cookies.loggedOut))).status).toBe(200);

  await oneSecond();
  const signed = await signInToApp(site, cookies.owner);
  const { events, ...lists } = await contents(site, cookies.owner);
  expect([lists.people.length, lists.sessions.length, lists.requests.length]).toEqual([5, 3, 1]);
  expect(events.join()).toMatch(/logout.*access_requested.*"blocked".*role_changed.*sign_in/);
  return { cookies, events, signed, ...lists };
}

export async function expectWhole(site, { cookies, events, signed, ...lists }) {
  const standings = {};
  for (const [name, cookie] of Object.entries(cookies)) standings[name] = await standing(site, holding(cookie));
  expect(standings).toEqual({ owner: "superuser", cousin: "whitelisted", stranger: "public", blocked: 401, loggedOut: 401 });

  const found = await contents(site, cookies.owner);
  expect(found).toMatchObject(lists);
  expect(found.events).toEqual(expect.arrayContaining(events));
  // Formats before 4 hold no sign-in to an app.
  if (signed) expect(await signInToApp(site, cookies.owner)).toEqual(signed);
}

/** All of it stays the same only if the key, the person's names and their earlier sign-in are there. */
async function signInToApp(site, cookie) {
  const [client, origin] = [publicClient("tree"), at(site, "")];
  const { id_token } = (await client.redeem(origin, await client.code(origin, holding(cookie)))).json();
  const { sub, sid, preferred_username } = claimsOf(id_token);
  return { header: id_token.split(".")[0], sub, sid, preferred_username };
}

async function contents(site, ownersCookie) {
  // Looking at a site moves these on.
  const withoutLastUse = (rows) => rows.map((row) => Object.fromEntries(Object.entries(row).filter(([key]) => !key.startsWith("last_"))));
  const audit = await holding(ownersCookie).request(at(site, "/api/admin/audit.csv"));
  return {
    people: withoutLastUse(await list(site, "people", "list")),
    sessions: withoutLastUse(await list(site, "sessions", "list")).sort((a, b) => a.id - b.id),
    requests: await list(site, "people", "requests"),
    apps: (await list(site, "apps", "list")).filter(({ source }) => source === "database"),
    groups: await list(site, "groups", "list"),
    tokens: await list(site, "tokens", "list"),
    guests: await list(site, "guests", "list"),
    invitations: await list(site, "invitations", "list"),
    icon: (await holding(ownersCookie).request(at(site, "/icon?app=tree"))).text,
    events: audit.text.trim().split("\r\n").slice(1),
  };
}
