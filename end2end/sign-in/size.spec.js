import { expect, open, test } from "../support/browser.js";
import { request } from "../support/http.js";

/** The bytes that Porch sends for these addresses to a browser that takes brotli. */
async function weigh(what, addresses) {
  const answers = await Promise.all(addresses.map((address) => request(address, { headers: { "accept-encoding": "br" } })));
  for (const { url, status, headers } of answers) expect([status, headers["content-encoding"]], url).toEqual([200, "br"]);
  const bytes = answers.reduce((sum, answer) => sum + answer.bytes.length, 0);
  console.log(`${what}: ${bytes} bytes after brotli`);
  return bytes;
}

test("the first page's wasm and JS are under 130 kB", async ({ page, site }) => {
  const addresses = new Set();
  page.on("request", (sent) => /\.(wasm|js)$/.test(sent.url()) && addresses.add(sent.url()));
  await open(page, site.url);
  expect([...addresses].join()).toContain(".wasm");
  expect(await weigh("wasm and JS", [...addresses])).toBeLessThan(130_000);
});

test("the library's three modules are under 4 kB together", async ({ site }) => {
  const addresses = ["authClient", "initAuth", "setupAuthUI"].map((name) => `${site.url}/js/auth/${name}.js`);
  expect(await weigh("library", addresses)).toBeLessThan(4000);
});
