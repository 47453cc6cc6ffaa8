// scripts/verify-install runs this too, on each binary that it installs.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { answerProvider, badge, collectErrors, expect, expectSignedIn, expectSignedOut, open, signIn, signOut, test } from "../support/browser.js";
import { BINARY, startDemo } from "../support/porch.js";
import { freePort, scratch, startServer } from "../support/processes.js";
import { OWNER } from "../support/provider.js";

const BUILD_TIME = 30 * 60_000;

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

/** The binary alone in a folder, or the script that `SERVE_BY` names in a fresh clone. */
async function startInstalled() {
  const folder = scratch();
  if (!process.env.FRESH_CLONE) {
    copyFileSync(BINARY, join(folder, "porch"));
    return startDemo({ binary: join(folder, "porch"), folder });
  }
  test.setTimeout(BUILD_TIME);
  const port = await freePort();
  const env = { LEPTOS_SITE_ADDR: `127.0.0.1:${port}`, PORCH_LISTEN: `127.0.0.1:${port}`, XDG_STATE_HOME: folder };
  const serving = await startServer(port, process.env.SERVE_BY, [], { cwd: process.env.FRESH_CLONE, env, startTimeout: BUILD_TIME });
  return { url: () => `http://localhost:${port}`, stop: () => serving.stop("SIGINT") };
}

test(`an installed copy runs the demo through a ${way} sign-in`, async ({ page, keep }) => {
  const demo = await keep(startInstalled());
  const errors = collectErrors(page);

  await WAYS[way](page, demo.url());
  await expectSignedIn(page, OWNER);
  await signOut(page);
  await expectSignedOut(page);
  expect(errors).toEqual([]);
});
