import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { request } from "../support/http.js";
import { BINARY } from "../support/porch.js";
import { ROOT, freePort, run, start, until } from "../support/processes.js";

const SCRIPT = join(ROOT, "scripts/edge-demo");
const options = { env: { PORCH_BINARY: BINARY } };

let demo, ports;
test.beforeAll(async () => {
  ports = [await freePort(), await freePort(), await freePort()].map(String);
  demo = start(SCRIPT, ports, options);
  await until("the edge demo", () => demo.output.stdout.includes("is ready") || demo.child.exitCode !== null, 70_000);
  expect(demo.child.exitCode, demo.log()).toBeNull();
});
test.afterAll(() => demo.stop());

test("scripts/edge-demo gates the addresses that it prints", async ({ page }, testInfo) => {
  const [tool, wiki] = demo.output.stdout.match(/http:\/\/(tool|wiki)\S+/g);
  await page.goto(wiki);
  await page.getByRole("button", { name: "Sample Aunt" }).click();
  await expect(page.getByRole("row", { name: "X-Auth-Role whitelisted" })).toBeVisible();

  await page.goto(tool);
  await page.getByRole("link", { name: "Switch account" }).click();
  await page.getByRole("button", { name: "Sample Owner" }).click();
  await expect(page.getByRole("row", { name: "X-Auth-User owner@example.net" })).toBeVisible();
  await expect(page.getByRole("row", { name: "Cookie (none)" })).toBeVisible();
  expect(page.url()).toBe(`${tool}/`);
  await page.screenshot({ path: testInfo.outputPath("app.png") });
});

test("scripts/edge-demo refuses a port that is taken", async () => {
  expect(await run(SCRIPT, ports, options)).toMatchObject({ code: 1, stderr: expect.stringContaining(`port ${ports[0]} is taken`) });
});

test("scripts/edge-demo stops all that it started", async () => {
  expect(await demo.stop("SIGINT")).toBe(0);
  for (const port of ports) await expect(request(`http://127.0.0.1:${port}`)).rejects.toThrow("ECONNREFUSED");
});
