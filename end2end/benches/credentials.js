// The gate with everything turned on, each other credential, and an app's whole sign-in.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Visitor } from "../support/http.js";
import { ROOT, freePort } from "../support/processes.js";
import { AUTHORIZATION, CLIENT, REDEMPTION, TO_FULL_APPS, makeAccessToken, makeGuest, makeToken, seedTokens, startFullPorch } from "./features.js";
import { Load, compare } from "./load.js";
import { PEOPLE, gateRequests, pinned, range, signInEveryone, startFloor, startPorch } from "./servers.js";

/** No made-up value is sent twice within a round. */
const MADE_UP = 200_000;

async function inTurn(items, make) {
  const made = [];
  for (const [n, item] of items.entries()) made.push(await make(item, n));
  return made;
}

export async function credentials(keep) {
  const [floor, porch] = [keep(await startFloor()), keep(await startFullPorch())];
  const [cookies, appOf] = [await signInEveryone(porch.loginUrl), (n) => `app${n % 10}.site.localhost`];
  const accessTokens = await inTurn(cookies, (cookie) => makeAccessToken(porch, cookie));
  const measured = {
    "gate, everything on": gateRequests(cookies, TO_FULL_APPS),
    "gate, by token": gateRequests(await inTurn(PEOPLE, ({ email }, n) => makeToken(porch, email, appOf(n)))),
    "gate, by guest link": gateRequests(await inTurn(PEOPLE, (_, n) => makeGuest(porch, appOf(n)))),
    UserInfo: accessTokens.map((authorization) => ({ path: "/oidc/userinfo", headers: { authorization } })),
  };
  const [loads, ratios] = [{}, []];
  for (const [name, requests] of Object.entries(measured)) {
    loads[name] = await new Load(porch.port, requests).expect(200);
    loads[`floor of ${name}`] = await new Load(floor.port, requests.map((each) => ({ ...each, path: "/auth/verify" }))).expect(200);
    ratios.push([name, `floor of ${name}`]);
  }
  const madeUp = (start, bytes) => {
    const requests = gateRequests(range(MADE_UP, () => start + randomBytes(bytes).toString("base64url")));
    return new Load(porch.port, requests, { refusals: true }).expect(401);
  };
  loads["gate, by cookie"] = await new Load(porch.port, gateRequests(cookies)).expect(200);
  loads["made-up cookies"] = await madeUp("porch_session=", 16);
  loads["made-up tokens"] = await madeUp("Bearer porch_", 32);
  await compare(loads, [...ratios, ["made-up cookies", "gate, by cookie"], ["made-up tokens", "gate, by token"]]);
}

export async function signIns(keep) {
  const [porch, port] = [keep(await startFullPorch()), await freePort()];
  keep(await pinned(port, ["node", join(ROOT, "end2end/benches/oidc-peer.js"), `${port}`, JSON.stringify(CLIENT)], { env: { NODE_ENV: "production" } }));
  const peersCookies = await inTurn(PEOPLE, async () => {
    const visitor = new Visitor();
    await visitor.visit(`http://127.0.0.1:${port}/auth?${AUTHORIZATION}`, {}, /\/callback\?/);
    return visitor.cookieFor("http://127.0.0.1");
  });
  const load = (at, authorize, token, cookies) =>
    new Load(at, cookies.map((cookie) => ({ path: `${authorize}?${AUTHORIZATION}`, headers: { cookie } })), { token: [token, `${new URLSearchParams(REDEMPTION)}`] });
  const loads = {
    "sign-ins with Porch": load(porch.port, "/oidc/authorize", "/oidc/token", await signInEveryone(porch.loginUrl)),
    "sign-ins with oidc-provider": load(port, "/auth", "/token", peersCookies),
  };
  // Until Node has compiled its code, and each of Porch's sign-ins pushes an older one out.
  for (const each of Object.values(loads)) await each.complete(6000);
  await compare(loads, [Object.keys(loads)]);
}

export async function catalog(keep) {
  async function gateWith(size, tokens) {
    const porch = keep(await startPorch({ rules: 0 }));
    return new Load(porch.port, gateRequests(await seedTokens(porch, size, tokens), { rules: size })).expect(200);
  }
  const loads = { "1,000 apps": await gateWith(1000, 100_000), "10 apps": await gateWith(10, 100) };
  await compare(loads, [Object.keys(loads)]);
}
