import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { button, expect, link } from "../support/browser.js";
import { BINARY } from "../support/porch.js";
import { run } from "../support/processes.js";
import { AUNT, STRANGER } from "../support/provider.js";
import { card, expectFlash, openTabOfConsole, roleOf, rows, test, withAndWithoutJavaScript } from "./console.js";

async function preview(owner, { buffer, text }) {
  await openTabOfConsole(owner, "Import");
  if (buffer) await owner.getByLabel("CSV").setInputFiles({ name: "family.csv", mimeType: "text/csv", buffer });
  if (text) await owner.getByLabel("paste").fill(text);
  await button(owner, "Preview").click();
}

const group = (owner, name) => rows(owner.locator("section", { has: owner.getByRole("heading", { name }) }));

/** As Excel saves "Unicode text". */
const SPREADSHEET = Buffer.from(
  ["\ufeffFamily 2026", "", "Name\tE-mail\tNotes", `Åke\tSTRANGER@example.net\tinvited by neighbour@example.net`, `Aunt\t${AUNT.email}\t`, "Ex\tex@example.net\t"].join("\r\n"),
  "utf16le",
);

withAndWithoutJavaScript(() => {
  test("a spreadsheet is previewed first, and its notes column lets nobody in", async ({ site, owner }) => {
    await site.cli("people", "block", "ex@example.net");
    const stranger = await site.signIn(STRANGER);
    await preview(owner, { buffer: SPREADSHEET });
    await expect(group(owner, "1 person to be whitelisted")).toHaveText([STRANGER.email]);
    await expect(group(owner, "with access already")).toHaveText([AUNT.email]);
    await expect(group(owner, "blocked")).toHaveText(["ex@example.net"]);
    expect(await roleOf(site, stranger)).toBe("public");

    await button(owner, "Whitelist them").click();
    await expectFlash(owner, "The list is imported.");
    expect(await roleOf(site, stranger)).toBe("whitelisted");
    await expect(rows(owner, "neighbour")).toHaveCount(0);
    await expect(rows(owner, "ex@example.net")).toContainText("blocked");
  });
});

test("recipients pasted from mail are read, and Cancel changes nothing", async ({ owner }) => {
  await preview(owner, { text: `To: "Doe, Jane" <jane@example.net>; Bo <bo@example.net>\n# old@example.net` });
  await expect(group(owner, "2 people to be whitelisted")).toHaveText(["jane@example.net", "bo@example.net"]);
  await link(owner, "Cancel").click();
  await openTabOfConsole(owner, "People");
  await expect(rows(card(owner, "Everyone")).getByRole("link")).toHaveText([/^aunt@/, /^owner@/]);
});

test("an ambiguous list is refused with its line and the cause", async ({ owner }) => {
  await preview(owner, { text: "Ann,ann@example.net\nBo,bo@example.net,carl@example.net" });
  await expect(card(owner, "The list could not be read")).toContainText("line 2: this row has several addresses");
  await expect(link(owner, "Choose another list")).toBeVisible();
});

test("a file over 10 MB is refused with a page that says so", async ({ owner }) => {
  await preview(owner, { buffer: Buffer.alloc(11_000_000, "a@example.net\n") });
  await expect(card(owner, "That is too large")).toContainText("10 MB");
});

test("a long list pages through People and the audit log with nobody lost", async ({ owner }) => {
  const emails = Array.from({ length: 70 }, (_, index) => `cousin${100 + index}@example.net`);
  await preview(owner, { text: emails.join("\n") });
  await button(owner, "Whitelist them").click();
  await owner.getByLabel("Name or email").fill("cousin");
  await button(owner, "Search").click();
  await expect(rows(owner).getByRole("link")).toHaveText(emails.slice(0, 50));
  await link(owner, "More people").click();
  await expect(rows(owner).getByRole("link")).toHaveText(emails.slice(50));
  await expect(link(owner, "More people")).toHaveCount(0);

  await openTabOfConsole(owner, "Audit log");
  await owner.getByLabel("Event").selectOption("Role changed");
  await button(owner, "Filter").click();
  await owner.waitForURL(/kind=role_changed/);
  await expect(rows(owner, "by import")).toHaveCount(50);
  await link(owner, "Older events").click();
  await expect(rows(owner)).toHaveCount(20);
});

test("the preview, the console and porch check name the columns read and the rows left out", async ({ site, owner }) => {
  const text = "Email Address [Required],Status [READ ONLY],Home Secondary Email\nann@example.net,Active,spare@example.org\ncy@example.net,Suspended,";
  const remarks = ["Columns read: Email Address [Required].", "Columns not read: Home Secondary Email.", "Left out: line 3, cy@example.net (Status [READ ONLY]: Suspended)."];
  await preview(owner, { text });
  await expect(group(owner, "to be whitelisted")).toHaveText(["ann@example.net"]);
  for (const remark of remarks) await expect(owner.getByText(remark)).toBeVisible();

  const env = { PORCH_ACCESS_WHITELIST_FILE: join(site.folder, "users.csv") };
  writeFileSync(env.PORCH_ACCESS_WHITELIST_FILE, text);
  expect((await run(BINARY, ["check", "--config", site.config], { env })).stdout).toContain(["lets in 1 person.", ...remarks].join("\n"));
  expect((await site.cli("people", "import", env.PORCH_ACCESS_WHITELIST_FILE)).stdout).toContain(remarks.join("\n"));
  await site.server.stop();
  await site.start({ env });
  await openTabOfConsole(owner, "People");
  await expect(card(owner, "How the whitelist file is read")).toContainText(remarks.join(""));
});
