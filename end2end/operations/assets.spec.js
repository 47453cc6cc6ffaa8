import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { request } from "../support/http.js";
import { at, test } from "./sites.js";

/** The style sheet, script and wasm that the front page names. */
async function linkedAssets(site) {
  const paths = [...new Set((await request(site.url)).text.match(/\/pkg\/[^/"]+\/[\w.]+/g))];
  expect(paths.map((path) => path.split(".").at(-1)).sort()).toEqual(["css", "js", "wasm"]);
  return paths;
}

test("assets come in brotli, gzip or plain, with the same content", async ({ newSite }) => {
  const site = await newSite();
  for (const path of [...(await linkedAssets(site)), "/js/auth/authClient.js"]) {
    const get = (offer) => request(at(site, path), { headers: { "accept-encoding": offer } });
    const plain = await get("identity");
    expect([plain.status, plain.headers["content-encoding"], plain.headers.vary]).toEqual([200, undefined, "accept-encoding"]);
    for (const [offer, coding, unpack] of [["gzip, br", "br", brotliDecompressSync], ["gzip, br;q=0", "gzip", gunzipSync]]) {
      const { headers, bytes } = await get(offer);
      expect(headers["content-encoding"]).toBe(coding);
      expect(bytes.length).toBeLessThan(plain.bytes.length);
      expect(unpack(bytes).equals(plain.bytes), `${path} in ${coding}`).toBe(true);
    }
  }
});

test("an address with this build's hash is cached for good, and one with another's is not", async ({ newSite }) => {
  const site = await newSite();
  const caching = async (path) => (await request(at(site, path))).headers["cache-control"];
  for (const path of await linkedAssets(site)) {
    expect(await caching(path)).toBe("public, max-age=31536000, immutable");
    expect(await caching(path.replace(/[0-9a-f]{16}/, "0".repeat(16)))).toBe("no-cache");
  }
});

test("the library, whose address never changes, is revalidated at each use", async ({ newSite }) => {
  const address = at(await newSite(), "/js/auth/authClient.js");
  const { headers } = await request(address);
  expect(headers["cache-control"]).toBe("no-cache");
  expect((await request(address, { headers: { "if-none-match": headers.etag } })).status).toBe(304);
  expect((await request(address, { headers: { "if-none-match": 'W/"older"' } })).status).toBe(200);
});

test("no file of the working folder is served", async ({ newSite }) => {
  const site = await newSite({ stopped: true });
  writeFileSync(join(site.folder, "notes.js"), "// private");
  await site.start({ cwd: site.folder });
  const bundle = (await linkedAssets(site))[0].replace(/[^/]+$/, "");
  for (const prefix of ["/", "/js/", "/js/../", "/js/%2e%2e%2f", `/js/${site.folder}/`, "/pkg/", bundle, `${bundle}..%2f..%2f`]) {
    for (const file of ["porch.toml", "porch.db", "porch.db-wal", "notes.js"]) {
      // As `path`, so that the client does not tidy it.
      expect((await request(site.url, { path: prefix + file })).status, prefix + file).toBe(404);
    }
  }
});
