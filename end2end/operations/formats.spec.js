import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT, scratch } from "../support/processes.js";
import { OWNER } from "../support/provider.js";
import { expectWhole } from "./household.js";
import { databaseFile, fails, sqlite, standing, succeeds, test } from "./sites.js";

const FOR_EVER = '[session]\nidle = "36500d"\nabsolute = "36500d"\n[audit]\nretention = "36500d"\n';
const CURRENT = readdirSync(join(ROOT, "migrations")).length;

// A new migration fails here until end2end/fixtures/make.js has made its fixture.
for (let format = 1; format <= CURRENT; format++) {
  const fixture = (extension) => join(ROOT, `end2end/fixtures/format-${format}.${extension}`);

  async function expectFixture(site) {
    await site.start();
    await expectWhole(site, JSON.parse(readFileSync(fixture("json"))));
    // The owner's email is still pinned to the identity in the fixture.
    expect(await standing(site, await site.signIn({ ...OWNER, sub: "someone-else" }))).toBe("public");
  }

  test(`a database of format ${format} opens whole`, async ({ newSite }) => {
    const site = await newSite({ tables: FOR_EVER, stopped: true });
    copyFileSync(fixture("db"), databaseFile(site));
    await expectFixture(site);
  });

  test(`a database of format ${format} restores whole into PostgreSQL`, async ({ newSite, postgres }) => {
    const site = await newSite({ database: await postgres.newDatabase(), tables: FOR_EVER, stopped: true });
    await succeeds(site.cli("restore", fixture("db")));
    await expectFixture(site);
  });
}

const FROM_THE_FUTURE = `INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
  SELECT ${CURRENT + 1}, 'newer', success, checksum, 0 FROM _sqlx_migrations WHERE version = 1`;
const REFUSAL = `written by a newer Porch (format ${CURRENT + 1})`;

async function expectRefusals(site) {
  const commands = [["serve"], ["check"], ["people", "set", "new@example.net", "superuser"], ["backup", join(scratch(), "backup.db")]];
  for (const command of commands) expect(await fails(site.cli(...command))).toContain(REFUSAL);
}

for (const journal of ["WAL", "DELETE"]) {
  test(`a SQLite file of a newer format, in journal mode ${journal}, is refused with not a byte changed`, async ({ newSite }) => {
    const site = await newSite();
    await site.signIn(OWNER);
    await site.server.stop();
    await sqlite(databaseFile(site), `${FROM_THE_FUTURE}; PRAGMA journal_mode = ${journal}`);
    const bytes = readFileSync(databaseFile(site));

    await expectRefusals(site);
    expect(await fails((await newSite({ stopped: true })).cli("restore", databaseFile(site)))).toContain(REFUSAL);
    expect(readFileSync(databaseFile(site)).equals(bytes)).toBe(true);
  });
}

test("a PostgreSQL database of a newer format is refused with not a row changed", async ({ newSite, postgres }) => {
  const database = await postgres.newDatabase();
  const site = await newSite({ database });
  await site.signIn(OWNER);
  await site.server.stop();
  await postgres.sql(database, FROM_THE_FUTURE);
  const everyRow = () => postgres.sql(database, "SELECT schema_to_xml('public', true, false, '')");
  const before = await everyRow();
  expect(before).toContain(OWNER.email);

  await expectRefusals(site);
  expect(await everyRow()).toBe(before);
});
