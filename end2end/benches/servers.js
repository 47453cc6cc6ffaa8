// The servers under test, each pinned to the server's core, with request logs off.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startOauth2Proxy } from "../support/edge-programs.js";
import { Visitor } from "../support/http.js";
import { startSite } from "../support/porch.js";
import { ROOT, freePort, run, scratch, startServer } from "../support/processes.js";
import { startProvider } from "../support/provider.js";
import { ON_SERVER_CORE } from "./load.js";

export const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const PEOPLE = range(100, (n) => ({ email: `relative${n}@example.net`, name: `Relative Number ${n}` }));

export const pinned = (port, command, options) => startServer(port, ON_SERVER_CORE[0], [...ON_SERVER_CORE.slice(1), ...command], options);

/** What a proxy sends to a gate, for each cookie or token. The requests are spread over `rules` hosts. */
export const gateRequests = (credentials, { path = "/auth/verify", rules = 10, name = "app", uri = () => "/index.html?page=2" } = {}) =>
  credentials.map((credential, n) => ({
    path,
    headers: {
      ...(credential.startsWith("Bearer") ? { authorization: credential } : { cookie: credential }),
      "x-forwarded-method": "GET",
      "x-forwarded-proto": "http",
      "x-forwarded-host": `${name}${n % rules}.site.localhost`,
      "x-forwarded-uri": uri(n),
      "x-forwarded-for": "192.0.2.1",
    },
  }));

export async function startFloor() {
  const port = await freePort();
  return { ...(await pinned(port, [process.env.FLOOR_BINARY, `127.0.0.1:${port}`])), port };
}

/** Porch, with `sql(text)` to reach its database, which is SQLite unless `postgres` is given. */
export async function startPorch({ rules = 10, postgres, tables = "", binary } = {}) {
  const folder = scratch();
  writeFileSync(join(folder, "family.txt"), PEOPLE.map(({ email }) => email).join("\n"));
  const gate = range(rules, (n) => `[[gate]]\nhost = "app${n}.site.localhost"\nrole = "whitelisted"`).join("\n");
  const database = await postgres?.newDatabase();
  const site = await startSite({ binary, folder, database, stopped: true, access: 'whitelist_file = "family.txt"', tables: `${gate}\n${tables}\n[log]\nlevel = "warn"` });
  await site.start({ wrapper: ON_SERVER_CORE });
  site.sql = async (input) => {
    if (postgres) return postgres.sql(database, input);
    const { code, stdout, stderr } = await run("sqlite3", ["-bail", "-cmd", ".timeout 10000", join(folder, "porch.db")], { input });
    if (code !== 0) throw new Error(stderr);
    return stdout.trim();
  };
  return site;
}

/** The cookies of 100 people, each signed in by `signIn(visitor, person)`. */
export async function signInEveryone(address, signIn = (visitor, person) => visitor.signIn(address, person)) {
  const cookies = [];
  for (const person of PEOPLE) {
    const visitor = new Visitor();
    await signIn(visitor, person);
    cookies.push(visitor.cookieFor(address));
  }
  return cookies;
}

/** Writes `count` people with a session each straight into the database, since signing in so many would take hours. */
export async function seed(site, count) {
  const ids = range(count, (n) => `${n}`.padStart(21, "0") + "A");
  const now = Date.now();
  const statements = [];
  for (let from = 0; from < count; from += 500) {
    const values = (row) => ids.slice(from, from + 500).map((id, n) => `(${row(1e6 + from + n, id)})`).join(",");
    const hash = (id) => createHash("sha256").update(Buffer.from(id, "base64url")).digest("base64url");
    statements.push(
      `INSERT INTO people (id, mailbox, email, name, folded_name, granted, last_seen) VALUES ${values(
        (n) => `${n},'p${n}@example.net','p${n}@example.net','Person ${n}','person ${n}','whitelisted',${now}`,
      )};`,
      `INSERT INTO identities (id, person_id, issuer, subject, accepted, created_at) VALUES ${values((n) => `${n},${n},'seed','${n}',1,${now}`)};`,
      `INSERT INTO sessions (id, hash, identity_id, name, picture, user_agent, address, created_at, last_seen) VALUES ${values(
        (n, id) => `${n},'${hash(id)}',${n},'Person ${n}','https://pictures.example.org/${`${n}`.repeat(10)}','wrk','192.0.2.1',${now},${now}`,
      )};`,
    );
  }
  await site.server.stop();
  await site.sql(`BEGIN;${statements.join("\n")}COMMIT;`);
  await site.start({ wrapper: ON_SERVER_CORE });
  return ids.map((id) => `porch_session=${id}`);
}

/** The shipped recipe, with the smallest cookie that oauth2-proxy can use. */
export async function startOauth2Peer(keep) {
  const port = await freePort();
  const url = `http://tool.site.localhost:${port}`;
  const { issuer } = keep(await startProvider([`${url}/oauth2/callback`]));
  const emailsFile = join(scratch(), "emails.txt");
  writeFileSync(emailsFile, PEOPLE.map(({ email }) => `${email}\n`).join(""));
  const args = ["--cookie-secure=false", "--session-cookie-minimal", "--request-logging=false", "--auth-logging=false"];
  keep(await startOauth2Proxy({ url, issuer, emailsFile, port, appPort: await freePort(), wrapper: ON_SERVER_CORE, args }));
  return { port, cookies: await signInEveryone(`${url}/oauth2/start`) };
}

/** One threaded worker: it has one core, and gunicorn's plain worker cannot keep connections open. */
export async function startFlaskPeer(keep) {
  const port = await freePort();
  const options = ["--bind", `127.0.0.1:${port}`, "--worker-class", "gthread", "--threads", "1", "--pythonpath", join(ROOT, "end2end/benches")];
  keep(await pinned(port, ["gunicorn", ...options, "flask_peer:app"], { cwd: scratch() }));
  const address = `http://127.0.0.1:${port}/session`;
  return { port, cookies: await signInEveryone(address, (visitor, form) => visitor.request(address, { form })) };
}
