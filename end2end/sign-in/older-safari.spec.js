// Chromium, with what Safari 15.0 lacks taken away. It has no channel and no cookieStore, so
// a page learns of a change only when the person turns to it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  collectErrors, countAuthReads, expect, expectSignedIn, expectSignedOut, oneSecond, open, openTab, signIn, signOut,
} from "../support/browser.js";
import { ROOT } from "../support/processes.js";
import { AUNT } from "../support/provider.js";
import { forEachWidget, test } from "./widgets.js";

test.use({ userAgent: "Mozilla/5.0 (iPhone; CPU iPhone OS 15_0 like Mac OS X) AppleWebKit/605.1.15 Version/15.0 Mobile/15E148 Safari/604.1" });

test.beforeEach(({ context }) =>
  context.addInitScript(() => {
    for (const name of ["BroadcastChannel", "cookieStore", "requestIdleCallback", "structuredClone"]) delete window[name];
    delete AbortSignal.timeout;
  }),
);

// Playwright keeps every page focused and visible.
const turnTo = (page, type) => page.evaluate((type) => document.dispatchEvent(new Event(type, { bubbles: true })), type);

forEachWidget(() => {
  test("pages follow a sign-in and a logout when turned to, and ask nothing when nothing has changed", async ({ page, context, site, home }) => {
    const errors = collectErrors(page);
    const [other] = [await openTab(context, site.url), await open(page, home)];
    const reads = countAuthReads(page);

    await signIn(page, AUNT);
    for (const tab of [page, other]) await turnTo(tab, "focus");
    for (const tab of [page, other]) await expectSignedIn(tab, AUNT);
    await signOut(other);
    await expectSignedOut(other);
    await turnTo(page, "visibilitychange");
    await expectSignedOut(page);

    for (const type of ["focus", "visibilitychange"]) await turnTo(page, type);
    await oneSecond();
    expect({ reads: reads(), errors }).toEqual({ reads: 2, errors: [] });
  });
});

test("no style sheet depends on a colour function or a media range that it lacks", () => {
  for (const file of ["style/base.css", "style/site.css", "public/js/auth/defaultUI.css"]) {
    const rules = readFileSync(join(ROOT, file), "utf8").replace(/\/\*.*?\*\/|^@supports.*?^}/gms, "");
    expect(rules, file).not.toMatch(/light-dark\(|color-mix\(|@media[^{]*[<>]/);
  }
});
