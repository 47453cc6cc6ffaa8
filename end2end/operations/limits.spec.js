import { randomBytes } from "node:crypto";
import { Agent } from "node:http";
import { expect } from "@playwright/test";
import { rawConnection } from "../support/faults.js";
import { request } from "../support/http.js";
import { AUNT, OWNER } from "../support/provider.js";
import { at, databaseFile, gate, holding, me, metricsListener, sqlite, standing, statusOf, test } from "./sites.js";

const KIB = 1024;

/** Makes `count` calls, a few at a time, and counts their statuses. */
async function tally(count, call) {
  const statuses = {};
  let next = 0;
  const work = async () => {
    while (next < count) {
      const { status } = await call(next++);
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  };
  await Promise.all([work(), work(), work(), work()]);
  return statuses;
}

const startSignIn = (site, client, options) => request(site.loginUrl, { headers: { "x-forwarded-for": client }, ...options });

test("an address over 16 KiB gets 414, and a head over 64 KiB gets 431", async ({ newSite }) => {
  const site = await newSite();
  expect(await statusOf(site, "/healthz?".padEnd(16 * KIB, "a"))).toBe(200);
  const long = await request(at(site, "/healthz?".padEnd(16 * KIB + 1, "a")));
  expect([long.status, long.json().error]).toEqual([414, "address_too_long"]);

  expect(await statusOf(site, "/auth/verify?".padEnd(16 * KIB + 1, "a"))).toBe(414);

  const withCookie = async (size) => (await me(site, holding("other=".padEnd(size, "a")))).status;
  expect([await withCookie(60 * KIB), await withCookie(200 * KIB)]).toEqual([401, 431]);
  const headers = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`x-${index}`, "a"]));
  expect((await request(at(site, "/auth/me"), { headers })).status).toBe(431);
});

test("a form over 16 KiB gets 413, whether or not it declares its length", async ({ newSite }) => {
  const site = await newSite();
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    const post = (size) => request(at(site, "/auth/logout"), { method: "POST", headers, body: "a".repeat(size) });
    expect((await post(16 * KIB)).status).toBe(200);
    const large = await post(16 * KIB + 1);
    expect([large.status, large.json().error]).toEqual([413, "body_too_large"]);
  }
});

test("a list that is too large, or not a superuser's, is refused before it is sent", async ({ newSite }) => {
  const site = await newSite();
  for (const [person, length, status] of [[OWNER, 11_000_000, 413], [AUNT, 1_000_000, 403]]) {
    const visitor = await site.signIn(person);
    const answer = await visitor.request(at(site, "/admin/import"), { method: "POST", headers: { "content-length": length } });
    expect(answer.status).toBe(status);
  }
});

test("a client that is silent, or trickles its head or its body, gets 408 and holds nobody up", async ({ newSite }) => {
  const site = await newSite();
  const beginnings = ["", "GET / HTTP/1.1\r\nx-slow: ", "POST /auth/logout HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\ncontent-length: 999\r\n\r\n"];
  const answers = beginnings.map(async (beginning) => {
    const { socket, closed } = await rawConnection(site.port);
    socket.write(beginning);
    const trickle = setInterval(() => beginning && socket.write("a"), 500);
    return closed.finally(() => clearInterval(trickle));
  });
  expect(await standing(site, await site.signIn(AUNT))).toBe("whitelisted");
  for (const answer of answers) expect(await answer).toMatch(/^HTTP\/1.1 408 /);
});

test("a sign-in beyond a person's limit ends the session that they used longest ago, and nobody else's", async ({ newSite }) => {
  const site = await newSite({ tables: "[session]\nper_person = 2" });
  const visitors = [];
  for (const person of [OWNER, AUNT, AUNT, AUNT]) visitors.push(await site.signIn(person));
  expect(await Promise.all(visitors.map((visitor) => standing(site, visitor)))).toEqual(["superuser", 401, "whitelisted", "whitelisted"]);
});

test("a client may start 120 sign-ins a minute, while /auth/me and the gate are never limited", async ({ newSite }) => {
  const site = await newSite();
  const aunt = await site.signIn(AUNT);
  expect(await tally(125, () => request(site.loginUrl))).toEqual({ 302: 119, 429: 6 });
  const { headers, text } = await request(site.loginUrl);
  expect(headers["retry-after"]).toMatch(/^([1-9]|[1-5]\d|60)$/);
  expect(text).toContain("Wait a minute");

  for (const call of [me, gate]) expect(await tally(300, () => call(site, aunt))).toEqual({ 200: 300 });
});

test("the limit counts the client that a trusted proxy names, and an IPv6 /64 as one", async ({ newSite }) => {
  const site = await newSite({ top: 'trusted_proxies = ["127.0.0.1", "10.0.0.0/8"]', tables: "[limits]\nsign_ins_per_minute = 1" });
  const steps = [
    ["192.0.2.1", 302],
    ["192.0.2.2", 302],
    ["192.0.2.1, 10.0.0.7", 429],
    ["192.0.2.99, 192.0.2.1", 429],
    ["2001:db8::1", 302],
    ["2001:db8::2", 429],
    ["2001:db8:0:1::1", 302],
  ];
  for (const [client, status] of steps) expect((await startSignIn(site, client)).status, client).toBe(status);
});

test("a peer that is not a trusted proxy cannot pass for other clients", async ({ newSite }) => {
  const site = await newSite({ top: 'trusted_proxies = ["10.0.0.0/8"]', tables: "[limits]\nsign_ins_per_minute = 1" });
  expect(await tally(5, (index) => startSignIn(site, `192.0.2.${index}`))).toEqual({ 302: 1, 429: 4 });
});

test("anonymous requests leave at most 10,000 attempts, and nothing else in the database or the cache", async ({ newSite, keep }) => {
  const metrics = await metricsListener();
  const site = await newSite({ tables: metrics.table });
  const agent = new Agent({ keepAlive: true });
  await keep({ stop: () => agent.destroy() });
  const count = (tables) => sqlite(databaseFile(site), `SELECT ${tables.map((table) => `(SELECT COUNT(*) FROM ${table})`)}`);
  const others = ["sessions", "identities", "requests", "audit WHERE kind <> 'list_changed'"];
  // Most of the way to the cap, which by requests alone would take minutes.
  await sqlite(databaseFile(site), `INSERT INTO attempts (hash, provider, return_url, created_at) SELECT value, 'test', '/', ${Date.now()} FROM generate_series(1, 9500)`);

  expect(await tally(1000, (index) => startSignIn(site, `2001:db8:${index}::1`, { agent }))).toEqual({ 302: 1000 });
  const paths = ["/auth/me", "/admin", "/auth/login/test/callback?state=a&code=b", "/nowhere"];
  const madeUp = () => holding(`porch_session=${randomBytes(16).toString("base64url")}`);
  expect(await tally(2000, (index) => madeUp().request(at(site, paths[index % 4]), { agent }))).toEqual({ 400: 500, 401: 1000, 404: 500 });

  expect(await count(["attempts", ...others])).toBe("10000|0|0|0|0");
  expect((await request(metrics.url)).text).toContain("porch_cached_sessions 0\n");
  expect(await standing(site, await site.signIn(AUNT))).toBe("whitelisted");
});
