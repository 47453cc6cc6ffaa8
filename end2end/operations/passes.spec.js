// Tokens, guest links and other domains' cookies, on two replicas.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, oneSecond } from "../support/browser.js";
import { request } from "../support/http.js";
import { AUNT } from "../support/provider.js";
import { at, behindSameAddress, fails, list, logOut, succeeds, test } from "./sites.js";

const DIARY = "diary.other.localhost";
const tables = `[apps.diary]\nurl = "http://${DIARY}"\ngate = true\nrole = "whitelisted"\npaths = [{ prefix = "/admin", role = "superuser" }]`;

function gate(site, address, headers) {
  const { pathname, search } = new URL(address, `http://${DIARY}`);
  const forwarded = { "x-forwarded-method": "GET", "x-forwarded-proto": "http", "x-forwarded-host": DIARY, "x-forwarded-uri": pathname + search };
  return request(at(site, "/auth/verify"), { headers: { ...forwarded, ...headers } });
}

const cookieOf = ({ headers }) => ({ cookie: headers["set-cookie"][0].split(";")[0] });

test("each is made on one PostgreSQL replica, works on both, and ends on both when revoked or run out", async ({ newSite, postgres }) => {
  const options = { database: await postgres.newDatabase(), tables };
  const first = await newSite(options);
  const second = await newSite({ ...options, ...behindSameAddress(first) });
  const aunt = await first.signIn(AUNT);
  const make = async (...command) => (await succeeds(first.cli(...command, "--app", "diary"))).split("\n").at(-1);
  const passes = async (expires) => [
    { "x-porch-token": await make("tokens", "create", AUNT.email, "--name", "Backup", "--expires", expires) },
    cookieOf(await gate(second, await make("guests", "create", "--expires", expires), { accept: "text/html" })),
  ];
  const start = await gate(second, "/.porch/start");
  const onHost = cookieOf(await gate(second, (await aunt.request(start.headers.location)).headers.location, cookieOf(start)));
  const statuses = async (all) => new Set(await Promise.all([first, second].flatMap((site) => all.map(async (headers) => (await gate(site, "/", headers)).status))));

  const [lasting, brief] = [[...(await passes("1d")), onHost], await passes("4s")];
  const ends = Date.now() + 4000;
  expect(await statuses([...lasting, ...brief])).toEqual(new Set([200]));
  await sleep(ends - Date.now());
  expect([await statuses(brief), await statuses(lasting)]).toEqual([new Set([401]), new Set([200])]);

  const [tokens, guests] = [await list(first, "tokens", "list"), await list(first, "guests", "list")];
  expect([tokens[1], guests[1]]).toMatchObject([{ email: AUNT.email, name: "Backup", last_used: expect.any(String) }, { path: "/", write: false, uses: 1 }]);
  expect(await fails(first.cli("tokens", "revoke", `${guests[1].id}`))).toContain("no token with the id");
  await succeeds(first.cli("tokens", "revoke", `${tokens[1].id}`));
  await succeeds(first.cli("guests", "revoke", `${guests[1].id}`));
  await logOut(first, aunt);
  await oneSecond();
  expect(await statuses(lasting)).toEqual(new Set([401]));
});

test("porch check explains a path as it was typed", async ({ newSite }) => {
  const site = await newSite({ tables, stopped: true });
  const check = (path) => succeeds(site.cli("check", "--url", `http://${DIARY}${path}`, "--as", AUNT.email));
  expect(await check("/day?x=/admin")).toMatch(/^allowed/);
  for (const path of ["/admin/users", "/admin/../day"]) expect(await check(path)).toMatch(/^refused[^]*prefix = "\/admin", role = "superuser"$/);
});
