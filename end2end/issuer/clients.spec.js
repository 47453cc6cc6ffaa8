// Clients that others wrote, unmodified, in a browser.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as openid from "openid-client";
import { card, test } from "../console/console.js";
import { succeeds } from "../operations/sites.js";
import { answerProvider, button, expect, expectAccessible, heading, link, oneSecond } from "../support/browser.js";
import { startRecordingApp } from "../support/edge-app.js";
import { launch, recipe, startTraefik } from "../support/edge-programs.js";
import { fetchOnLoopback, request } from "../support/http.js";
import { startNames } from "../support/names.js";
import { startSite } from "../support/porch.js";
import { freePort, scratch } from "../support/processes.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { makeAuthority } from "../support/tls.js";

/** Adds an app for the family, and its client. Returns what `porch clients add` printed, and the secret. */
async function connect(site, id, url, ...flags) {
  await succeeds(site.cli("apps", "add", id, "--url", url, "--role", "whitelisted"));
  const printed = await succeeds(site.cli("clients", "add", id, ...flags));
  await oneSecond();
  return { printed, secret: printed.split("\n").at(-1) };
}

test("Apache's mod_auth_openidc signs in, is told of a logout, and asks for one", async ({ site, page, keep }) => {
  const [port, folder] = [await freePort(), scratch()];
  const url = `http://wiki.site.localhost:${port}`;
  const flags = ["--redirect-uri", `${url}/oidc`, "--post-logout-redirect-uri", `${url}/bye`];
  const { secret } = await connect(site, "wiki", url, ...flags, "--backchannel-logout-uri", `http://127.0.0.1:${port}/oidc?logout=backchannel`);
  const modules = ["mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc"];
  const settings = `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
    ServerName wiki.site.localhost
    Listen 127.0.0.1:${port}
    PidFile apache.pid
    ErrorLog error.log
    User nobody
    Group nogroup
    OIDCProviderMetadataURL ${site.url}/.well-known/openid-configuration
    OIDCClientID wiki
    OIDCClientSecret ${secret}
    OIDCRedirectURI /oidc
    OIDCCryptoPassphrase for-this-test
    OIDCScope "openid email profile"
    OIDCInfoHook userinfo
    <Location /oidc>
      AuthType openid-connect
      Require valid-user
    </Location>
    <Location /page>
      AuthType openid-connect
      Require valid-user
    </Location>`;
  const { env } = await keep(startNames());
  const apache = await launch(folder, { "apache.conf": settings }, port, ["apache2", "-X", "-d", folder, "-f", "apache.conf"], env);
  await keep({ stop: () => apache.stop("SIGKILL") });
  const who = async () => {
    const answer = await request(`${url}/oidc?info=json`, { headers: { cookie: (await page.context().cookies(url)).map(({ name, value }) => `${name}=${value}`).join("; ") } });
    return answer.status === 200 ? answer.json().userinfo.email : "nobody";
  };
  const signIn = async () => {
    await page.goto(`${url}/page`);
    await answerProvider(page, AUNT);
    await page.waitForURL(`${url}/page`);
    expect(await who()).toBe(AUNT.email);
  };

  await signIn();
  await succeeds(site.cli("sessions", "revoke", AUNT.email));
  await expect.poll(who).toBe("nobody");

  await signIn();
  await page.goto(`${url}/oidc?${new URLSearchParams({ logout: `${url}/bye` })}`);
  expect(page.url()).toBe(`${url}/bye`);
  expect((await page.goto(`${site.url}/auth/me`)).status()).toBe(401);
});

test("openid-client signs a phone app in after one tap, refreshes, and is disconnected", async ({ site, newPage }) => {
  const redirect_uri = "app.immich:///oauth-callback";
  await connect(site, "photos", "http://photos.site.localhost", "--preset", "immich", "--public");
  const options = { [openid.customFetch]: fetchOnLoopback, execute: [openid.allowInsecureRequests, openid.enableNonRepudiationChecks] };
  const config = await openid.discovery(new URL(site.url), "photos", undefined, openid.None(), options);
  const [pkceCodeVerifier, state] = [openid.randomPKCECodeVerifier(), openid.randomState()];
  const pkce = { code_challenge: await openid.calculatePKCECodeChallenge(pkceCodeVerifier), code_challenge_method: "S256" };

  const phone = await newPage({ viewport: { width: 320, height: 640 } });
  await phone.goto(openid.buildAuthorizationUrl(config, { redirect_uri, scope: "openid email profile offline_access", state, ...pkce }).href);
  await answerProvider(phone, AUNT);
  await expect(heading(phone)).toHaveText("Open photos");
  await expectAccessible(phone);
  const [leaving] = await Promise.all([phone.waitForRequest((request) => request.url().startsWith(redirect_uri)), button(phone, "Continue").click({ noWaitAfter: true })]);
  const first = await openid.authorizationCodeGrant(config, new URL(leaving.url()), { pkceCodeVerifier, expectedState: state });
  expect(first.claims()).toMatchObject({ email: AUNT.email, name: AUNT.name, immich_role: "user" });

  await succeeds(site.cli("keys", "rotate"));
  await oneSecond();
  // A client that starts now fetches the new keys. One that is running does so within its own minute.
  const later = await openid.discovery(new URL(site.url), "photos", undefined, openid.None(), options);
  const second = await openid.refreshTokenGrant(later, first.refresh_token);
  expect(await openid.fetchUserInfo(later, second.access_token, first.claims().sub)).toMatchObject({ email: AUNT.email });

  const account = await phone.context().newPage();
  await account.goto(`${site.url}/account`);
  await expectAccessible(account);
  await button(card(account, "Connected apps"), "Disconnect").click();
  await expect(account.getByText("Disconnected.")).toBeVisible();
  await expect(openid.refreshTokenGrant(later, second.refresh_token)).rejects.toMatchObject({ error: "invalid_grant" });
});

test("django-allauth, with the lines for Paperless-ngx: ask, approve, enter, and be shut out by the back channel", async ({ site, page, owner, keep }) => {
  const port = await freePort();
  const url = `http://papers.site.localhost:${port}`;
  const logout = `http://127.0.0.1:${port}/accounts/oidc/porch/logout/backchannel/`;
  const { printed, secret } = await connect(site, "papers", url, "--preset", "paperless", "--backchannel-logout-uri", logout);
  const variables = Object.fromEntries([...printed.replace("THE-SECRET", secret).matchAll(/^(PAPERLESS\w+)=(.*)$/gm)].map((match) => match.slice(1)));
  const { env } = await keep(startNames());
  await keep(launch(scratch(), {}, port, ["python3", fileURLToPath(new URL("django_app.py", import.meta.url)), `127.0.0.1:${port}`], { ...env, ...variables }));

  await page.goto(`${url}/accounts/oidc/porch/login/`);
  await button(page, "Continue").click();
  await answerProvider(page, STRANGER);
  await link(page, "Ask for access").click();
  await button(page, "Send request").click();
  await expect(page.getByRole("heading", { name: "You have asked for access to papers" })).toBeVisible();
  await owner.reload();
  await button(owner, "Approve for papers only").click();
  await expect(owner.locator(".flash")).toContainText("Approved");
  await link(page, "Try the page again").click();
  await expect(page.locator("body")).toHaveText(/^stranger-[0-9a-f]{6} stranger@example.net$/);

  await succeeds(site.cli("apps", "disallow", "papers", STRANGER.email));
  await expect.poll(async () => (await page.reload()).text()).toBe("nobody");
});

test("oauth2-proxy behind Traefik shares the domain's one sign-in, and follows a logout", async ({ newPage, keep }) => {
  const [port, chainPort, certificate] = [await freePort(), await freePort(), makeAuthority("DNS:*.site.localhost")];
  const [auth, tool] = ["auth", "tool"].map((name) => `https://${name}.site.localhost:${port}`);
  const [site, app, folder] = [await keep(startSite({ publicUrl: auth, tables: `[groups]\nadmins = ["${OWNER.email}"]` })), await keep(startRecordingApp()), scratch()];
  const { secret } = await connect(site, "tool", tool, "--redirect-uri", `${tool}/oauth2/callback`);
  const addresses = { ":3000": `:${site.port}`, ":4180": `:${chainPort}`, ":8080": `:${app.port}` };
  const { env } = await keep(startNames());
  const traefik = await startTraefik({ port, certificate, dynamic: recipe("traefik/oauth2-proxy.yml", addresses) });
  await keep({ stop: () => traefik.stop("SIGKILL") });
  const values = { ...addresses, "https://tool.example.net": tool, "https://auth.example.net": auth, "/etc/oauth2-proxy": folder, '"1m"': '"1s"' };
  const files = Object.fromEntries(["oauth2-proxy.cfg", "alpha.yml"].map((name) => [name, recipe(`oauth2-proxy-via-porch/${name}`, values)]));
  const command = ["oauth2-proxy", "--config", "oauth2-proxy.cfg", "--alpha-config", "alpha.yml"];
  await keep(launch(folder, { ...files, "client-secret": secret, "cookie-secret": "c".repeat(32) }, chainPort, command, { ...env, SSL_CERT_FILE: join(certificate, "ca.pem") }));

  const page = await newPage({ ignoreHTTPSErrors: true });
  await page.goto(`${auth}/auth/login`);
  await answerProvider(page, OWNER);
  await page.waitForURL(`${auth}/`);
  await page.goto(`${tool}/report?year=2026`);
  expect(page.url()).toBe(`${tool}/report?year=2026`);
  expect(app.seen.at(-1).headers).toMatchObject({ "x-auth-email": [OWNER.email], "x-auth-groups": ["admins"] });
  expect(app.seen.at(-1).headers.cookie.join()).not.toContain("porch");

  await page.goto(`${auth}/oidc/logout`);
  await button(page, "Sign out").click();
  await expect(heading(page)).toHaveText("You are signed out");
  await expect.poll(async () => new URL((await page.goto(tool)).url()).hostname).toBe("127.0.0.1");
});

test("the demo's Recipes app signs in through Porch, and closes at a logout", async ({ demo, page }) => {
  await page.goto(`${demo.url()}/auth/login`);
  await answerProvider(page, AUNT);
  await page.getByRole("link", { name: "Recipes" }).click();
  await expect(heading(page)).toHaveText("Recipes for Sample Aunt");
  await expectAccessible(page);
  await page.goto(`${demo.url()}/oidc/logout`);
  await button(page, "Sign out").click();
  await expect(heading(page)).toHaveText("You are signed out");
  await page.goto(demo.url("recipes.site.localhost"));
  await expect(heading(page)).toHaveText("Choose a sample account");
});
