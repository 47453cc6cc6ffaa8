import { expect } from "@playwright/test";
import { rawConnection } from "../support/faults.js";
import { BINARY } from "../support/porch.js";
import { start, until } from "../support/processes.js";
import { AUNT, OWNER } from "../support/provider.js";
import { DATABASES, NO_SIGN_IN_LIMIT, at, holding, list, logOut, setRole, standing, test } from "./sites.js";

const KILLS = 50;
/** More than any round needs: it ends a loop whose turn never comes. */
const MAX_TRIES = 200;

/** Four kinds of change. Each notes what it was promised, and throws if it was promised nothing. */
function changes(site, owner, promised, commands) {
  let people = 0;
  const someone = () => `person-${++people}@example.net`;
  const newSession = async () => holding((await site.signIn({ email: someone() })).cookieFor(site.url));
  return [
    async () => promised.sessions.set(await newSession(), "public"),
    async () => {
      const visitor = await newSession();
      expect((await logOut(site, visitor)).status).toBe(200);
      promised.sessions.set(visitor, 401);
    },
    async () => {
      const email = someone();
      expect((await setRole(site, owner, email, "whitelisted")).status).toBe(303);
      promised.roles.set(email, "whitelisted");
    },
    async () => {
      const email = someone();
      const command = start(BINARY, ["people", "set", email, "superuser", "--config", site.config]);
      commands.push(command);
      await command.exited;
      expect(command.log()).toContain(`${email} is superuser.`);
      promised.roles.set(email, "superuser");
    },
  ];
}

for (const kind of DATABASES) {
  test(`on ${kind}, every acknowledged change stands after ${KILLS} times kill -9`, async ({ newSite, newDatabase }) => {
    test.setTimeout(400_000);
    const site = await newSite({ database: await newDatabase(kind), tables: NO_SIGN_IN_LIMIT });
    const [owner, promised, commands] = [await site.signIn(OWNER), { sessions: new Map(), roles: new Map() }, []];
    const kinds = changes(site, owner, promised, commands);

    for (let round = 0; round < KILLS; round++) {
      // The kill comes the moment that one kind is acknowledged, with the others under way.
      let killed;
      const repeat = async (change) => {
        for (let tries = 0; tries < MAX_TRIES && !killed; tries++) {
          await change().catch((error) => killed ?? Promise.reject(error));
          if (change === kinds[round % kinds.length]) killed = [site.server, ...commands.splice(0)].map(({ stop }) => stop("SIGKILL"));
        }
      };
      await Promise.all(kinds.map(repeat));
      expect(await killed[0]).toBe("SIGKILL");
      await site.start();
    }

    expect(promised.sessions.size + promised.roles.size).toBeGreaterThanOrEqual(KILLS);
    for (const [visitor, expected] of promised.sessions) expect(await standing(site, visitor)).toBe(expected);
    const roles = new Map((await list(site, "people", "list")).map(({ email, role }) => [email, role]));
    const audit = (await owner.request(at(site, "/api/admin/audit.csv?kind=role_changed"))).text;
    expect([...promised.roles].filter(([email, role]) => roles.get(email) !== role || !audit.includes(`"${email}"`))).toEqual([]);
  });
}

test("SIGTERM refuses new connections, answers the request under way, and exits with 0", async ({ newSite }) => {
  const site = await newSite();
  const cookie = (await site.signIn(AUNT)).cookieFor(site.url);
  const [idle, busy] = [await rawConnection(site.port), await rawConnection(site.port)];
  idle.socket.write("GET /healthz HTTP/1.1\r\nhost: localhost\r\n\r\n");
  busy.socket.write(`POST /auth/logout HTTP/1.1\r\nhost: localhost\r\ncookie: ${cookie}\r\nexpect: 100-continue\r\ncontent-length: 2\r\n\r\n`);
  await until("both to be heard", () => idle.received().includes("200 OK") && busy.received().includes("100 Continue"));

  const exited = site.server.stop("SIGTERM");
  await idle.closed;
  await until("the port to close", () => rawConnection(site.port).then(({ socket }) => !socket.destroy(), (error) => error.code === "ECONNREFUSED"));
  busy.socket.write("{}");
  expect(await busy.closed).toContain("200 OK");
  expect(await exited).toBe(0);
  expect(site.server.log()).not.toContain("unanswered");

  await site.start();
  expect(await standing(site, holding(cookie))).toBe(401);
});
