import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { expect, oneSecond } from "../support/browser.js";
import { startRelay } from "../support/faults.js";
import { Visitor, request } from "../support/http.js";
import { AUNT, CLIENT, OWNER } from "../support/provider.js";
import { at, gate, holding, logOut, me, metricsListener, statusOf, test } from "./sites.js";

const logging = (format) => `[log]\nlevel = "trace"\nformat = "${format}"\n`;

test("each log line is JSON, and a request's lines carry the id that its answer does", async ({ newSite }) => {
  const site = await newSite({ tables: logging("json") });
  const visitor = new Visitor();
  const cancelled = await visitor.signIn(site.loginUrl, { cancel: "yes" });
  const front = await request(site.url, { headers: { "x-request-id": "chosen-by-the-client" } });
  await site.server.stop();

  const lines = site.server.log().trim().split("\n").map((line) => JSON.parse(line));
  for (const line of lines) expect(Object.keys(line)).toEqual(expect.arrayContaining(["timestamp", "level", "message"]));
  const linesOf = ({ headers }) => lines.filter((line) => line.span && line.span.id === headers["x-request-id"]);
  expect(linesOf(front)).toMatchObject([{ message: "served", method: "GET", route: "/", status: 200, ms: expect.any(Number) }]);
  expect(linesOf(cancelled)).toMatchObject([
    { level: "WARN", message: expect.stringContaining("sign-in failed") },
    { route: "/auth/login/{provider}/callback", status: 400 },
  ]);
  expect(site.server.log()).not.toContain("chosen-by-the-client");
});

for (const format of ["json", "text"]) {
  test(`no code, token, state, cookie or secret reaches the ${format} log, even at level trace`, async ({ newSite, postgres, keep }) => {
    const database = new URL(await postgres.newDatabase());
    database.password = "password-of-the-database";
    const site = await newSite({ database, tables: logging(format) });
    const secrets = new Set([CLIENT.client_secret, database.password]);

    // The provider runs in this process, which therefore sees what Porch sends it.
    const schemes = new Set();
    const overhear = ({ request: { url, headers } }) => {
      const [scheme, credential] = headers.authorization?.split(" ") ?? [];
      schemes.add(scheme);
      secrets.add(credential).add(new URL(url, site.url).searchParams.get("nonce"));
    };
    subscribe("http.server.request.start", overhear);
    await keep({ stop: () => unsubscribe("http.server.request.start", overhear) });

    for (const [spoil, status] of [["", 302], ["spoilt", 400]]) {
      const visitor = new Visitor();
      const noteCookies = () => visitor.cookies.forEach(({ pair }) => secrets.add(pair.split("=")[1]));
      const callback = new URL(await visitor.reachCallback(site.loginUrl, OWNER));
      for (const name of ["code", "state"]) secrets.add(callback.searchParams.get(name));
      noteCookies();
      expect((await visitor.request(callback.href.replace("code=", `code=${spoil}`))).status).toBe(status);
      noteCookies();
      for (const address of [callback.href, at(site, `/nowhere${callback.search}`), at(site, "/admin")]) await visitor.request(address);
      for (const call of [me, gate, logOut]) await call(site, visitor);
    }
    await site.server.stop();

    const log = site.server.log();
    expect([...schemes]).toEqual(expect.arrayContaining(["Basic", "Bearer"]));
    expect(log).toContain("invalid_grant");
    expect([...secrets].filter((secret) => secret && log.includes(secret))).toEqual([]);
    // The ID token and the PKCE verifier were not overheard, but both are longer than any word.
    expect(log).not.toMatch(/[\w-]{40}/);
  });
}

test("metrics count requests by route and status, on their own listener only", async ({ newSite }) => {
  const metrics = await metricsListener();
  const site = await newSite({ tables: metrics.table });
  const aunt = await site.signIn(AUNT);
  for (const [call, visitor] of [[me, aunt], [me, aunt], [me, holding("")], [gate, aunt]]) await call(site, visitor);
  expect(await statusOf(site, "/metrics")).toBe(404);
  expect((await request(new URL("/auth/me", metrics.url))).status).toBe(404);

  const { headers, text } = await request(metrics.url);
  expect(headers["content-type"]).toBe("text/plain; version=0.0.4");
  const samples = text.trim().split("\n").filter((line) => !line.startsWith("#"));
  expect(samples).toEqual(
    expect.arrayContaining([
      'porch_requests_total{route="/auth/verify",status="200"} 1',
      'porch_requests_total{route="/auth/me",status="200"} 2',
      'porch_requests_total{route="/auth/me",status="401"} 1',
      'porch_requests_total{route="/auth/login/{provider}/callback",status="302"} 1',
      'porch_requests_total{route="other",status="404"} 1',
      'porch_requests_total{route="/auth/verify",status="503"} 0',
      'porch_requests_total{route="other",status="503"} 0',
      "porch_store_up 1",
    ]),
  );
  for (const sample of samples) expect(text).toContain(`# TYPE ${/^\w+/.exec(sample)} `);
});

test("/readyz and porch_store_up follow the database, and /healthz does not", async ({ newSite, postgres, keep }) => {
  const [metrics, relay] = [await metricsListener(), await keep(startRelay(await postgres.newDatabase()))];
  const site = await newSite({ database: relay.url, tables: metrics.table });
  const storeUp = async () => /^porch_store_up (\d)/m.exec((await request(metrics.url)).text)[1];
  const probes = () => Promise.all([statusOf(site, "/healthz"), statusOf(site, "/readyz"), storeUp()]);
  expect(await probes()).toEqual([200, 200, "1"]);

  relay.hang();
  await oneSecond();
  expect(await probes()).toEqual([200, 503, "0"]);
  relay.mend();
  relay.drop();
  await expect.poll(probes).toEqual([200, 200, "1"]);
});
