// An app that the command line adds, behind the lines that it prints, and behind the first release's recipes.
import { expect, test } from "@playwright/test";
import { parse, stringify } from "yaml";
import { GATES, useEdge } from "../support/edge.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { releasedFiles } from "../support/released.js";

const RELEASED = releasedFiles("deploy");

/** For each proxy, the file that the lines join, and how. */
const PASTE = {
  Traefik: ["traefik/gate.yml", (file, lines) => {
    const [{ http }, { http: more }] = [parse(file), parse(lines)];
    return stringify({ http: { ...http, routers: { ...http.routers, ...more.routers }, services: { ...http.services, ...more.services } } });
  }],
  nginx: ["nginx/porch.conf", (file, lines) => file + lines],
  Caddy: ["caddy/Caddyfile", (file, lines) => file + lines],
};

for (const proxy of Object.keys(GATES)) {
  test.describe(`${proxy}, with pasted lines`, () => {
    const [into, paste] = PASTE[proxy];
    let lines;
    async function prepare(site) {
      const { stdout } = await site.cli("apps", "add", "tree", "--url", "https://tree.site.localhost", "--gate");
      lines = stdout.split(/^# /m).find((part) => part.startsWith(`For ${proxy}`)).replace(/.*/, "");
      for (const group of ["cousins", "choir"]) await site.cli("groups", "add", group, STRANGER.email);
      await site.cli("apps", "allow", "tree", "cousins");
    }
    const edge = useEdge(proxy, prepare, { read: (path, deployed) => (path === into ? paste(deployed(path), lines) : deployed(path)) });

    test("the app opens for its group alone, and is told of their groups", async () => {
      const tree = edge.tool.replace("tool", "tree");
      const visitors = [edge.visitor(), await edge.signIn(AUNT), await edge.signIn(STRANGER)];
      const statuses = [];
      for (const visitor of visitors) statuses.push((await visitor.request(tree, { headers: { connection: "close, x-auth-groups" } })).status);
      expect(statuses).toEqual([401, 403, 200]);
      expect(edge.app.seen).toMatchObject([{ headers: { "x-auth-groups": ["choir,cousins"] } }]);
    });
  });

  test.describe(`${proxy}, with the released recipe`, () => {
    const edge = useEdge(proxy, undefined, { read: (path) => RELEASED[path] });

    test("it works as it did, and passes on no header that it does not know to replace", async () => {
      const owner = await edge.signIn(OWNER);
      expect((await edge.visitor().request(edge.tool)).status).toBe(401);
      expect((await owner.request(edge.tool, { headers: { "x-auth-role": "forged" } })).status).toBe(200);
      for (const connection of ["close", "close, x-auth-groups"]) await owner.request(edge.tool, { headers: { "x-auth-groups": "forged", connection } });
      expect(edge.app.seen[0].headers).toMatchObject({ "x-auth-role": ["superuser"], "x-auth-user": [OWNER.email] });
      expect(JSON.stringify(edge.app.seen)).not.toMatch(/forged|porch_/);
    });
  });
}
