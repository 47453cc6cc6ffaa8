// cargo-leptos, as someone who develops Porch runs it. Each test builds this checkout.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { collectErrors, expect, expectSignedIn, open, signIn, test } from "../support/browser.js";
import { ROOT, freePort, run, scratch, startServer } from "../support/processes.js";
import { OWNER } from "../support/provider.js";

const BUILD_TIME = 30 * 60_000;
test.setTimeout(BUILD_TIME);

/** The checkout, free ports, and none of the variables that this test run has set. */
async function surroundings() {
  const port = await freePort();
  const ours = Object.keys(process.env).filter((name) => /^(PORCH_(BUNDLE|BINARY)|PW_|PLAYWRIGHT_TEST|TEST_(WORKER|PARALLEL)_INDEX)/.test(name));
  const env = {
    ...Object.fromEntries(ours.map((name) => [name, undefined])),
    LEPTOS_SITE_ADDR: `127.0.0.1:${port}`,
    LEPTOS_RELOAD_PORT: `${await freePort()}`,
    XDG_STATE_HOME: scratch(),
  };
  return { port, options: { cwd: ROOT, env, startTimeout: BUILD_TIME } };
}

async function startCargoLeptos(command) {
  const { port, options } = await surroundings();
  const program = await startServer(port, "cargo", ["leptos", command], options);
  return { url: `http://localhost:${port}`, log: program.log, stop: () => program.stop("SIGINT") };
}

test("cargo leptos serve runs the demo, styled and hydrated, through a popup sign-in", async ({ page, keep }) => {
  const [demo, errors] = [await keep(startCargoLeptos("serve")), collectErrors(page)];
  await signIn(await open(page, demo.url), OWNER);
  await expectSignedIn(page, OWNER);
  await expect(page.locator(".masthead")).toHaveCSS("display", "flex");
  await expect(page.locator(".porch-pill summary")).toHaveCSS("display", /flex/);
  expect(errors).toEqual([]);
});

test("cargo leptos end-to-end passes", async () => {
  const { code, stdout, stderr } = await run("cargo", ["leptos", "end-to-end"], (await surroundings()).options);
  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/\d+ passed/);
});

test("cargo leptos watch shows an edit of style/ with no compiling and no reload", { tag: "@slow" }, async ({ page, keep }) => {
  const demo = await keep(startCargoLeptos("watch"));
  const socket = page.waitForEvent("websocket");
  await open(page, demo.url);
  await socket;
  await page.evaluate(() => (window.isSamePage = true));

  const [file, logged] = [join(ROOT, "style/site.css"), demo.log().length];
  const original = readFileSync(file);
  try {
    writeFileSync(file, `${original}\n.brand { letter-spacing: 7px; }\n`);
    await expect(page.locator(".brand")).toHaveCSS("letter-spacing", "7px");
  } finally {
    writeFileSync(file, original);
  }
  expect(await page.evaluate(() => window.isSamePage)).toBe(true);
  expect(demo.log().slice(logged)).not.toContain("Compiling");
});
