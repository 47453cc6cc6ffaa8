// A real PostgreSQL of the tests' own, on a free loopback port.
import { execFileSync } from "node:child_process";
import { chownSync, cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, run, scratch, startServer, until } from "./processes.js";

const DEBIAN = "/usr/lib/postgresql";
const tool = (name) => (existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort((a, b) => b - a)[0], "bin", name) : name);

/** PostgreSQL refuses to run as root. */
function owner() {
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  return process.getuid() === 0 ? { uid: id("-u"), gid: id("-g") } : {};
}

async function must(program) {
  const { code, stdout, stderr } = await program;
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

/** With `certificate`, a folder, it also speaks TLS, and listens on [::1] and on a socket in its own `folder`. */
export async function startPostgres({ certificate } = {}) {
  const [folder, port, user] = [scratch(), await freePort(), owner()];
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  await must(run(tool("initdb"), ["-D", "data", "-U", "porch", "-A", "trust", "-E", "UTF8", "--no-sync"], options));

  let listening = ["-h", "127.0.0.1", "-k", ""];
  if (certificate) {
    cpSync(certificate, folder, { recursive: true });
    if (user.uid) chownSync(join(folder, "privkey.pem"), user.uid, user.gid);
    listening = ["-h", "127.0.0.1,::1", "-k", folder, "-l", "--ssl_cert_file=../fullchain.pem", "--ssl_key_file=../privkey.pem"];
  }

  const url = (name) => `postgres://porch@127.0.0.1:${port}/${name}`;
  let server;
  let databases = 0;
  const postgres = {
    port,
    folder,
    /** Runs SQL, and returns its rows as text. */
    sql: (database, input) => must(run(tool("psql"), ["-XqAt", "-v", "ON_ERROR_STOP=1", database], { input })),
    /** Makes an empty database, and returns its address. */
    async newDatabase() {
      const name = `site_${++databases}`;
      await postgres.sql(url("postgres"), `CREATE DATABASE ${name}`);
      return url(name);
    },
    async start() {
      server = await startServer(port, tool("postgres"), ["-D", "data", "-p", `${port}`, ...listening], options);
      await until("PostgreSQL to answer", () => postgres.sql(url("postgres"), "SELECT 1"));
    },
    /** Drops its connections, as a fast shutdown does. */
    stop: () => server.stop("SIGINT"),
  };
  await postgres.start();
  return postgres;
}

/** PgBouncer in front of `database`, which its `url` reaches. `settings` are lines of its own section. */
export async function startPgBouncer(database, settings) {
  const [folder, port, user, url] = [scratch(), await freePort(), owner(), new URL(database)];
  if (user.uid) chownSync(folder, user.uid, user.gid);
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]\n* = host=127.0.0.1 port=${url.port} user=porch
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\n${settings}\n`,
  );
  url.port = port;
  return { ...(await startServer(port, "pgbouncer", ["pgbouncer.ini"], { ...user, cwd: folder })), url: url.href };
}
