// The black-box rules on a real server in its own process: a control, the speed of evaluations, and room on disk.
import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { packageFile } from "../dist/package-files.js";
import { seeded, times } from "../test/support/numbers.js";
import { cleanUp, scratchFolder, serve } from "../test/support/processes.js";
import { call, ms, report, send } from "./tools.mjs";
import { watched } from "./watched.mjs";

const BASE = "/v1/benchmarks/black-box-1";
const CLIENTS = 16;
/** From .ci/install. */
const PYTHON = packageFile(".cache/python/bin/python");
const random = seeded(1);
const randomPoints = (count, width) => times(count, () => times(width, random));

/** Plays a whole entry from 16 clients. `search` makes an iteration's evaluations, and gives the variables to show. */
async function playEntry(url, entry, search) {
  const { runCount } = (await call(url, "PUT", `${BASE}/entries/${entry}`)).body;
  let opened = 0;
  const client = async () => {
    while (opened < runCount) {
      let run = (await call(url, "PUT", `${BASE}/entries/${entry}/runs/${++opened}`)).body;
      while (run.preference) {
        const path = `/v1/runs/${run.id}/iterations/${run.preference.iteration}`;
        run = (await call(url, "PUT", path, { variables: await search(run) })).body;
      }
    }
  };
  await Promise.all(times(CLIENTS, client));
}

async function evaluate(url, { id }, number, variables) {
  const { status, text } = await send(url, "PUT", `/v1/runs/${id}/evaluations/${number}`, { variables });
  if (status !== 200) throw new Error(text);
}

async function middleOfTheBox({ url }) {
  await playEntry(url, "middle", ({ problem }) => [times(problem.variableCount, () => 0.5)]);
  const scoreOf = async (entry) =>
    (await call(url, "GET", `${BASE}/entries/${encodeURIComponent(entry)}`)).body.score.toFixed(1);
  report(
    "always the middle of the box",
    `score ${await scoreOf("middle")}; random search ${await scoreOf("random search")}`,
  );
}

async function wholeEntry() {
  const db = join(scratchFolder(), "adm.sqlite");
  const { url, stop } = await serve(["--db", db]);
  const batches = new Map();
  let points = 0;
  const started = performance.now();
  await playEntry(url, "full", async (run) => {
    const width = run.problem.variableCount;
    if (!batches.has(width)) batches.set(width, randomPoints(100, width));
    for (let batch = 1; batch <= 10; batch++)
      await evaluate(url, run, run.completedBatches + batch, batches.get(width));
    points += 1000;
    return randomPoints(5, width);
  });
  const rate = Math.round(points / ((performance.now() - started) / 1000)).toLocaleString("en");
  // Random points never repeat, so every row has to be projected.
  const summaries = [await call(url, "GET", `${BASE}/summary`), await call(url, "GET", `${BASE}/summary`)];
  await stop();
  const size = (statSync(db).size / 1e6).toFixed(1);
  report(`an entry in batches of 100, from ${CLIENTS} clients`, `${rate} points a second; ${size} MB on disk`);
  report("its first summary, which finds its headroom, and the next", summaries.map(({ time }) => ms(time)).join("; "));
}

async function largestBatches(server) {
  const { url } = server;
  const large = "/v1/benchmarks/large";
  await call(url, "PUT", large, {
    like: "black-box-1",
    instanceCount: 1,
    problems: [{ problem: "wfg9", objectiveCount: 20 }],
  });
  const { problems, runs } = standardBenchmark("black-box-1");
  const wfg9 = 1 + runs.findIndex(({ problem }) => problems[problem].name === "wfg9");
  for (const [what, base, number] of [
    ["the standard's wfg9", BASE, wfg9],
    ["wfg9 with 20 objectives", large, 1],
  ]) {
    await call(url, "PUT", `${base}/entries/large`);
    let run = (await call(url, "PUT", `${base}/entries/large/runs/${number}`)).body;
    const variables = randomPoints(1000, run.problem.variableCount);
    // Short numbers make a body look quicker to evaluate than it is.
    const short = variables.map((row) => row.map(Math.round));
    await watched(server, `ten batches of 1,000 on ${what}`, async () => {
      for (let batch = 1; batch <= 10; batch++) {
        await evaluate(url, run, batch, batch % 2 ? variables : short);
        run = (await call(url, "PUT", `/v1/runs/${run.id}/iterations/${batch}`, { variables: [] })).body;
      }
    });
  }
}

function overhead({ url }) {
  const what = "R-NSGA-II through the server, against pymoo's own problem";
  if (!existsSync(PYTHON)) return report(what, "skipped: run .ci/install first");
  const env = { ...process.env, ADM_URL: url, PYTHONPATH: packageFile("clients/python/src"), OMP_NUM_THREADS: "1" };
  report(what, execFileSync(PYTHON, [packageFile("bench/black_box_overhead.py")], { env, encoding: "utf8" }).trim());
}

export async function blackBox() {
  await wholeEntry();
  const server = await serve(["--db", join(scratchFolder(), "adm.sqlite")]);
  await largestBatches(server);
  await middleOfTheBox(server);
  overhead(server);
  await server.stop();
  cleanUp();
}
