import { text } from "node:stream/consumers";
import { button, expect, link } from "../support/browser.js";
import { AUNT, OWNER, STRANGER } from "../support/provider.js";
import { ask, card, openTabOfConsole, rows, test, withAndWithoutJavaScript } from "./console.js";

const events = (owner) => rows(owner).locator("strong");

async function exportCsv(owner) {
  const [download] = await Promise.all([owner.waitForEvent("download"), link(owner, "Export CSV").click()]);
  expect(download.suggestedFilename()).toBe("porch-audit.csv");
  return (await text(await download.createReadStream())).trim().split("\r\n");
}

withAndWithoutJavaScript(() => {
  test("the log says who did what, filters by person, event and date, and exports what it shows", async ({ site, owner }) => {
    const aunt = await site.signIn(AUNT);
    await aunt.request(`${site.url}/auth/logout`, { method: "POST" });
    await ask(site, STRANGER);
    await owner.reload();
    await button(owner, "Approve").click();
    await openTabOfConsole(owner, "Audit log");
    await expect(events(owner)).toHaveText(["Request approved", "Access requested", "Sign-in", "Logout", "Sign-in", "Sign-in"]);
    await expect(rows(owner, "Request approved")).toContainText(`${STRANGER.email}by ${OWNER.email} from 127.0.0.1`);

    await owner.getByLabel("Person's email").fill(AUNT.email);
    await button(owner, "Filter").click();
    await expect(events(owner)).toHaveText(["Logout", "Sign-in"]);

    const time = await owner.locator("time").first().getAttribute("datetime");
    await owner.getByLabel("Event").selectOption("Logout");
    for (const bound of ["From (UTC)", "To (UTC)"]) await owner.getByLabel(bound).fill(time.slice(0, 10));
    await button(owner, "Filter").click();
    await expect(events(owner)).toHaveText(["Logout"]);
    expect(await exportCsv(owner)).toEqual([
      "time,event,by,about,detail,address",
      expect.stringMatching(`^"${time}","logout","${AUNT.email}","${AUNT.email}",".*","127.0.0.1"$`),
    ]);

    await owner.getByLabel("To (UTC)").fill("2020-01-01");
    await button(owner, "Filter").click();
    await expect(rows(owner)).toHaveText(["No event matches."]);
  });
});

test("a refusal is logged once, however often it is repeated", async ({ site, owner }) => {
  const aunt = await site.signIn(AUNT);
  for (let tries = 0; tries < 3; tries++) expect((await aunt.visit(`${site.url}/admin`)).status).toBe(403);
  await expect(async () => {
    await owner.goto(`${site.url}/admin/audit?kind=access_refused`);
    expect(await rows(owner).allTextContents()).toEqual([expect.stringContaining(`${AUNT.email}/admin`)]);
  }).toPass();
});

test("markup, quotes and formulas in a name and a note stay text everywhere", async ({ site, visitAs }) => {
  const name = `</script><img src=x> & "Bobby" 'Tables'`;
  const note = `=SUM(1,2);@A1 "quoted" </blockquote><img src=x> &amp;`;
  const stranger = await visitAs({ ...STRANGER, name }, "/account");
  await expect(card(stranger, name)).toBeVisible();
  await stranger.getByLabel("Say who you are").fill(note);
  await button(stranger, "Send request").click();
  await expect(card(stranger, "You have asked for access")).toBeVisible();
  await expect(stranger.locator("img[src=x]")).toHaveCount(0);

  const owner = await visitAs(OWNER, "/admin");
  const places = { "/admin": [name, note], [`/admin/person?email=${STRANGER.email}`]: [name], "/admin/audit": [note] };
  for (const [path, texts] of Object.entries(places)) {
    await owner.goto(site.url + path);
    for (const expected of texts) await expect(owner.getByRole("main")).toContainText(expected);
    await expect(owner.locator("img[src=x]")).toHaveCount(0);
  }
  expect((await exportCsv(owner)).join("\n")).toContain(`,"'=SUM(1,2);'@A1 ""quoted"" </blockquote><img src=x> &amp;",`);

  await owner.goto(`${site.url}/admin?${new URLSearchParams({ q: name })}`);
  await expect(owner.getByLabel("Name or email")).toHaveValue(name);
  await expect(rows(card(owner, "Everyone"))).toContainText([name]);
});
