// Runs the parts named on the command line, or all, and prints their results as Markdown.
import { cpus, totalmem } from "node:os";
import { consolePages } from "./console.js";
import { catalog, credentials, signIns } from "./credentials.js";
import { memory } from "./memory.js";
import { earlier, peers, scale, traefik } from "./speed.js";

const PARTS = { peers, earlier, credentials, "sign-ins": signIns, traefik, scale, catalog, memory, console: consolePages };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = names.find((name) => !(name in PARTS));
if (unknown) throw new Error(`there is no part "${unknown}": choose among ${Object.keys(PARTS).join(", ")}`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const name of names) {
  console.log(`\n## ${name}`);
  const running = [];
  try {
    await PARTS[name]((server) => (running.push(server), server));
  } finally {
    for (const server of running.reverse()) await server.stop();
  }
}
