// Several people, each in a browser of their own.
import { answerProvider, test as base, expect, expectSignedIn, heading } from "../support/browser.js";
import { OWNER } from "../support/provider.js";

export const test = base.extend({
  /** Opens a new browser. */
  newPage: ({ browser, keep }, use) =>
    use(async (options) => {
      const context = await browser.newContext(options);
      await keep({ stop: () => context.close() });
      return context.newPage();
    }),
  /** Opens a new browser, and signs in by redirect to one of Porch's pages. */
  visitAs: ({ newPage, site }, use) =>
    use(async (person, path, options) => {
      const page = await newPage(options);
      await page.goto(`${site.loginUrl}?${new URLSearchParams({ redirect: path })}`);
      await answerProvider(page, person);
      await expectSignedIn(page, person);
      return page;
    }),
  /** The owner's browser, at /admin. */
  owner: async ({ visitAs }, use) => use(await visitAs(OWNER, "/admin")),
});

export function withAndWithoutJavaScript(define) {
  for (const javaScriptEnabled of [true, false]) {
    test.describe(`JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
      test.use({ javaScriptEnabled });
      define();
    });
  }
}

export const card = (page, title) => page.locator(".card", { has: page.getByRole("heading", { name: title }) });
export const rows = (scope, hasText) => scope.getByRole("listitem").filter({ hasText });
export const expectFlash = (page, text) => expect(page.locator(".flash")).toContainText(text);

export async function openTabOfConsole(page, name) {
  await page.getByRole("navigation", { name: "Admin" }).getByRole("link", { name }).click();
  await expect(heading(page)).toContainText(name);
}

/** Asks for access as a new visitor, with no browser. */
export async function ask(site, person, note = "") {
  const visitor = await site.signIn(person);
  expect((await visitor.request(`${site.url}/api/account/ask`, { form: { note } })).status).toBe(303);
  return visitor;
}

/** What /auth/me says of a visitor: a role, or "signed out". */
export async function roleOf(site, visitor) {
  const { authenticated, role } = (await visitor.request(`${site.url}/auth/me`)).json();
  return authenticated ? role : "signed out";
}
