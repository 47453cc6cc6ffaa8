// The demo, as cargo-leptos serves it from a checkout that has no porch.toml.
import { collectErrors, expect, expectSignedIn, expectSignedOut, open, signIn, signOut, test } from "../support/browser.js";
import { request } from "../support/http.js";
import { until } from "../support/processes.js";
import { OWNER } from "../support/provider.js";

const SITE = `http://${process.env.LEPTOS_SITE_ADDR ?? "127.0.0.1:3000"}`;

test.beforeAll(() => until("the site to answer", () => request(`${SITE}/readyz`)));

test("the owner signs in by popup, opens Admin, and signs out", async ({ page }) => {
  const errors = collectErrors(page);
  await signIn(await open(page, SITE), OWNER);
  await expectSignedIn(page, OWNER);
  await open(page, new URL("/admin", page.url()).href);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("People");
  await signOut(page);
  await expectSignedOut(page);
  expect(errors).toEqual([]);
});
