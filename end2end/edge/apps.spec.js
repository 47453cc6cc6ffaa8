// An app that the command line adds, behind the lines that it prints, and behind the first release's recipes.
import { expect, test } from "@playwright/test";
import { GATES, pasting, useEdge } from "../support/edge.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { releasedFiles } from "../support/released.js";

const RELEASED = releasedFiles("deploy");

for (const proxy of Object.keys(GATES)) {
  test.describe(`${proxy}, with pasted lines`, () => {
    const printed = [];
    async function prepare(site) {
      printed.push((await site.cli("apps", "add", "tree", "--url", "https://tree.site.localhost", "--gate")).stdout);
      for (const group of ["cousins", "choir"]) await site.cli("groups", "add", group, STRANGER.email);
      await site.cli("apps", "allow", "tree", "cousins");
    }
    const edge = useEdge(proxy, prepare, { read: pasting(proxy, printed) });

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
      for (const name of ["x-auth-groups", "x-auth-jwt"]) {
        for (const connection of ["close", `close, ${name}`]) await owner.request(edge.tool, { headers: { [name]: "forged", connection } });
      }
      expect(edge.app.seen[0].headers).toMatchObject({ "x-auth-role": ["superuser"], "x-auth-user": [OWNER.email] });
      expect(JSON.stringify(edge.app.seen)).not.toMatch(/forged|porch_/);
    });

    test("it takes a token, and a guest link unless it is nginx's, and the link never reaches the app", async () => {
      const last = async (...args) => (await edge.site.cli(...args, "--app", "tool.site.localhost")).stdout.trim().split("\n").at(-1);
      const [token, link] = [await last("tokens", "create", OWNER.email, "--name", "script"), await last("guests", "create")];
      expect((await edge.visitor().request(edge.tool, { headers: { "x-porch-token": token } })).status).toBe(200);
      expect((await edge.visitor().visit(link)).status).toBe(proxy === "nginx" ? 403 : 200);
      expect(JSON.stringify(edge.app.seen)).not.toContain(link.split("/").at(-1));
    });
  });
}
