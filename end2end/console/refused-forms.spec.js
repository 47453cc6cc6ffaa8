// A form that is refused comes back on its page, filled in, and can be sent again.
import { button, expect, expectAccessible, heading } from "../support/browser.js";
import { OWNER } from "../support/provider.js";
import { card, expectFlash, test, withAndWithoutJavaScript } from "./console.js";

test.use({ siteOptions: { tables: '[apps.photos]\nurl = "http://photos.site.localhost"\ngate = true' } });

withAndWithoutJavaScript(() => {
  test("a form keeps what was typed through two refusals, and then succeeds", async ({ visitAs }) => {
    const owner = await visitAs(OWNER, "/admin/groups");
    await owner.getByLabel("Email").fill("kim@example.net");
    for (const name of ["our cousins", "cousins!"]) {
      await owner.getByLabel("Group", { exact: true }).fill(name);
      await button(owner, "Add").click();
      await expect(card(owner, "That did not look right")).toContainText(name);
      await expect(heading(owner)).toHaveText("Groups");
      await expect(owner.getByLabel("Group", { exact: true })).toHaveValue(name);
      await expect(owner.getByLabel("Email")).toHaveValue("kim@example.net");
    }
    await owner.getByLabel("Group", { exact: true }).fill("cousins");
    await button(owner, "Add").click();
    await expectFlash(owner, "Added to the group.");
    await expect(card(owner, "cousins")).toContainText("kim@example.net");
  });
});

for (const width of [360, 1280]) {
  test(`a refused form that was folded away comes back open, at ${width} pixels`, async ({ visitAs }) => {
    const owner = await visitAs(OWNER, "/admin/app?id=photos", { viewport: { width, height: 740 } });
    await owner.getByText("Share with someone who has no account").click();
    await owner.getByLabel("Only this path").fill("album/7");
    await owner.getByLabel("It lasts").selectOption("30d");
    await owner.getByLabel("The guest may also change things").check();
    await button(owner, "Make the link").click();

    await expect(owner.getByRole("alert")).toContainText("That did not look right");
    await expect(owner.getByLabel("Only this path")).toBeVisible();
    await expect(owner.getByLabel("Only this path")).toHaveValue("album/7");
    await expect(owner.getByLabel("It lasts")).toHaveValue("30d");
    await expect(owner.getByLabel("The guest may also change things")).toBeChecked();
    await expectAccessible(owner);
  });
}
