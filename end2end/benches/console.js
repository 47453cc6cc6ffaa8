// The console's pages on a large site, against the same pages on a small one.
import { startPostgres } from "../support/postgres.js";
import { OWNER } from "../support/provider.js";
import { median, table } from "./report.js";
import { seed, startPorch } from "./servers.js";

const PAGES = {
  people: "/admin",
  "people, a late page": "/admin?after=p1000040@example.net",
  "people, a search with no match": "/admin?q=nobody",
  "one person": "/admin/person?email=p1000050@example.net",
  sessions: "/admin/sessions",
  "audit log": "/admin/audit",
  "audit log, a rare kind": "/admin/audit?kind=blocked",
  "audit log, one person": "/admin/audit?person=p1000050@example.net",
  "audit log, one person and a common kind": "/admin/audit?person=p1000050@example.net&kind=sign_in",
  "audit log, up to a date": `/admin/audit?to=${new Date(Date.now() - 2 * 864e5).toISOString().slice(0, 10)}`,
};

/** The median time of each page, in milliseconds, with ten events for each of `people`. */
async function timePages(site, people) {
  await seed(site, people);
  const [events, span] = [10 * people, 10 * 864e5];
  const who = `'p' || (1000000 + i % ${people}) || '@example.net'`;
  await site.server.stop();
  await site.sql(`WITH RECURSIVE n(i) AS (SELECT CAST(1 AS BIGINT) UNION ALL SELECT i + 1 FROM n WHERE i < ${events})
    INSERT INTO audit (at, kind, actor, subject, detail, address)
    SELECT ${Date.now() - span} + i * ${span / events}, 'sign_in', ${who}, ${who}, 'Firefox on Android', '192.0.2.1' FROM n;`);
  // As PostgreSQL's autovacuum would have, had the rows come over time.
  if (site.onPostgres) await site.sql("ANALYZE");
  await site.start();

  const owner = await site.signIn(OWNER);
  const times = [];
  for (const path of Object.values(PAGES)) {
    const samples = [];
    for (let round = 0; round < 9; round++) {
      const started = performance.now();
      const { status } = await owner.request(site.url + path);
      if (status !== 200) throw new Error(`${path} gave ${status}`);
      samples.push(performance.now() - started);
    }
    times.push(median(samples));
  }
  return times;
}

export async function consolePages(keep) {
  const columns = [];
  for (const postgres of [undefined, keep(await startPostgres())]) {
    const timeWith = async (people) => timePages(Object.assign(keep(await startPorch({ postgres })), { onPostgres: postgres }), people);
    const [small, large] = [await timeWith(100), await timeWith(100_000)];
    columns.push(large.map((time, page) => `${time.toFixed(1)} (${(time / small[page]).toFixed(1)}×)`));
  }
  table(["page, in ms (and against 100 people)", "SQLite", "PostgreSQL"], Object.keys(PAGES).map((name, page) => [name, ...columns.map((column) => column[page])]));
}
