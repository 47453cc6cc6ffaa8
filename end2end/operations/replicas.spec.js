import { expect, oneSecond } from "../support/browser.js";
import { startRelay } from "../support/faults.js";
import { Visitor } from "../support/http.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { at, behindSameAddress, gate, holding, logOut, setRole, standing, succeeds, test as base } from "./sites.js";

const test = base.extend({
  /** Two replicas, started at the same moment on an empty database. The second reaches it through `relay`. */
  pair: async ({ postgres, newSite, keep }, use) => {
    const database = await postgres.newDatabase();
    const relay = await keep(startRelay(database));
    const first = await newSite({ database, stopped: true });
    const second = await newSite({ database: relay.url, stopped: true, ...behindSameAddress(first) });
    await Promise.all([first.start(), second.start()]);
    await use({ first, second, relay });
  },
});

const standings = (sites, visitor) => Promise.all(sites.map((site) => standing(site, visitor)));

/** Signs in an owner, an aunt and a stranger, whom both replicas then hold in memory. */
async function knownToBoth({ first, second }) {
  const visitors = [];
  for (const [person, role] of [[OWNER, "superuser"], [AUNT, "whitelisted"], [STRANGER, "public"]]) {
    visitors.push(holding((await first.signIn(person)).cookieFor(first.url)));
    expect(await standings([first, second], visitors.at(-1))).toEqual([role, role]);
  }
  return visitors;
}

test("a sign-in begun on one replica ends on the other, and only once", async ({ pair: { first, second } }) => {
  const visitor = new Visitor();
  const { pathname, search } = new URL(await visitor.reachCallback(first.loginUrl, AUNT));
  const sameBrowser = holding(visitor.cookieFor(first.url));

  expect((await visitor.request(at(second, pathname + search))).status).toBe(302);
  expect(await standings([first, second], visitor)).toEqual(["whitelisted", "whitelisted"]);
  expect((await sameBrowser.request(at(first, pathname + search))).status).toBe(400);
});

test("a logout and a role change reach both replicas within a second", async ({ pair }) => {
  const { first, second } = pair;
  const [owner, aunt, stranger] = await knownToBoth(pair);

  await logOut(first, aunt);
  await setRole(second, owner, STRANGER.email, "whitelisted");
  await oneSecond();
  expect(await standings([first, second], aunt)).toEqual([401, 401]);
  expect(await standings([first, second], stranger)).toEqual(["whitelisted", "whitelisted"]);

  await succeeds(first.cli("people", "set", STRANGER.email, "public"));
  await oneSecond();
  for (const site of [first, second]) expect((await gate(site, stranger)).status).toBe(403);
});

test("changes reach a replica within a second though its connections were dropped", async ({ pair }) => {
  const { first, second, relay } = pair;
  const [owner, aunt, stranger] = await knownToBoth(pair);

  relay.hang();
  await logOut(first, aunt);
  await setRole(first, owner, STRANGER.email, "whitelisted");
  relay.mend();
  relay.drop();
  await oneSecond();
  expect(await standings([first, second], aunt)).toEqual([401, 401]);
  expect(await standings([first, second], stranger)).toEqual(["whitelisted", "whitelisted"]);
});

test("a replica that is cut off lets nobody in, and then catches up with what it missed", async ({ pair }) => {
  const { first, second, relay } = pair;
  const [owner, aunt] = await knownToBoth(pair);

  relay.hang();
  await logOut(first, aunt);
  await oneSecond();
  expect(await standings([first, second], aunt)).toEqual([401, 503]);

  relay.mend();
  await expect.poll(() => standing(second, owner), { timeout: 60_000 }).toBe("superuser");
  expect(await standing(second, aunt)).toBe(401);
});
