// A real PostgreSQL of the tests' own, on a free loopback port.
import { execFileSync } from "node:child_process";
import { chownSync, existsSync, readdirSync } from "node:fs";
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

export async function startPostgres() {
  const [folder, port, user] = [scratch(), await freePort(), owner()];
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  await must(run(tool("initdb"), ["-D", "data", "-U", "porch", "-A", "trust", "-E", "UTF8", "--no-sync"], options));

  const url = (name) => `postgres://porch@127.0.0.1:${port}/${name}`;
  let server;
  let databases = 0;
  const postgres = {
    port,
    /** Runs SQL, and returns its rows as text. */
    sql: (database, input) => must(run(tool("psql"), ["-XqAt", "-v", "ON_ERROR_STOP=1", database], { input })),
    /** Makes an empty database, and returns its address. */
    async newDatabase() {
      const name = `site_${++databases}`;
      await postgres.sql(url("postgres"), `CREATE DATABASE ${name}`);
      return url(name);
    },
    async start() {
      server = await startServer(port, tool("postgres"), ["-D", "data", "-p", `${port}`, "-h", "127.0.0.1", "-k", ""], options);
      await until("PostgreSQL to answer", () => postgres.sql(url("postgres"), "SELECT 1"));
    },
    /** Drops its connections, as a fast shutdown does. */
    stop: () => server.stop("SIGINT"),
  };
  await postgres.start();
  return postgres;
}
