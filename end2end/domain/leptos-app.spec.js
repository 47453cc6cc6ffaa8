// examples/leptos, which reuses the guard and the widget on a subdomain of its own.
import { dirname, join } from "node:path";
import { answerProvider, badge, expect, expectSignedIn, expectSignedOut, link, signOut, test } from "../support/browser.js";
import { BINARY } from "../support/porch.js";
import { freePort, startServer } from "../support/processes.js";
import { AUNT, STRANGER } from "../support/provider.js";

const EXAMPLE = process.env.PORCH_EXAMPLE ?? join(dirname(BINARY), "examples/leptos-app");

test("another Leptos app signs in with Porch's widget, and its guard keeps /family", async ({ page, site, keep }) => {
  const port = await freePort();
  const env = { PORCH_URL: site.url, PORCH_INTERNAL_URL: `http://127.0.0.1:${site.port}`, PORT: `${port}` };
  await keep(startServer(port, EXAMPLE, [], { env }));
  const home = `http://tree.site.localhost:${port}/`;
  const familyStatus = () => page.evaluate(async () => (await fetch("/family")).status);

  await page.goto(home);
  expect(await familyStatus()).toBe(401);
  await badge(page).click();
  await answerProvider(page, STRANGER);
  await expectSignedIn(page, STRANGER);
  expect(await familyStatus()).toBe(403);

  await signOut(page);
  await expectSignedOut(page);
  expect(page.url()).toBe(home);

  await badge(page).click();
  await answerProvider(page, AUNT);
  await link(page, "For family").click();
  await expect(page.getByText(`Hello, ${AUNT.name}.`)).toBeVisible();

  await site.server.stop();
  expect(await familyStatus()).toBe(503);
});
