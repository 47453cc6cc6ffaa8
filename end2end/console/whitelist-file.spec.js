import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, oneSecond } from "../support/browser.js";
import { OWNER, STRANGER } from "../support/provider.js";
import { expectFlash, roleOf, rows, test } from "./console.js";

test.use({ siteOptions: { access: `whitelist_file = "family.csv"`, stopped: true } });

const listOf = (site) => join(site.folder, "family.csv");

async function save(site, content) {
  writeFileSync(listOf(site), content);
  await oneSecond();
}

test.beforeEach(async ({ site }) => {
  writeFileSync(listOf(site), `# Not yet: ${STRANGER.email}\n`);
  await site.start();
});

test("a change reaches a live session within a second, whether saved in place or by rename", async ({ site }) => {
  const visitor = await site.signIn(STRANGER);
  expect(await roleOf(site, visitor)).toBe("public");

  await save(site, Buffer.from(`Namn;E-post\r\nÅke Öberg;${STRANGER.email}\r\n`, "latin1"));
  expect(await roleOf(site, visitor)).toBe("whitelisted");

  writeFileSync(`${listOf(site)}.new`, `Name,Email,Notes\nBo,bo@example.net,${STRANGER.email}\n`);
  renameSync(`${listOf(site)}.new`, listOf(site));
  await oneSecond();
  expect(await roleOf(site, visitor)).toBe("public");
});

test("a bad or missing file leaves the last good list in force, and the console says why", async ({ site, visitAs }) => {
  const [visitor, newcomer] = [await site.signIn(STRANGER), await site.signIn({ email: "new@example.net" })];
  const roles = async () => [await roleOf(site, visitor), await roleOf(site, newcomer)];
  await save(site, STRANGER.email);
  await save(site, "new@example.net\nbo.example.net\n");
  expect(await roles()).toEqual(["whitelisted", "public"]);
  const owner = await visitAs(OWNER, "/admin");
  await expectFlash(owner, `line 2: "bo.example.net" is not an email address`);
  await expect(rows(owner, STRANGER.email)).toContainText("whitelisted from the whitelist file");

  rmSync(listOf(site));
  await site.server.stop();
  await site.start();
  expect(await roles()).toEqual(["whitelisted", "public"]);

  await save(site, "new@example.net\n");
  expect(await roles()).toEqual(["public", "whitelisted"]);
  await owner.reload();
  await expect(owner.locator(".flash")).toHaveCount(0);
});
