// The two widgets, behind one fixture, so that one suite holds for both.
import { plainPage, startApp } from "../support/browser-app.js";
import { test as base, expect } from "../support/browser.js";

const WIDGETS = ["Leptos", "library"];

export const test = base.extend({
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

const ROOMS = {
  public: ["For everyone"],
  whitelisted: ["For everyone", "For family"],
  superuser: ["For everyone", "For family", "For the owner"],
};

export const expectContentFor = (page, role) => expect(page.getByRole("heading", { level: 2 })).toHaveText(ROOMS[role]);
