// Random sequences against two replicas on PostgreSQL, beside a plain model. A second after each
// round's changes, every credential is tried everywhere, and must open just what the model says.
//
// For a long run: MODEL_SEED=7 MODEL_ROUNDS=300 playwright test --config end2end model/
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { NO_SIGN_IN_LIMIT, at, behindSameAddress, test } from "../operations/sites.js";
import { publicClient } from "../support/client.js";
import { request } from "../support/http.js";
import { startSite } from "../support/porch.js";
import { OWNER } from "../support/provider.js";
import { changes } from "./changes.js";
import { gains } from "./gains.js";
import { gifts } from "./gifts.js";
import { APPS, GROUPS, PATHS, SESSION_SECONDS, WITH_ACCOUNTS } from "./model.js";
import { SHORT_SECONDS, World, appsAndGroups, askGate } from "./world.js";

const [SEED, ROUNDS] = [process.env.MODEL_SEED ?? "1", Number(process.env.MODEL_ROUNDS ?? 20)];
const KINDS = ["session", "token", "guest link", "host cookie", "connection", "invitation"];
/** Ended credentials are tried for this many more rounds. */
const REMEMBERED = 4;

const TABLES = `${NO_SIGN_IN_LIMIT}[passkeys]
enabled = true
[session]
absolute = "${SESSION_SECONDS}s"
${appsAndGroups()}`;

function seededPicker() {
  let draws = 0;
  return (list) => list[createHash("sha256").update(`${SEED} ${draws++}`).digest().readUInt32BE() % list.length];
}

/** Each way to try a credential on a replica: what is tried, whether it should open, and how to ask. */
function trials(model, credential, origin) {
  const { kind, email, app, maker, headers, tokens, secret } = credential;
  const name = [email && `${email}'s`, kind, maker && `from ${maker}`].filter(Boolean).join(" ");
  if (kind === "connection") return [[name, () => model.opens(credential, app, "/"), () => publicClient(app).userInfo(origin, tokens)]];
  if (kind === "invitation") return [[name, () => model.isAlive(credential), () => request(`${origin}/invitation${new URL(secret).search}`)]];
  const reached = Object.keys(APPS).filter((id) => headers && (kind !== "session" || id !== "far"));
  return reached.flatMap((id) => PATHS.map((path) => [`${name} at ${id}${path}`, () => model.opens(credential, id, path), () => askGate(origin, APPS[id].url + path, headers)]));
}

/** Takes steps that give and take access, some with a crash after them, and perhaps an edit of the file. */
async function shake(world, count) {
  const { model, pick, replicas } = world;
  // Access that is lost and then given back may or may not have ended a connection meanwhile.
  const shaken = new Set();
  const hasLostAccess = (each) => each.kind === "connection" && !model.opens(each, each.app, "/");
  for (let step = 0; step < 4; step++) {
    await world.take(changes);
    for (const each of model.credentials.filter(hasLostAccess)) shaken.add(each);
    if (pick([true, ...Array(9).fill(false)])) {
      const victim = pick(replicas);
      await victim.server.stop("SIGKILL");
      await victim.start();
      count("kill -9");
    }
  }
  model.credentials = model.credentials.filter((each) => !shaken.has(each) || hasLostAccess(each));
  if (pick([true, false, false])) {
    await world.editFile(pick([...Object.keys(APPS), ...GROUPS]));
    count("edit of the file");
  }
  // A connection to an app that is away is kept for its return.
  model.end((each) => shaken.has(each) || (hasLostAccess(each) && each.app !== model.absent));
}

test(`seed ${SEED}: nobody is let in wrongly a second after a change, and no acknowledged change is lost`, async ({ keep, postgres }) => {
  test.setTimeout(600_000 + ROUNDS * 20_000);
  const options = { database: await postgres.newDatabase(), tables: TABLES };
  const site = await keep(startSite(options));
  const world = new World([site, await keep(startSite({ ...options, ...behindSameAddress(site) }))], seededPicker());
  const [{ model, replicas, pick }, tally] = [world, {}];
  const count = (what) => (tally[what] = (tally[what] ?? 0) + 1);
  const everyTrial = () => model.credentials.flatMap((credential) => replicas.flatMap((replica) => trials(model, credential, at(replica, "")).map((trial) => [credential, ...trial])));
  const hasMetAll = () => KINDS.every((kind) => tally[`${kind} let in`] && tally[`${kind} refused`]);

  for (let round = 1; round <= ROUNDS || !hasMetAll(); round++) {
    [world.owner, world.waitsForExpiry] = [await site.signIn(OWNER), false];
    if (model.absent || WITH_ACCOUNTS.every((email) => model.person(email).role !== "superuser")) {
      const email = pick(WITH_ACCOUNTS);
      await world.admin("set-role", { email, role: (model.person(email).role = "superuser") });
      await world.editFile();
      await sleep(1000);
    }
    for (let step = 0; step < 12; step++) await world.take(gains);
    for (let step = 0; step < 3; step++) await world.take(gifts);
    // So that each replica has them in memory when they change.
    for (const [, , , ask] of everyTrial()) await ask();

    await shake(world, count);
    await sleep(1000 + (world.waitsForExpiry ? SHORT_SECONDS * 1000 : 0));

    for (const [credential, what, opens, ask] of everyTrial()) {
      if (model.isFading(credential)) continue;
      const [shouldOpen, { status, json }] = [opens(), await ask()];
      const expected = shouldOpen ? [200] : [401, 403, 404];
      if (!expected.includes(status)) expect(expected, `round ${round}: ${what}`).toContain(status);
      if (credential.kind === "connection" && status === 200) expect(json().role, `round ${round}: the role of ${what}`).toBe(model.roleOf(credential));
      count(`${credential.kind} ${shouldOpen ? "let in" : "refused"}`);
    }
    model.credentials = model.credentials.filter((each) => model.isAlive(each) || (each.roundsEnded = (each.roundsEnded ?? 0) + 1) <= REMEMBERED);
  }
  console.log(tally);
});
