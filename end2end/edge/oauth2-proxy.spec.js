// The emails file, and the ways in which the oauth2-proxy chain differs from Porch's gate.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import { CHAIN, useEdge } from "../support/edge.js";
import { AUNT, OWNER } from "../support/provider.js";

const statusFor = async (edge, cookie) =>
  (await edge.visitor().request(edge.tool, { headers: { cookie, accept: "application/json" } })).status;
const cookieOf = async (edge, person) => (await edge.signIn(person)).cookieFor(edge.tool);

test.describe("the emails file", () => {
  // Nobody is listed in the configuration, so that the last person can be withdrawn.
  const edge = useEdge(CHAIN, ({ config }) => {
    const unlisted = readFileSync(config, "utf8").replace(/^(superusers|whitelisted) = .*$/gm, "");
    writeFileSync(config, `${unlisted}\nrole = "whitelisted"`);
  });

  test("oauth2-proxy follows every replacement, down to a list of nobody", async () => {
    let cookie;
    for (let round = 0; round < 3; round++) {
      await edge.people("set", AUNT.email, "whitelisted");
      expect(readFileSync(edge.emailsFile, "utf8")).toBe(`${AUNT.email}\n`);
      cookie ??= await cookieOf(edge, AUNT);
      expect(await statusFor(edge, cookie)).toBe(200);
      await edge.people("set", AUNT.email, "public");
      expect(await statusFor(edge, cookie)).toBe(403);
    }
    expect(edge.app.seen).toHaveLength(3);
  });

  test("it is replaced whole: a reader of the old file never sees it change", async () => {
    await edge.people("set", "First@Example.net", "whitelisted");
    const old = await open(edge.emailsFile);
    await edge.people("set", "second@example.net", "superuser");

    expect(readFileSync(edge.emailsFile, "utf8")).toBe("first@example.net\nsecond@example.net\n");
    expect(statSync(edge.emailsFile).ino).not.toBe((await old.stat()).ino);
    expect(await old.readFile("utf8")).toBe("first@example.net\n");
    await old.close();
  });
});

test.describe("unlike the gate, the chain", () => {
  const edge = useEdge(CHAIN);

  test("redirects every signed-out request that does not ask for JSON", async () => {
    expect((await edge.visitor().request(edge.tool, { form: { a: "1" } })).status).toBe(302);
    expect(await statusFor(edge, "")).toBe(401);
  });

  test("returns to the front page from an address that has two slashes in a row", async () => {
    const { headers } = await edge.visitor().signIn(`${edge.tool}/a?next=https://b.example/`, OWNER);
    expect(headers.location).toBe("/");
  });

  test("refuses the wrong account at sign-in, without naming it", async () => {
    const { status, text } = await edge.visitor().signIn(edge.tool, AUNT);
    expect(status).toBe(403);
    expect(text).not.toContain(AUNT.email);
  });

  test("has a session of its own, which Porch neither starts nor ends", async () => {
    const owner = edge.visitor();
    await owner.signIn(edge.site.loginUrl, OWNER);
    expect(await statusFor(edge, owner.cookieFor(edge.tool))).toBe(401);
    await edge.signIn(OWNER, owner);
    await owner.request(`${edge.site.url}/auth/logout`, { method: "POST" });
    expect((await owner.request(`${edge.site.url}/auth/me`)).status).toBe(401);
    expect(await statusFor(edge, owner.cookieFor(edge.tool))).toBe(200);
  });

  test("accepts a copy of its cookie after its own sign-out", async () => {
    const owner = await edge.signIn(OWNER);
    const copy = owner.cookieFor(edge.tool);
    await owner.request(`${edge.tool}/oauth2/sign_out`);
    expect(await statusFor(edge, owner.cookieFor(edge.tool))).toBe(401);
    expect(await statusFor(edge, copy)).toBe(200);
  });

  test("admits another identity that has a listed email", async () => {
    await edge.visitor().signIn(edge.site.loginUrl, OWNER);
    expect(await statusFor(edge, await cookieOf(edge, { ...OWNER, sub: "another" }))).toBe(200);
  });

  test("works on from the last list while Porch is stopped", async () => {
    await edge.site.server.stop();
    expect(await statusFor(edge, await cookieOf(edge, OWNER))).toBe(200);
  });
});
