// A proxy that is set up wrongly gets a refusal, and the log says what to mend.
import { expect, test } from "@playwright/test";
import { startSite } from "../support/porch.js";
import { OWNER } from "../support/provider.js";

const GOOD = { "x-forwarded-method": "GET", "x-forwarded-proto": "http", "x-forwarded-host": "tool.site.localhost", "x-forwarded-uri": "/" };

let site, owner;
test.beforeAll(async () => {
  site = await startSite({ top: 'trusted_proxies = ["127.0.0.1"]', tables: '[[gate]]\nhost = "tool.site.localhost"' });
  owner = await site.signIn(OWNER);
  expect((await owner.request(`${site.url}/auth/verify`, { headers: GOOD })).status).toBe(200);
});
test.afterAll(() => site.stop());

async function expectRefusal(options, advice) {
  const { status, text } = await owner.request(`${site.url}/auth/verify`, options);
  expect({ status, text }).toEqual({ status: 403, text: expect.stringContaining("This address is closed") });
  await expect.poll(site.server.log).toContain(advice);
}

for (const [name, value] of Object.entries(GOOD)) {
  test(`${name} must come exactly once`, async () => {
    const others = Object.fromEntries(Object.entries(GOOD).filter(([other]) => other !== name));
    await expectRefusal({ headers: others }, `${name} is missing: make the proxy set it`);
    await expectRefusal({ headers: { ...others, [name]: [value, value] } }, `${name} is repeated or malformed: make the proxy overwrite it`);
  });
}

test("forwarded headers count only from a trusted proxy", () =>
  expectRefusal({ headers: GOOD, localAddress: "127.0.0.2" }, "127.0.0.2 is not a trusted proxy: if it is yours, add it to trusted_proxies"));

test("a host with no rule is refused", () =>
  expectRefusal({ headers: { ...GOOD, "x-forwarded-host": "new.site.localhost" } }, 'add [[gate]] with host = "new.site.localhost"'));
