// A site with everything turned on, and each kind of credential for it.
import { createHash } from "node:crypto";
import { cookieSetBy, forwarded } from "../support/gate.js";
import { request } from "../support/http.js";
import { ON_SERVER_CORE } from "./load.js";
import { PEOPLE, range, startPorch } from "./servers.js";

const VERIFIER = "v".repeat(43);
export const CLIENT = { client_id: "photos", client_secret: "s".repeat(43), redirect_uri: "https://photos.example.net/callback" };
const sha256 = (text) => createHash("sha256").update(text).digest("base64url");

/** An app's request for a code, and its form for the token endpoint, but for the code. */
export const AUTHORIZATION = new URLSearchParams({
  ...{ client_id: CLIENT.client_id, redirect_uri: CLIENT.redirect_uri, response_type: "code", scope: "openid email profile" },
  ...{ state: "state", nonce: "nonce", code_challenge: sha256(VERIFIER), code_challenge_method: "S256" },
});
export const REDEMPTION = { ...CLIENT, grant_type: "authorization_code", code_verifier: VERIFIER };

/** Every person is in two groups, and the ten `full` apps let nobody in but through one. */
const paths = range(20, (n) => `{ prefix = "/area${n}/items", ${n % 4 === 3 ? "open = true" : 'groups = ["family"]'} }`);
const members = (people) => JSON.stringify(people.map(({ email }) => email));
const TABLES = `[passkeys]
enabled = true
[limits]
sign_ins_per_minute = 1000
[keys]
encryption_key = "${"k".repeat(32)}"
[groups]
family = ${members(PEOPLE)}
${range(10, (group) => `branch${group} = ${members(PEOPLE.filter((_, n) => n % 10 === group))}`).join("\n")}
[apps]
${range(10, (n) => `full${n} = { url = "http://full${n}.site.localhost", gate = true, jwt = true, groups = ["family"], paths = [${paths}] }`).join("\n")}
photos = { url = "https://photos.example.net", role = "whitelisted", oidc = { client_secret = "${CLIENT.client_secret}", redirect_uris = ["${CLIENT.redirect_uri}"] } }`;

export const startFullPorch = () => startPorch({ tables: TABLES });

/** Addresses under each of those path rules, and under none. */
export const TO_FULL_APPS = { name: "full", uri: (n) => `/area${n % 21}/items/${n}/cover.jpg?size=2` };

export async function secretFrom(site, ...command) {
  const { code, stdout, stderr } = await site.cli(...command);
  if (code !== 0) throw new Error(stderr);
  return stdout.trim().split("\n").at(-1);
}

export const makeToken = async (site, email, app) => `Bearer ${await secretFrom(site, "tokens", "create", email, "--app", app, "--name", "wrk")}`;

/** The cookie that opening a new guest link leaves. */
export async function makeGuest(site, app) {
  const link = await secretFrom(site, "guests", "create", "--app", app);
  return cookieSetBy(await request(`${site.url}/auth/verify`, { headers: forwarded(link) }));
}

export async function makeAccessToken(site, cookie) {
  const { headers } = await request(`${site.url}/oidc/authorize?${AUTHORIZATION}`, { headers: { cookie } });
  const code = new URL(headers.location).searchParams.get("code");
  return `Bearer ${(await request(`${site.url}/oidc/token`, { form: { ...REDEMPTION, code } })).json().access_token}`;
}

/** As many apps, groups and people as `size`, written straight into the database with `count` tokens. */
export async function seedTokens(site, size, count) {
  const [now, never] = [Date.now(), "9223372036854775807"];
  const insert = (into, length, row) => range(length, (n) => `INSERT INTO ${into} VALUES (${row(n)});`).join("\n");
  const tokens = range(count, (n) => `porch_${sha256(`${n}`)}`);
  await site.server.stop();
  await site.sql(`BEGIN;
    ${insert("people (id, mailbox, email, name, folded_name, granted)", size, (n) => `${1e6 + n},'p${n}@example.net','p${n}@example.net','Person ${n}','person ${n}','public'`)}
    ${insert("apps (name, url, title, about, role, gate)", size, (n) => `'app${n}','http://app${n}.site.localhost/','App ${n}','','superuser',1`)}
    ${insert("named_groups (name)", size, (n) => `'group${n}'`)}
    ${insert("memberships (group_name, person_id, ends_at)", size, (n) => `'group${n}',${1e6 + n},${never}`)}
    ${insert("group_grants (app, group_name, ends_at)", size, (n) => `'app${n}','group${n}',${never}`)}
    ${insert("passes (hash, kind, app, person_id, name, path, can_write, created_at, ends_at)", count, (n) => `'${sha256(tokens[n])}','token','app${n % size}',${1e6 + (n % size)},'wrk','/',0,${now},${never}`)}
    COMMIT;`);
  await site.start({ wrapper: ON_SERVER_CORE });
  return tokens.map((token) => `Bearer ${token}`);
}
