// Rates, as ratios within one run. `keep` has a server stopped when the part ends.
import { recipe, startTraefik } from "../support/edge-programs.js";
import { startPostgres } from "../support/postgres.js";
import { Load, ON_SERVER_CORE, compare } from "./load.js";
import { gateRequests, seed, signInEveryone, startFlaskPeer, startFloor, startOauth2Peer, startPorch } from "./servers.js";

const plain = (path, cookies, headers) => cookies.map((cookie) => ({ path, headers: { cookie, ...headers } }));

export async function peers(keep) {
  const [floor, porch] = [keep(await startFloor()), keep(await startPorch())];
  const [cookies, oauth2, flask] = [await signInEveryone(porch.loginUrl), await startOauth2Peer(keep), await startFlaskPeer(keep)];
  const [toGate, toOauth2] = [gateRequests(cookies), gateRequests(oauth2.cookies, { path: "/oauth2/auth" })];
  await compare(
    {
      "oauth2-proxy": await new Load(oauth2.port, toOauth2).expect(202),
      gate: await new Load(porch.port, toGate).expect(200),
      floor: await new Load(floor.port, toGate).expect(200),
      "floor, cookie only": await new Load(floor.port, plain("/auth/verify", cookies)).expect(200),
      "/auth/me": await new Load(porch.port, plain("/auth/me", cookies)).expect(200, "whitelisted"),
      "front page": await new Load(porch.port, plain("/", cookies)).expect(200, "Welcome, "),
      Flask: await new Load(flask.port, plain("/auth/me", flask.cookies)).expect(200, "whitelisted"),
      "gate, paced": new Load(porch.port, toGate, { pause: 10 }),
      "oauth2-proxy, paced": new Load(oauth2.port, toOauth2, { pause: 10 }),
    },
    [
      ["gate", "floor"],
      ["gate", "oauth2-proxy"],
      ["/auth/me", "floor, cookie only"],
      ["/auth/me", "Flask"],
      ["front page", "floor, cookie only"],
    ],
  );
}

/** This build's gate beside the one that `EARLIER_BINARY` names, to see what a change has cost. */
export async function earlier(keep) {
  const binaries = { now: undefined, earlier: process.env.EARLIER_BINARY };
  if (!binaries.earlier) return console.log("Set EARLIER_BINARY to compare this build with another.");
  const loads = {};
  for (const [when, binary] of Object.entries(binaries)) {
    const porch = keep(await startPorch({ binary }));
    loads[`gate, ${when}`] = await new Load(porch.port, gateRequests(await signInEveryone(porch.loginUrl))).expect(200);
  }
  await compare(loads, [Object.keys(loads)]);
}

/** The shipped recipe twice: asking Porch, and asking the floor. The app is the floor both times. */
export async function traefik(keep) {
  const [floor, app, porch] = [keep(await startFloor()), keep(await startFloor()), keep(await startPorch())];
  const requests = plain("/auth/verify", await signInEveryone(porch.loginUrl), { host: "app0.site.localhost" });
  async function through(gate) {
    const dynamic = recipe("traefik/gate.yml", { ":3000": `:${gate.port}`, ":8080": `:${app.port}`, "tool.": "app0." });
    const proxy = keep(await startTraefik({ dynamic, wrapper: ON_SERVER_CORE }));
    return new Load(proxy.port, requests).expect(200);
  }
  const loads = { "Traefik with Porch": await through(porch), "Traefik with the floor": await through(floor) };
  await compare(loads, [Object.keys(loads)]);
}

export async function scale(keep) {
  for (const [name, postgres] of [["SQLite"], ["PostgreSQL", keep(await startPostgres())]]) {
    async function gateWith(sessions, rules) {
      const porch = keep(await startPorch({ rules, postgres }));
      return new Load(porch.port, gateRequests(await seed(porch, sessions), { rules })).expect(200);
    }
    const loads = { [`${name}, large`]: await gateWith(100_000, 1000), [`${name}, small`]: await gateWith(100, 10) };
    await compare(loads, [Object.keys(loads)]);
  }
}
