import js from "@eslint/js";
import globals from "globals";

// Paths are from the checkout's root, where scripts/lint runs it.
export default [
  { ignores: ["target", "dist", "end2end/test-results"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["public/**", "examples/**"], languageOptions: { globals: globals.browser } },
  {
    // Tests run in Node, and pass functions to the browser.
    files: ["end2end/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    // Playwright's fixtures must destructure their first argument, even when they need nothing.
    rules: { "no-empty-pattern": "off" },
  },
];
