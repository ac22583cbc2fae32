// The page of a benchmark with 30 entries, on a real server in its own process.
import { join } from "node:path";
import { Store } from "../dist/store/store.js";
import { cleanUp, scratchFolder, serve } from "../test/support/processes.js";
import { call, median, ms, report, send } from "./tools.mjs";

const ENTRIES = 30;
const REPEATS = 15;

/** Copies the one entry's runs to new entries. Each copy scores a little lower, so that no two tie. */
function copyEntry(file) {
  const store = Store.open(file);
  const { db, entries } = store;
  const [original] = entries.of("exact-1");
  const copyRows = (table, changes, source) => {
    const columns = db.pragma(`table_info(${table})`).map(({ name }) => name);
    const values = columns.map((column) => changes[column] ?? `own.${column}`);
    db.exec(`INSERT INTO ${table} (${columns}) SELECT ${values} FROM ${table} own ${source}`);
  };
  db.transaction(() => {
    for (let copy = 1; copy < ENTRIES; copy++) {
      const { key, name } = entries.insert({ ...original, name: `entry-${copy}`, isBaseline: false });
      const session = { key: "NULL", id: `own.id || '-${copy}'`, study: key, method: `'${name}'` };
      copyRows("sessions", session, `WHERE study = ${original.key}`);
      copyRows(
        "iterations",
        { session: "new.key", score: `own.score - ${copy / 10_000}` },
        `JOIN sessions old ON old.key = own.session AND old.study = ${original.key}
         JOIN sessions new ON new.id = old.id || '-${copy}'`,
      );
    }
  })();
  store.close();
}

async function timeOf(url, path) {
  const { status, text, time } = await send(url, "GET", path);
  if (status !== 200) throw new Error(text);
  return time;
}

export async function pages() {
  const file = join(scratchFolder(), "adm.sqlite");
  const first = await serve(["--db", file]);
  for (let isDone = false; !isDone; )
    isDone = (await call(first.url, "PUT", "/v1/benchmarks/exact-1/baselines/rpm")).body.done;
  await first.stop();
  copyEntry(file);

  const { url, stop } = await serve(["--db", file]);
  const paths = {
    [`exact-1 with ${ENTRIES} entries`]: "/benchmarks/exact-1",
    "the same, with one entry's worst runs": "/benchmarks/exact-1?entry=entry-7",
    "the home page": "/",
  };
  for (const [what, path] of Object.entries(paths)) {
    const times = [];
    while (times.length <= REPEATS) times.push(await timeOf(url, path));
    report(what, `median ${ms(median(times.slice(1)))} of ${REPEATS}; ${ms(times[0])} the first time`);
  }
  await stop();
  cleanUp();
}
