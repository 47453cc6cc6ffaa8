// HTTPS on loopback, with a certificate made for the one run.
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { makeCertificate } from "./edge-programs.js";
import { listen } from "./processes.js";

/** Serves *.site.localhost. `hosts` maps a first label, such as `auth`, to a request handler. */
export function startTls(hosts, port) {
  const folder = makeCertificate();
  const [key, cert] = ["privkey.pem", "fullchain.pem"].map((name) => readFileSync(join(folder, name)));
  const route = (request, response) => hosts[request.headers.host.split(".")[0]](request, response);
  return listen(createServer({ key, cert }, route), port);
}
