// The real proxies, run on the files in deploy/ with addresses and credentials filled in.
// `wrapper` is a command to run one under, such as taskset, and `args` are extra arguments.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseDocument, stringify } from "yaml";
import { request } from "./http.js";
import { ROOT, freePort, scratch, startServer, until } from "./processes.js";
import { CLIENT } from "./provider.js";

const DEPLOY = join(ROOT, "deploy");

const deployed = (path) => readFileSync(join(DEPLOY, path), "utf8");

/** A file of deploy/, with each key of `values` replaced, and example.net moved to site.localhost. `read` may give it otherwise. */
export function recipe(path, values = {}, read = deployed) {
  const all = { ...values, "example.net": "site.localhost" };
  const keys = Object.keys(all).map((key) => key.replace(/\W/g, "\\$&"));
  return read(path, deployed).replace(new RegExp(keys.join("|"), "g"), (key) => all[key]);
}

/** Makes a self-signed certificate for *.site.localhost and *.other.localhost, and returns its folder. */
export function makeCertificate() {
  const folder = scratch();
  const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem";
  const names = "-subj /CN=site.localhost -addext subjectAltName=DNS:*.site.localhost,DNS:*.other.localhost";
  execFileSync("openssl", `req -x509 -days 2 ${key} ${names} -out fullchain.pem`.split(" "), { cwd: folder, stdio: "pipe" });
  return folder;
}

/** Writes `files` into `folder`, and runs `command` there. */
export async function launch(folder, files, port, [command, ...args], env) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return { ...(await startServer(port, command, args, { cwd: folder, env })), port, folder };
}

/**
 * `dynamic` is YAML or an object. Without a `certificate` folder, Traefik speaks plain HTTP.
 * It ignores flags when it has a file, so each of `args`, like `--log.level=INFO`, is put in the file.
 */
export async function startTraefik({ dynamic, port, certificate, addresses, read, wrapper = [], args = [] }) {
  port ??= await freePort();
  const folder = scratch();
  const settings = parseDocument(recipe("traefik/traefik.yml", { ...addresses, ":443": `127.0.0.1:${port}`, "/etc/traefik": folder }, read));
  if (!certificate) settings.deleteIn(["entryPoints", "websecure", "http", "tls"]);
  for (const [, key, value] of args.map((arg) => /^--([^=]+)=(.*)$/.exec(arg))) settings.setIn(key.split("."), value);
  symlinkSync(join(DEPLOY, "traefik/plugins-local"), join(folder, "plugins-local"));

  // Traefik listens before it has read its routes. This one, which has no server, shows when it has.
  const probe = { routers: { probe: { rule: "Host(`probe.localhost`)", service: "noop@internal" } } };
  const files = {
    "traefik.yml": settings.toString(),
    "dynamic/routes.yml": typeof dynamic === "string" ? dynamic : stringify(dynamic),
    "dynamic/probe.yml": stringify({ http: probe }),
    ...(certificate && { "dynamic/certificates.yml": recipe("traefik/certificates.yml", { "/etc/ssl/example.net": certificate }) }),
  };
  const traefik = await launch(folder, files, port, [...wrapper, "traefik", "--configFile=traefik.yml"]);
  const address = `${certificate ? "https" : "http"}://probe.localhost:${port}`;
  await until("Traefik's routes", async () => (await request(address, { rejectUnauthorized: false })).status !== 404);
  return traefik;
}

/** `url` is the app's public origin. Over plain HTTP, pass `--cookie-secure=false` in `args`. */
export async function startOauth2Proxy({ url, issuer, emailsFile, appPort, port, wrapper = [], args = [] }) {
  port ??= await freePort();
  const folder = scratch();
  const values = {
    "https://tool.example.net": url,
    "https://accounts.google.com": issuer,
    "YOUR-CLIENT-ID": CLIENT.client_id,
    "/var/lib/porch-emails/emails.txt": emailsFile,
    "/etc/oauth2-proxy": folder,
    ":4180": `:${port}`,
    ":8080": `:${appPort}`,
  };
  const files = {
    "oauth2-proxy.cfg": recipe("oauth2-proxy/oauth2-proxy.cfg", values),
    "alpha.yml": recipe("oauth2-proxy/alpha.yml", values),
    "client-secret": CLIENT.client_secret,
    "cookie-secret": randomBytes(16).toString("hex"),
  };
  return launch(folder, files, port, [...wrapper, "oauth2-proxy", "--config", "oauth2-proxy.cfg", "--alpha-config", "alpha.yml", ...args]);
}

/** `addresses` maps the recipe's ports, such as ":3000", to those in use. */
export function startNginx({ port, certificate, addresses, read }) {
  const values = { ...addresses, "listen 443": `listen 127.0.0.1:${port}`, "/etc/ssl/example.net": certificate };
  const names = ["porch.conf", ...readdirSync(join(DEPLOY, "nginx/snippets")).map((name) => `snippets/${name}`)];
  const files = Object.fromEntries(names.map((name) => [name, recipe(`nginx/${name}`, values, read)]));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  // One process, so that no worker outlives a killed test run.
  files["nginx.conf"] = `daemon off; master_process off; user ${process.getuid() ? "nobody" : "root"}; pid nginx.pid;
    error_log stderr; events {} http { access_log off; ${temporary.join(" ")} include porch.conf; }`;
  const folder = scratch();
  return launch(folder, files, port, ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
}

/** Takes the same as `startNginx`. */
export function startCaddy({ port, certificate, addresses, read }) {
  const files = {
    recipe: recipe("caddy/Caddyfile", addresses, read),
    Caddyfile: `{
      admin off
      auto_https off
      default_bind 127.0.0.1
      https_port ${port}
    }
    import recipe
    *.site.localhost {
      tls ${certificate}/fullchain.pem ${certificate}/privkey.pem
      respond 404
    }`,
  };
  const folder = scratch();
  return launch(folder, files, port, ["caddy", "run", "--config", "Caddyfile"], { XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder });
}
