// Resident memory, and the database's size under anonymous traffic.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { forwarded } from "../support/gate.js";
import { Visitor, request } from "../support/http.js";
import { OWNER } from "../support/provider.js";
import { Passkey } from "../support/soft-authenticator.js";
import { makeAccessToken, makeGuest, makeToken, secretFrom, startFullPorch } from "./features.js";
import { Load } from "./load.js";
import { table } from "./report.js";
import { gateRequests, range, seed, startPorch } from "./servers.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

function resident(site) {
  const status = readFileSync(`/proc/${site.server.child.pid}/status`, "utf8");
  return ["VmRSS", "RssFile", "VmHWM"].map((field) => megabytes(1024 * new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]));
}

export async function memory(keep) {
  const site = keep(await startPorch());
  await (await site.signIn(OWNER)).visit(site.url);
  await sleep(3000);
  const rows = [["idle, after a sign-in and a page", ...resident(site)]];
  rows.push(["idle, after every feature has been used", ...resident(await useEverything(keep))]);

  const anonymous = new Load(site.port, range(1_000_000, anonymousRequest), { refusals: true });
  for (const count of [500_000, 1_000_000]) {
    await anonymous.complete(count);
    const stored = ["porch.db", "porch.db-wal"].reduce((sum, name) => sum + statSync(join(site.folder, name)).size, 0);
    rows.push([`${anonymous.sent.toLocaleString("en")} anonymous requests (database: ${megabytes(stored)} MB)`, ...resident(site)]);
  }

  for (const count of [100_000, 1_000_000]) {
    const crowded = keep(await startPorch());
    await new Load(crowded.port, gateRequests(await seed(crowded, count))).complete();
    rows.push([`${count.toLocaleString("en")} sessions, each used`, ...resident(crowded)]);
  }
  table(["state", "resident, MB", "of that, program files", "peak"], rows);
}

/** One household's day: each way in, each credential, three languages, and the console. */
async function useEverything(keep) {
  const site = keep(await startFullPorch());
  const [owner, gran, television, passkey] = [await site.signIn(OWNER), new Visitor(), new Visitor(), new Passkey(site.url)];
  const must = async (answering) => {
    const { url, status } = await answering;
    if (status >= 400) throw new Error(`${url} gave ${status}`);
  };
  await must(passkey.enrol(site.url, gran, (await secretFrom(site, "invitations", "create", "gran@example.org")).split("=")[1]));
  await must(passkey.signIn(site.url, gran));
  const [code] = /[A-Z]{4}-[A-Z]{4}/.exec((await television.visit(`${site.url}/tv`)).text);
  await must(gran.request(`${site.url}/api/account/answer-device`, { form: { code, approve: true } }));
  await must(television.visit(`${site.url}/tv`));

  const cookie = owner.cookieFor(site.url);
  await must(request(`${site.url}/oidc/userinfo`, { headers: { authorization: await makeAccessToken(site, cookie) } }));
  for (const headers of [{ cookie }, { authorization: await makeToken(site, OWNER.email, "full0") }, { cookie: await makeGuest(site, "full0") }]) {
    await must(request(`${site.url}/auth/verify`, { headers: { ...headers, ...forwarded("http://full0.site.localhost/") } }));
  }
  for (const language of ["en", "sv", "de"]) {
    for (const path of ["/", "/account"]) await must(gran.request(site.url + path, { headers: { "accept-language": language } }));
  }
  for (const page of ["", "/apps", "/app?id=photos", "/groups", "/sessions", "/audit"]) await must(owner.request(`${site.url}/admin${page}`));
  await sleep(3000);
  return site;
}

/** One in sixteen starts a sign-in, each as another client. One in four has a made-up cookie. */
function anonymousRequest(n) {
  const [toGate] = gateRequests([n % 4 === 1 ? `porch_session=${`${n}`.padStart(21, "x")}A` : "theme=dark"]);
  if (n % 16 === 0) return { path: "/auth/login/test", headers: { "x-forwarded-for": `2001:db8:${n >> 13}:${n & 8191}::1` } };
  return { ...toGate, path: ["/auth/verify", "/auth/me", "/", "/auth/login/test/callback?state=x&code=x", "/nothing"][n % 5] };
}
