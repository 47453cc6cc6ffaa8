// An app's sign-in, across replicas and crashes.
import { DATABASES, at, behindSameAddress, logOut, succeeds, test } from "../operations/sites.js";
import { expect, oneSecond } from "../support/browser.js";
import { CALLBACK, claimsOf, publicClient, startInbox } from "../support/client.js";
import { AUNT } from "../support/provider.js";

const client = publicClient("photos");

const tablesFor = (inbox) => `[keys]
encryption_key = "${"k".repeat(32)}"
[log]
level = "trace"
[apps.photos]
url = "https://photos.example.net"
role = "whitelisted"
oidc = { public = true, redirect_uris = ["${CALLBACK}"], backchannel_logout_uri = "${inbox.url}" }`;

test("two PostgreSQL replicas serve one sign-in, spend a code once, and tell the app once", async ({ newSite, postgres, keep }) => {
  const inbox = await keep(startInbox());
  const options = { database: await postgres.newDatabase(), tables: tablesFor(inbox) };
  const first = await newSite(options);
  const second = await newSite({ ...options, ...behindSameAddress(first) });
  const [one, two, aunt] = [at(first, ""), at(second, ""), await first.signIn(AUNT)];

  const tokens = (await client.redeem(two, await client.code(one, aunt))).json();
  const retries = await Promise.all([one, two, one].map(async (origin) => (await client.refresh(origin, tokens)).json()));
  expect(new Set(retries.map(({ refresh_token }) => refresh_token.length && refresh_token)).size).toBe(1);
  for (const origin of [one, two]) expect((await client.userInfo(origin, retries[1])).json().email).toBe(AUNT.email);

  const code = await client.code(two, aunt);
  const raced = await Promise.all([one, two, one, two, one, two].map((origin) => client.redeem(origin, code)));
  expect(raced.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400, 400, 400]);

  await succeeds(second.cli("people", "block", AUNT.email));
  await oneSecond();
  for (const origin of [one, two]) expect([(await client.userInfo(origin, retries[1])).status, (await client.refresh(origin, retries[1])).status]).toEqual([401, 400]);
  await expect.poll(() => inbox.sids).toEqual([claimsOf(tokens.id_token).sid]);
  const secrets = [code, tokens.access_token, tokens.id_token, ...tokens.refresh_token.split(".")];
  expect(secrets.filter((secret) => (first.server.log() + second.server.log()).includes(secret))).toEqual([]);
});

for (const kind of DATABASES) {
  test(`on ${kind}, kill -9 after each step loses no code, token or logout`, async ({ newSite, newDatabase, keep }) => {
    const inbox = await keep(startInbox());
    const site = await newSite({ database: await newDatabase(kind), tables: tablesFor(inbox) });
    const aunt = await site.signIn(AUNT);
    const thenCrash = async (step) => {
      const result = await step;
      await site.server.stop("SIGKILL");
      await site.start();
      return result;
    };
    const code = await thenCrash(client.code(site.url, aunt));
    const first = (await thenCrash(client.redeem(site.url, code))).json();
    const second = (await thenCrash(client.refresh(site.url, first))).json();
    expect((await client.userInfo(site.url, second)).json().sub).toBe(claimsOf(first.id_token).sub);

    inbox.hangs = true;
    expect((await logOut(site, aunt)).status).toBe(200);
    await thenCrash(oneSecond());
    inbox.hangs = false;
    expect((await client.userInfo(site.url, second)).status).toBe(401);
    await expect.poll(() => inbox.sids).toEqual([claimsOf(first.id_token).sid]);
  });
}
