// `porch doctor`, on the recipes as they are and broken on purpose.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { GATES, pasting, useEdge } from "../support/edge.js";
import { BINARY } from "../support/porch.js";
import { run } from "../support/processes.js";
import { releasedFiles } from "../support/released.js";
import { makeAuthority } from "../support/tls.js";

const tables = (port) => `[apps.diary]\nurl = "https://diary.other.localhost:${port}"\ngate = true`;

/** `edit` changes each file of the recipe, and `top` is more of porch.toml. */
function scenario(proxy, title, { edit = (text) => text, top = "", days = 60 }, expected) {
  test.describe(proxy, () => {
    const printed = [];
    async function prepare(site) {
      writeFileSync(site.config, `${top}\n${readFileSync(site.config, "utf8").replace("unrouted.site", "*.lab.site")}`);
      printed.push((await site.cli("apps", "lines", "diary")).stdout);
    }
    const read = (path, deployed) => edit(pasting(proxy, printed)(path, deployed), path);
    const edge = useEdge(proxy, prepare, { tables, read, certificate: () => makeAuthority("DNS:*.site.localhost,DNS:*.other.localhost", days) });

    test(title, async () => {
      const env = { SSL_CERT_FILE: join(edge.certificate, "ca.pem") };
      const { code, stdout } = await run(BINARY, ["doctor", "--config", edge.site.config], { env });
      const problems = stdout.split("\n").filter((line) => line.startsWith("PROBLEM"));
      expect(problems, stdout).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
      expect(code).toBe(expected.length ? 1 : 0);
      expect(stdout).toContain("untried *.lab.site.localhost");
      expect(edge.site.server.log()).not.toContain("/auth/login");
    });
  });
}

const replacing = (from, to) => ({ edit: (text) => text.replace(from, to) });
const forEachApp = (pattern) => ["tool", "wiki", "diary"].map((name) => new RegExp(`//${name}.*${pattern}`));

const UNGATED = {
  Traefik: replacing(/ *middlewares:\s+(\[ ?porch-gate ?\]|- porch-gate)\n/, ""),
  nginx: replacing("include snippets/porch-gate.conf;", ""),
  Caddy: replacing("import gated 127.0.0.1:8080", "reverse_proxy 127.0.0.1:8080"),
};

for (const proxy of Object.keys(GATES)) {
  scenario(proxy, "the recipe is found sound", {}, []);
  scenario(proxy, "an app that is served without the gate is found", UNGATED[proxy], [/tool.*answers without sign-in, with 200.*porch apps lines/]);
}

scenario("Traefik", "a gate that cannot be reached is found", replacing("3000/auth/verify", "1/auth/verify"), forEachApp("refuses everyone, with 500"));
scenario("Caddy", "an untrusted proxy is found", { top: 'trusted_proxies = ["192.0.2.1"]' }, Array(4).fill(/not trusted.*trusted_proxies/));
scenario("nginx", "a missing header is found", replacing(/proxy_set_header X-Forwarded-Uri.*/, ""), forEachApp("X-Forwarded header is missing"));
scenario("nginx", "a recipe from before other domains is found", { edit: (text, path) => (path.endsWith("porch-gate.conf") ? `${releasedFiles("deploy")[path]}set $porch_groups ""; set $porch_jwt "";` : text) }, [/diary.*no location for \/\.porch\//]);
scenario("Caddy", "a certificate near its end is found", { days: 3 }, Array(4).fill(/certificate ends on/));

scenario("Caddy", "a redirect loop is found", replacing("import gated 127.0.0.1:8081", "redir https://{hostport}{uri}"), [/wiki.*redirects in a loop/]);
scenario("Caddy", "a gate before Porch itself is found", replacing(/^auth\.example\.net \{[^]*?\n\}/m, "auth.example.net {\n\timport gated 127.0.0.1:3000\n}"), [
  /auth.*own host is behind the gate/,
  /diary.*refuses everyone/,
]);
