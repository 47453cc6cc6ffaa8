// `porch check --online`, and providers behind a private authority.
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { BINARY } from "../support/porch.js";
import { listen, run } from "../support/processes.js";
import { makeAuthority } from "../support/tls.js";
import { fails, succeeds, test } from "./sites.js";

const check = (site, env) => run(BINARY, ["check", "--online", "--config", site.config], { env });

test("a provider that works passes, and a wrong secret, a wrong issuer and silence are each named", async ({ newSite }) => {
  const site = await newSite({ stopped: true });
  expect(await succeeds(check(site))).toMatch(/providers\.test: it answers.*client\.$/);
  expect(await fails(check(site, { PORCH_PROVIDERS_TEST_CLIENT_SECRET: "wrong" }))).toContain("does not accept this site's client id and secret");
  expect(await fails(check(site, { PORCH_PROVIDERS_TEST_ISSUER: `${site.provider.issuer}/` }))).toContain("names another issuer");
  expect(await fails(check(site, { PORCH_PROVIDERS_TEST_ISSUER: `${site.provider.issuer}/realms/none` }))).toContain("discovery document is missing");

  await site.provider.stop();
  expect(await fails(check(site))).toContain("providers.test: the provider is unreachable");
  await succeeds(site.cli("check"));
});

test("a private authority is trusted through SSL_CERT_FILE; missing keys and claims are then reported", async ({ newSite, keep }) => {
  const folder = makeAuthority("IP:127.0.0.1");
  const [key, cert] = ["privkey.pem", "fullchain.pem"].map((name) => readFileSync(join(folder, name)));
  const documents = { "/keys": {} };
  const { port } = await keep(listen(createServer({ key, cert }, ({ url }, response) => response.end(JSON.stringify(documents[url])))));
  const issuer = `https://127.0.0.1:${port}`;
  const site = await newSite({ stopped: true });
  const usual = await (await fetch(`${site.provider.issuer}/.well-known/openid-configuration`)).text();
  documents["/.well-known/openid-configuration"] = { ...JSON.parse(usual.replaceAll(site.provider.issuer, issuer)), jwks_uri: `${issuer}/keys`, claims_supported: ["email"] };

  const env = { PORCH_PROVIDERS_TEST_ISSUER: issuer };
  expect(await fails(check(site, env))).toContain("its certificate is not one that this site trusts");
  env.SSL_CERT_FILE = join(folder, "ca.pem");
  expect(await fails(check(site, env))).toContain("it publishes no signing keys");
  documents["/keys"] = await (await fetch(`${site.provider.issuer}/jwks`)).json();
  expect(await succeeds(check(site, env))).toContain("Warning: it does not list the claim email_verified.");
});
