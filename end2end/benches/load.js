// Putting load on a server with wrk, in interleaved rounds.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { request } from "../support/http.js";
import { ROOT, run, scratch } from "../support/processes.js";
import { spread, table } from "./report.js";

export const ON_SERVER_CORE = ["taskset", "-c", "0"];
// Many short rounds, because a shared machine drifts within seconds.
const ROUNDS = Number(process.env.ROUNDS ?? 21);

/** A list of requests, each `{ path, headers }`, that wrk sends in turn to a port. */
export class Load {
  sent = 0;

  /** With `refusals`, statuses from 400 are expected. `token` makes each a whole sign-in: see `requests.lua`. */
  constructor(port, requests, { pause = 0, refusals = false, token } = {}) {
    Object.assign(this, { port, pause, refusals, token, first: requests[0], length: requests.length, file: join(scratch(), "requests") });
    const raw = ({ path, headers }) => {
      const lines = Object.entries({ host: `127.0.0.1:${port}`, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
      return `GET ${path} HTTP/1.1\r\n${lines.join("")}\r\n`;
    };
    writeFileSync(this.file, requests.map(raw).join(""));
  }

  /** Fails on a broken connection, or a status that is not expected. */
  async run(seconds = 1) {
    const options = ["-t1", "-c32", `-d${seconds}s`, "--timeout", "5s", "-s", join(ROOT, "end2end/benches/requests.lua")];
    const before = serverCore();
    const wrk = await run("taskset", ["-c", "1", "wrk", ...options, `http://127.0.0.1:${this.port}`, "--", this.file, `${this.pause}`, `${this.sent}`, ...(this.token ?? [])]);
    if (wrk.code !== 0) throw new Error(wrk.stderr);
    const result = JSON.parse(wrk.stdout.trim().split("\n").at(-1));
    if (!result.done || result.broken || (result.refused && !this.refusals)) throw new Error(`the round failed: ${JSON.stringify(result)}`);
    this.sent += result.done;
    return { ...result, rate: result.done / result.seconds, busy: (serverCore() - before) / result.seconds };
  }

  /** Sends at least `count` requests, by default each one once. */
  async complete(count = this.length) {
    for (let runs = 0; this.sent < count; runs++) {
      if (runs === 300) throw new Error(`only ${this.sent} of ${count} requests were answered in time`);
      await this.run(Math.ceil(count / 50_000));
    }
  }

  /** wrk counts a redirect as success, and cannot tell a signed-out page from a signed-in one. */
  async expect(status, words = "") {
    const answer = await request(`http://127.0.0.1:${this.port}${this.first.path}`, { headers: this.first.headers });
    if (answer.status !== status || !answer.text.includes(words)) throw new Error(`${this.first.path} gave ${answer.status}: ${answer.text}`);
    return this;
  }
}

/** How long the server's core has worked, in hundredths of a second. */
function serverCore() {
  const [user, nice, system, , , irq, softirq] = /^cpu0 (.*)/m.exec(readFileSync("/proc/stat", "utf8"))[1].split(" ").map(Number);
  return user + nice + system + irq + softirq;
}

/** Measures each of `loads` in every round, and prints each ratio `[load, against]`, taken round by round. */
export async function compare(loads, ratios) {
  const results = Object.fromEntries(Object.keys(loads).map((name) => [name, []]));
  for (const load of Object.values(loads)) await load.complete();
  for (let round = 0; round < ROUNDS; round++) {
    // Back and forth, so that a drift in the machine's speed favours nobody.
    const names = round % 2 ? Object.keys(loads).reverse() : Object.keys(loads);
    for (const name of names) results[name].push(await loads[name].run());
  }
  const column = (name, key) => results[name].map((result) => result[key]);
  table(
    ["load", "a second", "p99, ms", "server core busy, %"],
    Object.keys(loads).map((name) => [name, spread(column(name, "rate")), spread(column(name, "p99"), 2), spread(column(name, "busy"))]),
  );
  const ratio = (name, against) => column(name, "rate").map((rate, round) => rate / results[against][round].rate);
  table(["ratio of rates", "median (range)"], ratios.map(([name, against]) => [`${name} ÷ ${against}`, spread(ratio(name, against), 2)]));
}
