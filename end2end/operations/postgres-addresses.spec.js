// A PostgreSQL address, given to psql and to Porch side by side.
import { expect } from "@playwright/test";
import { BINARY } from "../support/porch.js";
import { startPgBouncer, startPostgres } from "../support/postgres.js";
import { run, scratch } from "../support/processes.js";
import { makeAuthority } from "../support/tls.js";
import { expectWhole, populate } from "./household.js";
import { fails, test } from "./sites.js";

const SITE = {
  PORCH_PUBLIC_URL: "http://localhost:3000",
  PORCH_PROVIDERS_GOOGLE_CLIENT_ID: "the-id",
  PORCH_PROVIDERS_GOOGLE_CLIENT_SECRET: "the-secret",
  PORCH_ACCESS_SUPERUSERS: "me@example.net",
};

let server, ours, another;
test.beforeAll(async () => {
  const certificate = makeAuthority("DNS:localhost,IP:::1");
  [ours, another] = [`${certificate}/ca.pem`, `${makeAuthority("DNS:localhost")}/ca.pem`];
  server = await startPostgres({ certificate });
});
test.afterAll(() => server.stop());

async function connect(address, variables) {
  const options = { cwd: scratch(), env: { HOME: scratch(), ...variables } };
  const psql = await run("psql", ["-XqAt", address, "-c", "SELECT 1"], options);
  const porch = await run(BINARY, ["check"], { ...options, env: { ...options.env, ...SITE, PORCH_DATABASE: address } });
  return { psql: psql.code === 0, porch: porch.code === 0, complaint: porch.stderr };
}

const at = (host, query) => `postgres://porch@${host}:${server.port}/postgres?${query}`;

test("Porch connects where psql does", async () => {
  for (const [address, variables] of [
    [at("localhost", "sslmode=require")],
    [at("localhost", `sslmode=verify-full&sslrootcert=${ours}`)],
    [at("localhost", `sslmode=require&sslrootcert=${ours}&connect_timeout=5`)],
    [at("localhost", "sslmode=verify-ca"), { PGSSLROOTCERT: ours }],
    [at("localhost", `hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert=${ours}`)],
    [at("[::1]", `sslmode=verify-full&sslrootcert=${ours}`)],
    [`postgres://porch@/postgres?host=${server.folder}&port=${server.port}&sslmode=require`],
    [`postgresql://porch:a+b%2F#c@${encodeURIComponent(server.folder)}:${server.port}/postgres`],
  ]) {
    expect(await connect(address, variables), address).toEqual({ psql: true, porch: true, complaint: "" });
  }
});

test("Porch refuses, with the cause, where psql does", async () => {
  for (const [address, cause, variables] of [
    [at("localhost", "ssl_mode=verify-full"), "did you mean sslmode?"],
    [at("localhost", "sslmode=verify_full"), "unknown sslmode"],
    [at("localhost", ""), "unknown sslmode", { PGSSLMODE: "verify_full" }],
    [at("localhost", "sslmode=verify-full"), "invalid peer certificate"],
    [at("localhost", `sslmode=require&sslrootcert=${another}`), "invalid peer certificate"],
    [at("localhost", "sslmode=require"), "invalid peer certificate", { PGSSLROOTCERT: another }],
    [at("127.0.0.1", `sslmode=verify-full&sslrootcert=${ours}`), "not valid for name"],
    [at("localhost", "channel_binding=require"), "channel_binding that Porch cannot give"],
  ]) {
    expect(await connect(address, variables), address).toEqual({ psql: false, porch: false, complaint: expect.stringContaining(cause) });
  }
});

test("sslrootcert=system follows SSL_CERT_FILE", async () => {
  const address = at("localhost", "sslrootcert=system");
  expect(await connect(address, { SSL_CERT_FILE: ours })).toMatchObject({ porch: true });
  expect(await connect(address, { SSL_CERT_FILE: another })).toMatchObject({ porch: false });
});

test("a site over TLS has no connection without it", async ({ newSite }) => {
  const database = `${(await server.newDatabase()).replace("127.0.0.1", "localhost")}?sslmode=verify-full&sslrootcert=${ours}`;
  const site = await newSite({ database });
  await expectWhole(site, await populate(site));
  const encrypted = "SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE datname = current_database() AND pid <> pg_backend_pid()";
  expect(await server.sql(database, encrypted)).toBe("t");
});

const IGNORING = "ignore_startup_parameters = extra_float_digits";

test("behind PgBouncer in session mode, a site works", async ({ newSite, keep }) => {
  const bouncer = await keep(startPgBouncer(await server.newDatabase(), `pool_mode = session\n${IGNORING}`));
  const site = await newSite({ database: bouncer.url });
  await expectWhole(site, await populate(site));
});

test("in transaction mode, check says what to mend", async ({ newSite, keep }) => {
  const bouncer = await keep(startPgBouncer(await server.newDatabase(), `pool_mode = transaction\n${IGNORING}`));
  const site = await newSite({ database: bouncer.url, stopped: true });
  expect(await fails(site.cli("check"))).toContain("pool_mode = session");
});
