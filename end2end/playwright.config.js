import { execFileSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const chromium = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();

/** These count the requests of tabs that follow each other, which a busy machine changes. */
const IN_STEP = /end2end\/(domain|sign-in)\/[^/]*\.spec\.js$/;

/** These compile the checkout. `served/` has a configuration of its own. */
const BUILDING = /end2end\/cargo-leptos\//;

export default defineConfig({
  testDir: ".",
  outputDir: process.env.PLAYWRIGHT_OUTPUT ?? "test-results",
  forbidOnly: Boolean(process.env.CI),
  // Each test starts real servers, and some promise an effect within a second.
  workers: 1,
  // scripts/test gives the second of these three workers, since its tests mostly wait.
  projects: [
    { name: "alone", testMatch: IN_STEP },
    { name: "shared", testIgnore: [IN_STEP, BUILDING, /end2end\/served\//] },
    { name: "cargo-leptos", testMatch: /end2end\/cargo-leptos\/.*\.spec\.js$/ },
  ],
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    locale: "en-US",
    timezoneId: "UTC",
    launchOptions: {
      executablePath: chromium,
      // Nothing but loopback resolves, so no test can reach the outside.
      args: ["--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic"],
    },
  },
});
