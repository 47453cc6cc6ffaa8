// HTTPS on loopback, with a certificate made for the one run.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { makeCertificate } from "./edge-programs.js";
import { listen, scratch } from "./processes.js";

/** A private authority, whose certificate is `ca.pem` in the folder returned, and one that it has signed for `names`. */
export function makeAuthority(names, days = 2) {
  const folder = scratch();
  const make = (options) =>
    execFileSync("openssl", `req -x509 -days ${days} -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes ${options}`.split(" "), { cwd: folder, stdio: "pipe" });
  make("-subj /CN=authority -keyout ca.key -out ca.pem");
  make(`-subj /CN=server -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=${names} -keyout privkey.pem -out fullchain.pem`);
  return folder;
}

/** Serves *.site.localhost. `hosts` maps a first label, such as `auth`, to a request handler. */
export function startTls(hosts, port) {
  const folder = makeCertificate();
  const [key, cert] = ["privkey.pem", "fullchain.pem"].map((name) => readFileSync(join(folder, name)));
  const route = (request, response) => hosts[request.headers.host.split(".")[0]](request, response);
  return listen(createServer({ key, cert }, route), port);
}
