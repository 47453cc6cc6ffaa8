// The recipes behind a tunnel, and after a certificate's renewal.
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { request as sendTls } from "node:https";
import { join } from "node:path";
import { expect, test } from "../support/browser.js";
import { makeCertificate, recipe } from "../support/edge-programs.js";
import { GATES, useEdge } from "../support/edge.js";
import { request } from "../support/http.js";
import { listen, run } from "../support/processes.js";
import { AUNT } from "../support/provider.js";

/** As cloudflared does, it adds its visitor to X-Forwarded-For. The test says who that is. */
const startTunnel = (port) =>
  listen(
    createServer(({ url: path, headers: { visitor, ...headers } }, response) => {
      headers["x-forwarded-for"] = [headers["x-forwarded-for"], visitor].filter(Boolean).join(", ");
      const target = { host: "127.0.0.1", port, servername: headers.host.split(":")[0], rejectUnauthorized: false, agent: false };
      sendTls({ ...target, path, headers }, (answer) => answer.pipe(response.writeHead(answer.statusCode))).end();
    }),
  );

const UNCOMMENTED = Object.fromEntries(["forwardedHeaders", "set_real_ip_from", "trusted_proxies 127"].map((setting) => [`# ${setting}`, setting]));

for (const proxy of Object.keys(GATES)) {
  test.describe(`${proxy} behind a tunnel`, () => {
    const edge = useEdge(proxy, ({ config }) => appendFileSync(config, "\n[limits]\nsign_ins_per_minute = 1"), { changes: UNCOMMENTED });

    test("each visitor has a limit of their own, and cannot claim another's", async ({ keep }) => {
      const tunnel = await keep(startTunnel(edge.proxy.port));
      const start = async (headers) => (await request(`http://auth.site.localhost:${tunnel.port}/auth/login/test`, { headers })).status;
      expect(await start({ visitor: "192.0.2.1" })).toBe(302);
      expect(await start({ visitor: "192.0.2.2" })).toBe(302);
      expect(await start({ visitor: "192.0.2.1", "x-forwarded-for": "192.0.2.3" })).toBe(429);
    });

    test("a client still cannot choose the host whose rule applies", async () => {
      const aunt = await edge.signIn(AUNT);
      expect((await aunt.request(edge.tool, { headers: { "x-forwarded-host": new URL(edge.wiki).host } })).status).toBe(403);
    });
  });
}

test.describe("Traefik", () => {
  const edge = useEdge("Traefik");

  test("serves a renewed certificate once the hook has run", async () => {
    cpSync(makeCertificate(), edge.certificate, { recursive: true });
    const ca = readFileSync(join(edge.certificate, "fullchain.pem"));
    const verify = () => request(`${edge.site.url}/healthz`, { ca }).then(({ status }) => status, () => "the old certificate");
    expect(await verify()).toBe("the old certificate");

    expect(await run("sh", ["-c", recipe("traefik/after-renewal", { "/etc/traefik": edge.proxy.folder })])).toMatchObject({ code: 0 });
    await expect.poll(verify).toBe(200);
  });
});
