// The two widgets, behind one fixture, so that one suite holds for both.
import { plainPage, startApp } from "../support/browser-app.js";
import { test as base, expect } from "../support/browser.js";

const WIDGETS = ["Leptos", "library"];

const ROOMS = { public: "For everyone", whitelisted: "For family", superuser: "For the owner" };

/** A tile on Porch's front page for each role, titled as the plain page's headings are. */
export const LINKS = Object.entries(ROOMS).map(([role, title]) => `[[link]]\ntitle = "${title}"\nrole = "${role}"\nurl = "http://${role}.site.localhost"\n`).join("");

export const test = base.extend({
  siteOptions: [{ tables: LINKS }, { option: true }],
  widget: [WIDGETS[0], { option: true }],
  /** Gives the address of a page with the widget, for the Porch at an address. */
  homeFor: ({ widget, keep }, use) =>
    use(async (porch) => (widget === "Leptos" ? `${porch}/` : (await keep(startApp(plainPage(porch)))).url())),
  home: async ({ homeFor, site }, use) => use(await homeFor(site.url)),
});

export function forEachWidget(define) {
  for (const widget of WIDGETS) {
    test.describe(widget, () => {
      test.use({ widget });
      define();
    });
  }
}

export function expectContentFor(page, role) {
  const titles = Object.values(ROOMS).slice(0, Object.keys(ROOMS).indexOf(role) + 1);
  return expect(page.locator("h2, .app strong", { hasText: /^For / })).toHaveText(titles);
}
