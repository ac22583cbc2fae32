// Studies at the documented limits, on a real server on loopback, while a second client times small requests.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Store } from "../dist/store/store.js";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { scratchFolder, serve, start } from "../test/support/processes.js";
import { call, ms, peakMemory, report, send } from "./tools.mjs";
import { watched } from "./watched.mjs";

async function beside(name, db, work) {
  const server = await serve(["--db", db]);
  await watched(server, name, () => work(server.url));
  await server.stop();
}

const freshDatabase = () => join(scratchFolder(), "adm.sqlite");

/** Sent by fetch as ready bytes, so that this process is free to time the others. */
async function creation(k, rows, count) {
  const body = Buffer.from(
    JSON.stringify({ ...unitBox(k), paretoFront: spherePoints(rows, k, seeded(1)), instances: { count } }),
  );
  const put = async (url) => {
    const response = await fetch(`${url}/v1/studies/big`, { method: "PUT", body });
    const text = await response.text();
    if (!response.ok) throw new Error(text);
  };
  await beside(`4 workers make ${count} instances on ${rows} rows of ${k}`, freshDatabase(), async (url) => {
    const { id } = (await call(url, "POST", "/v1/sessions", unitBox(2))).body;
    const creations = Promise.all(times(4, () => put(url)));
    await sleep(rows / 50);
    report("an empty pool, read while", ms((await call(url, "GET", `/v1/sessions/${id}/pool`)).time));
    await creations;
  });
}

/** A study of `methods` × `instances` runs. One run is played, and the others are copies with scores of their own. */
async function filled(methods, instances, iterations) {
  const db = freshDatabase();
  const server = await serve(["--db", db]);
  const definition = { problem: "dtlz2", instances: { count: instances }, stop: { maxIterations: iterations } };
  await call(server.url, "PUT", "/v1/studies/big", definition);
  const { id } = (await call(server.url, "PUT", "/v1/studies/big/methods/m0/runs/1")).body;
  for (let n = 1; n <= iterations; n++) {
    await call(server.url, "PUT", `/v1/sessions/${id}/iterations/${n}`, { solutions: spherePoints(4, 3, seeded(n)) });
  }
  await server.stop();
  const store = Store.open(db);
  const copier = (table, key, changes) => {
    const columns = store.db.pragma(`table_info(${table})`).map(({ name }) => name);
    return store.db.prepare(
      `INSERT INTO ${table} SELECT ${columns.map((name) => changes[name] ?? name)} FROM ${table} WHERE ${key} = 1`,
    );
  };
  const session = copier("sessions", "key", {
    key: "NULL",
    id: "@method || '-' || @instance",
    method: "@method",
    instance: "@instance",
  });
  const history = copier("iterations", "session", { session: "@key", score: "score - @loss" });
  const random = seeded(1);
  await store.write(() => {
    for (let run = 1; run < methods * instances; run++) {
      const { lastInsertRowid: key } = session.run({
        method: `m${run % methods}`,
        instance: 1 + Math.floor(run / methods),
      });
      history.run({ key, loss: random() / 10 });
    }
  });
  store.close();
  return db;
}

async function get(url, path) {
  const { status, text } = await send(url, "GET", path);
  if (status !== 200) throw new Error(text);
}

async function largeFront(rows, k) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "front.csv"), spherePoints(rows, k, seeded(1)).join("\n"));
  const started = performance.now();
  const flags = "--methods asf --instances 2 --max-iterations 3 --decision-maker smooth-front";
  const { child, done } = start(["study", "--front", join(folder, "front.csv"), ...flags.split(" "), "--out", folder]);
  const peaks = [];
  const watch = setInterval(() => peaks.push(peakMemory(child.pid)), 50);
  const { code, stderr } = await done.finally(() => clearInterval(watch));
  if (code !== 0) throw new Error(stderr);
  report(
    `adm study --front with ${rows} rows of ${k}`,
    `${ms(performance.now() - started)}; peak ${peaks.findLast((peak) => peak !== "unknown")}`,
  );
}

export async function studyLimits() {
  await creation(3, 10_000, 1000);
  await creation(3, 100_000, 10_000);
  await creation(10, 100_000, 10_000);
  for (const methods of [10, 100]) {
    const db = await filled(methods, 30, 10);
    for (const which of ["first", "next"]) {
      await beside(`the ${which} summary of ${methods} methods, 30 instances`, db, (url) =>
        get(url, "/v1/studies/big/summary"),
      );
    }
  }
  for (const instances of [400, 4000]) {
    const db = await filled(2, instances, 25);
    await beside(`deleting a study of ${50 * instances} iterations`, db, (url) =>
      send(url, "DELETE", "/v1/studies/big"),
    );
  }
  for (const rows of [10_000, 100_000]) await largeFront(rows, 20);
}
