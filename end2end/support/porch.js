// The real binary, run from a folder of its own.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Visitor, request } from "./http.js";
import { ROOT, freePort, run, scratch, startServer } from "./processes.js";
import { AUNT, CLIENT, OWNER, startProvider } from "./provider.js";

const TARGET = process.env.CARGO_TARGET_DIR ?? join(ROOT, "target");
export const BINARY = process.env.PORCH_BINARY ?? join(TARGET, "debug/porch");

/** `porch demo`. `url(host)` is an address on it, by default Porch's own. */
export async function startDemo({ binary = BINARY, port, folder = scratch() } = {}) {
  port ??= await freePort();
  const program = await startServer(port, binary, ["demo", "--listen", `127.0.0.1:${port}`, "--data", folder], { cwd: folder });
  return { ...program, port, folder, url: (host = "auth.site.localhost") => `http://${host}:${port}` };
}

/**
 * `porch serve` at auth.site.localhost, with the test provider under the name `test`.
 * `top` is TOML for the top level, `access` for [access], and `tables` is whole tables.
 * With `stopped`, the site is only written, to be started by `start()`.
 */
export async function startSite(options = {}) {
  const { binary = BINARY, folder = scratch(), top = "", access = "", tables = "", redirectUris = [] } = options;
  const port = options.port ?? (await freePort());
  const url = options.publicUrl ?? `http://auth.site.localhost:${port}`;
  const provider = options.provider ?? (await startProvider([`${url}/auth/login/test/callback`, ...redirectUris]));
  const config = join(folder, "porch.toml");
  writeFileSync(
    config,
    `public_url = "${url}"
listen = "127.0.0.1:${port}"
cookie_domain = "site.localhost"
database = "${options.database ?? "sqlite://porch.db"}"
${top}
[providers.test]
issuer = "${provider.issuer}"
client_id = "${CLIENT.client_id}"
client_secret = "${CLIENT.client_secret}"
[access]
superusers = ["${OWNER.email}"]
whitelisted = ["${AUNT.email}"]
${access}
${tables}`,
  );

  const site = {
    url,
    port,
    folder,
    config,
    provider,
    loginUrl: `${url}/auth/login/test`,
    /** The running process. */
    server: undefined,
    /** `wrapper` is a command to run it under, such as taskset. */
    async start({ wrapper = [], ...spawnOptions } = {}) {
      const [command, ...args] = [...wrapper, binary, "serve", "--config", config];
      site.server = await startServer(port, command, args, { cwd: scratch(), ...spawnOptions });
      // It listens first, and answers once it has migrated.
      await request(`http://127.0.0.1:${port}/healthz`);
    },
    /** Stops the server, and the provider if it was started here. */
    async stop() {
      await site.server?.stop();
      if (!options.provider) await provider.stop();
    },
    /** Runs `porch ARGS --config …`. */
    cli: (...args) => run(binary, [...args, "--config", config]),
    /** A new visitor, signed in through the provider. */
    async signIn(person) {
      const visitor = new Visitor();
      const { status, text } = await visitor.signIn(site.loginUrl, person);
      if (status !== 302) throw new Error(`signing in gave ${status}: ${text.slice(-400)}`);
      return visitor;
    },
  };
  if (!options.stopped) await site.start();
  return site;
}
