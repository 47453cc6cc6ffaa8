// HTTPS on loopback, with a certificate made for the one run.
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { listen, run, scratch } from "./processes.js";

/** Serves *.site.localhost. `hosts` maps a first label, such as `auth`, to a request handler. */
export async function startTls(hosts, port) {
  const folder = scratch();
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout key.pem -out cert.pem
    -subj /CN=site.localhost -addext subjectAltName=DNS:*.site.localhost`;
  const { code, stderr } = await run("openssl", command.split(/\s+/), { cwd: folder });
  if (code !== 0) throw new Error(stderr);
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(join(folder, name)));
  const route = (request, response) => hosts[request.headers.host.split(".")[0]](request, response);
  return listen(createServer({ key, cert }, route), port);
}
