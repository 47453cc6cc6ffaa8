// examples/flask, under real Flask.
import { createServer } from "node:http";
import { join } from "node:path";
import { forwardTo } from "../support/browser-app.js";
import { expect, oneSecond, test } from "../support/browser.js";
import { Visitor, request } from "../support/http.js";
import { ROOT, freePort, listen, startServer } from "../support/processes.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";

/** `notes` is the address of its one resource. */
async function startFlask(porchPort) {
  const port = await freePort();
  const env = { PORCH_INTERNAL_URL: `http://127.0.0.1:${porchPort}`, PYTHONDONTWRITEBYTECODE: "1" };
  const flask = await startServer(port, "flask", ["--app", join(ROOT, "examples/flask/app.py"), "run", "--port", `${port}`], { env });
  return { ...flask, notes: `http://notes.site.localhost:${port}/api/notes` };
}

const form = { text: "Buy milk" };

test("family reads, a superuser writes, and the rest get 401 or 403", async ({ site, keep }) => {
  const { notes } = await keep(startFlask(site.port));
  const [stranger, aunt, owner] = [await site.signIn(STRANGER), await site.signIn(AUNT), await site.signIn(OWNER)];
  const statuses = async (visitor) => [(await visitor.request(notes)).status, (await visitor.request(notes, { form })).status];
  expect(await statuses(new Visitor())).toEqual([401, 401]);
  expect(await statuses(stranger)).toEqual([403, 403]);
  expect(await statuses(await site.signIn({ ...AUNT, sub: "another" }))).toEqual([401, 401]);
  expect(await statuses(aunt)).toEqual([200, 403]);
  expect(await statuses(owner)).toEqual([200, 201]);

  const list = await aunt.request(notes);
  expect(list.json()).toEqual([{ ...form, by: OWNER.email }]);
  expect(list.headers["cache-control"]).toBe("no-store");

  const cookie = owner.cookieFor(notes);
  await owner.request(`${site.url}/auth/logout`, { method: "POST" });
  expect((await request(notes, { headers: { cookie } })).status).toBe(401);
});

test("a write from another origin's page is refused, even a sibling's", async ({ site, keep }) => {
  const { notes } = await keep(startFlask(site.port));
  const owner = await site.signIn(OWNER);
  const write = async (headers) => (await owner.request(notes, { form, headers })).status;
  for (const origin of ["http://media.site.localhost", "null"]) expect(await write({ origin })).toBe(403);
  for (const from of ["same-site", "cross-site"]) expect(await write({ "sec-fetch-site": from })).toBe(403);
  expect((await owner.request(notes)).json()).toEqual([]);

  expect(await write({ origin: new URL(notes).origin })).toBe(201);
  expect(await write({ "sec-fetch-site": "same-origin" })).toBe(201);
});

test("only Porch's own cookie is passed on", async ({ site, keep }) => {
  const passedOn = [];
  const tap = createServer(forwardTo(site.port)).on("request", ({ headers }) => passedOn.push(headers.cookie));
  const { notes } = await keep(startFlask((await keep(listen(tap))).port));
  const session = (await site.signIn(AUNT)).cookieFor(notes);

  const answer = await request(notes, { headers: { cookie: `session=flasks-own; ${session}; not_porch_session=1` } });
  expect(answer.status).toBe(200);
  expect(passedOn).toEqual([/porch_session=[^;]+/.exec(session)[0]]);
});

test("any answer but Porch's own 200 or 401 is a 503, and so is none", async ({ keep }) => {
  const superuser = JSON.stringify({ user: { ...OWNER, role: "superuser" } });
  const answers = [[503, superuser], [302, superuser], [200, "<h1>Welcome to nginx</h1>"], [200, `{"user": null}`], [200, `{"user": {"role": "king"}}`]];
  let answer;
  const impostor = await keep(listen(createServer((_, response) => response.writeHead(answer[0], { location: "/" }).end(answer[1]))));
  const { notes } = await keep(startFlask(impostor.port));
  const status = async () => (await request(notes, { headers: { cookie: "porch_session=any" } })).status;

  for (answer of answers) expect(await status(), answer.join(" ")).toBe(503);
  await impostor.stop();
  expect(await status()).toBe(503);
});

test("require_app follows the app's rule, and an unknown app opens nothing", async ({ site, keep }) => {
  const recipes = (await keep(startFlask(site.port))).notes.replace(/notes$/, "recipes");
  const [stranger, aunt] = [await site.signIn(STRANGER), await site.signIn(AUNT)];
  expect((await aunt.request(recipes)).status).toBe(503);

  await site.cli("apps", "add", "recipes", "--url", recipes);
  await site.cli("groups", "add", "bakers", STRANGER.email);
  await site.cli("apps", "allow", "recipes", "bakers");
  await oneSecond();
  expect((await stranger.request(recipes)).json().groups).toEqual(["bakers"]);
  expect([(await aunt.request(recipes)).status, (await request(recipes)).status]).toEqual([403, 401]);
});
