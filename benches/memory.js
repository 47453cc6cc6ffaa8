// Resident memory, and the database's size under anonymous traffic.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { OWNER } from "../end2end/support/provider.js";
import { Load } from "./load.js";
import { table } from "./report.js";
import { gateRequests, range, seed, startPorch } from "./servers.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

function resident(site) {
  const status = readFileSync(`/proc/${site.server.child.pid}/status`, "utf8");
  return ["VmRSS", "VmHWM"].map((field) => megabytes(1024 * new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]));
}

export async function memory(keep) {
  const site = keep(await startPorch());
  await (await site.signIn(OWNER)).visit(site.url);
  await sleep(3000);
  const rows = [["idle, after a sign-in and a page", ...resident(site)]];

  const anonymous = new Load(site.port, range(1_000_000, anonymousRequest));
  for (const count of [500_000, 1_000_000]) {
    await anonymous.complete(count, { refusals: true });
    const stored = ["porch.db", "porch.db-wal"].reduce((sum, name) => sum + statSync(join(site.folder, name)).size, 0);
    rows.push([`${anonymous.sent.toLocaleString("en")} anonymous requests (database: ${megabytes(stored)} MB)`, ...resident(site)]);
  }

  for (const count of [100_000, 1_000_000]) {
    const crowded = keep(await startPorch());
    await new Load(crowded.port, gateRequests(await seed(crowded, count))).complete();
    rows.push([`${count.toLocaleString("en")} sessions, each used`, ...resident(crowded)]);
  }
  table(["state", "resident, MB", "peak, MB"], rows);
}

/** One in sixteen starts a sign-in, each as another client. One in four has a made-up cookie. */
function anonymousRequest(n) {
  const [toGate] = gateRequests([n % 4 === 1 ? `porch_session=${`${n}`.padStart(21, "x")}A` : "theme=dark"]);
  if (n % 16 === 0) return { path: "/auth/login/test", headers: { "x-forwarded-for": `2001:db8:${n >> 13}:${n & 8191}::1` } };
  return { ...toGate, path: ["/auth/verify", "/auth/me", "/", "/auth/login/test/callback?state=x&code=x", "/nothing"][n % 5] };
}
