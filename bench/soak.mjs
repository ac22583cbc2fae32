// 72 clients that retry, while the server is killed 20 times. Afterwards every run must hold exactly the iterations
// and queries that its client sent, with the answers of an unbroken session, and each black-box iteration must have
// been charged exactly what its client asked for. It runs on loopback, and gives up
// after ten minutes.
import { deepStrictEqual, strictEqual } from "node:assert";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openSession } from "../dist/index.js";
import { firstValue } from "../test/support/database.js";
import { seeded, times, unitBox } from "../test/support/numbers.js";
import { scratchFolder, serve } from "../test/support/processes.js";
import { call, send, total } from "./tools.mjs";
import { workload } from "./workloads.mjs";

const [CLIENTS, SEARCHERS, KILLS, INSTANCES] = [64, 8, 20, 10_000];
setTimeout(() => {
  throw new Error("The soak took more than ten minutes.");
}, 600_000).unref();

const db = join(scratchFolder(), "adm.sqlite");
let server = await serve(["--db", db]);
let [retries, opened, kills] = [0, 0, 0];

async function retrying(method, path, body) {
  for (;;) {
    const reply = await send(server.url, method, path, body).catch(() => undefined);
    if (reply?.status < 300) return JSON.parse(reply.text);
    // A lost iteration would show here, as a 409 for the next one.
    if (reply && reply.status !== 503) throw new Error(reply.text);
    retries++;
    await sleep(50);
  }
}

const { derive } = workload(3, "rpm", 0);
const runs = [];
const KINDS = ["choice", "ranking", "aspiration"];

/** One query in each iteration, of each kind in turn. */
function queryFor({ iteration, aspiration, reservation }) {
  const kind = KINDS[iteration % KINDS.length];
  return kind === "aspiration" ? { kind, best: aspiration, worst: reservation } : { kind, points: derive(aspiration) };
}

await retrying("PUT", "/v1/studies/soak", {
  ...unitBox(3),
  instances: { count: INSTANCES },
  decisionMaker: { imperfections: { errorRate: 0.2 } },
});
const clients = times(CLIENTS, async () => {
  while (kills < KILLS && opened < INSTANCES) {
    const answers = [await retrying("PUT", `/v1/studies/soak/methods/rpm/runs/${++opened}`)];
    for (let [last] = answers; last.preference; answers.push(last)) {
      const path = `/v1/sessions/${last.id}/queries/${last.completedQueries + 1}`;
      last.said = await retrying("PUT", path, queryFor(last.preference));
      last = await retrying("PUT", `/v1/sessions/${last.id}/iterations/${last.preference.iteration}`, {
        solutions: derive(last.preference.aspiration),
      });
    }
    runs.push(answers);
  }
});

const ENTRY = "/v1/benchmarks/black-box-1/entries/soak";
const searches = [];
let searchesOpened = 0;
/** An iteration's batches, which use up to 918 of its 1,000 evaluations. */
const batchSizes = (iteration) => times(12, (batch) => 50 + iteration + 3 * batch);

async function search() {
  let run = await retrying("PUT", `${ENTRY}/runs/${++searchesOpened}`);
  const draw = seeded(run.seed);
  const points = (count) => times(count, () => times(run.problem.variableCount, draw));
  while (run.preference) {
    let { completedBatches, evaluationsLeft } = run;
    strictEqual(evaluationsLeft, 1000);
    for (const size of batchSizes(run.preference.iteration)) {
      const path = `/v1/runs/${run.id}/evaluations/${++completedBatches}`;
      evaluationsLeft -= size;
      strictEqual((await retrying("PUT", path, { variables: points(size) })).evaluationsLeft, evaluationsLeft);
    }
    run = await retrying("PUT", `/v1/runs/${run.id}/iterations/${run.preference.iteration}`, { variables: points(5) });
  }
  searches.push(run);
}

await retrying("PUT", ENTRY, {});
const searchers = times(SEARCHERS, async () => {
  while (kills < KILLS && searchesOpened < 210) await search();
});

const random = seeded(1);
for (; kills < KILLS; kills++) {
  await sleep(300 + 700 * random());
  await server.stop("SIGKILL");
  server = await serve(["--db", db]);
}
await Promise.all([...clients, ...searchers]);

for (const answers of runs) {
  const unbroken = openSession(answers[0].settings);
  const { iterations } = (await call(server.url, "GET", `/v1/sessions/${answers[0].id}/iterations`)).body;
  strictEqual(iterations.length, 25);
  iterations.forEach(({ preference, solutions }, index) => {
    deepStrictEqual([preference, answers[index].preference], [unbroken.state.preference, unbroken.state.preference]);
    deepStrictEqual(solutions, derive(preference.aspiration));
    deepStrictEqual(answers[index].said, unbroken.query(queryFor(preference)));
    deepStrictEqual(answers[index + 1].best, unbroken.send(solutions).best);
  });
  const { queries } = (await call(server.url, "GET", `/v1/sessions/${answers[0].id}/queries`)).body;
  deepStrictEqual(queries, unbroken.queries());
}
for (const { id, completedBatches } of searches) {
  const { iterations } = (await call(server.url, "GET", `/v1/sessions/${id}/iterations`)).body;
  const asked = times(10, (index) => total(batchSizes(index + 1)));
  deepStrictEqual([completedBatches, iterations.map(({ evaluations }) => evaluations)], [120, asked]);
}
strictEqual((await call(server.url, "GET", "/v1/sessions?limit=1")).body.total, runs.length);
await server.stop();
strictEqual(firstValue(db, "PRAGMA integrity_check"), "ok");
console.log(
  `${CLIENTS + SEARCHERS} clients, ${kills} kills, ${retries} retries: ${runs.length} runs, ${25 * runs.length} iterations and as many queries, and ${120 * searches.length} batches of evaluations, none lost or duplicated.`,
);
