// scripts/verify-install runs this too, on each binary that it installs.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { answerProvider, badge, collectErrors, expect, expectSignedIn, expectSignedOut, open, signIn, signOut, test } from "../support/browser.js";
import { BINARY, startDemo } from "../support/porch.js";
import { scratch } from "../support/processes.js";
import { OWNER } from "../support/provider.js";

const WAYS = {
  async popup(page, address) {
    await signIn(await open(page, address), OWNER);
  },
  /** For a build without the wasm32 target. */
  async "full-page"(page, address) {
    const front = await page.goto(address);
    expect(await front.text()).not.toContain(".wasm");
    await badge(page).click();
    await answerProvider(page, OWNER);
  },
};
const way = process.env.EXPECTED_SIGN_IN ?? "popup";

test(`the binary, alone in a folder, runs the demo through a ${way} sign-in`, async ({ page, keep }) => {
  const folder = scratch();
  const binary = join(folder, "porch");
  copyFileSync(BINARY, binary);
  const demo = await keep(startDemo({ binary, folder }));
  const errors = collectErrors(page);

  await WAYS[way](page, demo.url());
  await expectSignedIn(page, OWNER);
  await signOut(page);
  await expectSignedOut(page);
  expect(errors).toEqual([]);
});
