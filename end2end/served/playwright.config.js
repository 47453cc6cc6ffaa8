// What `cargo leptos end-to-end` runs, on the site that it has started.
import suite from "../playwright.config.js";

export default { ...suite, projects: undefined, outputDir: "../test-results/served" };
