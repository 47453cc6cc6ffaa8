// Fixtures for sites and databases, and the questions that these tests ask of a site.
import { join } from "node:path";
import { test as base, expect } from "../support/browser.js";
import { request } from "../support/http.js";
import { startSite } from "../support/porch.js";
import { startPostgres } from "../support/postgres.js";
import { freePort, run } from "../support/processes.js";

export const test = base.extend({
  postgres: [
    async ({}, use) => {
      const postgres = await startPostgres();
      await use(postgres);
      await postgres.stop();
    },
    { scope: "worker" },
  ],
  /** Starts a site that gates one host, for whitelisted people. */
  newSite: ({ keep }, use) => use(({ tables = "", ...options } = {}) => keep(startSite({ ...options, tables: GATE + tables }))),
  /** The `database` setting for an empty one of a kind in `DATABASES`. */
  newDatabase: ({ postgres }, use) => use(async (kind) => (kind === "SQLite" ? "sqlite://porch.db" : postgres.newDatabase())),
});

export const DATABASES = ["SQLite", "PostgreSQL"];
export const NO_SIGN_IN_LIMIT = "[limits]\nsign_ins_per_minute = 1000000\n";

const GATED = "wiki.site.localhost";
const GATE = `[[gate]]\nhost = "${GATED}"\nrole = "whitelisted"\n`;

/** The options for another process that serves the same address as `site`. */
export const behindSameAddress = (site) => ({ publicUrl: site.url, provider: site.provider });

/** An address on this very process, whatever its `public_url`. */
export const at = (site, path) => `http://auth.site.localhost:${site.port}${path}`;

/** A visitor who goes on sending a cookie, whatever the server says. */
export const holding = (cookie) => ({
  request: (address, options = {}) => request(address, { ...options, headers: { cookie, ...options.headers } }),
});

export const me = (site, visitor) => visitor.request(at(site, "/auth/me"));
export const logOut = (site, visitor) => visitor.request(at(site, "/auth/logout"), { method: "POST" });
export const setRole = (site, owner, email, role) => owner.request(at(site, "/api/admin/set-role"), { form: { email, role } });
export const statusOf = async (site, path) => (await request(at(site, path))).status;

export function gate(site, visitor) {
  const forwarded = { method: "GET", proto: "http", host: GATED, uri: "/" };
  const headers = Object.fromEntries(Object.entries(forwarded).map(([name, value]) => [`x-forwarded-${name}`, value]));
  return visitor.request(at(site, "/auth/verify"), { headers });
}

/** The visitor's role, or the status if there is none. */
export async function standing(site, visitor) {
  const answer = await me(site, visitor);
  return answer.status === 200 ? answer.json().role : answer.status;
}

/** What a program printed, having succeeded. */
export async function succeeds(running) {
  const { code, stdout, stderr } = await running;
  expect(code, stderr).toBe(0);
  return stdout.trim();
}

/** A program's complaint, having failed. */
export async function fails(running) {
  const { code, stdout, stderr } = await running;
  expect({ code, stdout }, stderr).toEqual({ code: 1, stdout: "" });
  return stderr;
}

export const list = async (site, ...command) => JSON.parse(await succeeds(site.cli(...command, "--json")));
export const databaseFile = (site) => join(site.folder, "porch.db");
export const sqlite = (file, sql) => succeeds(run("sqlite3", ["-cmd", ".timeout 10000", file, sql]));

/** The table that turns metrics on, and their address. */
export async function metricsListener() {
  const address = `127.0.0.1:${await freePort()}`;
  return { table: `[metrics]\nlisten = "${address}"\n`, url: `http://${address}/metrics` };
}
