import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BLACK_BOX_REFERENCES } from "../../bench/entrants/black-box.mjs";
import { referenceFolder } from "../../src/benchmarks/references.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { targetScore } from "../../src/indicators/regret.js";
import { cleanUp, serve } from "../support/processes.js";
import { sh } from "./shell.js";

const { problems, runs } = standardBenchmark("black-box-1");
const REPLAYED = ["dtlz2", "car-side-impact"].map(
  (name) => 1 + runs.findIndex(({ problem }) => problems[problem].name === name),
);

let server = {};
beforeAll(async () => {
  server = await serve(["--db", ":memory:"]);
});
afterAll(async () => {
  await server.stop();
  cleanUp();
});

test.each(BLACK_BOX_REFERENCES)("$name plays two of its runs again", async ({ entry }) => {
  const shipped = JSON.parse(readFileSync(`${referenceFolder("black-box-1")}/${entry}.json`, "utf8"));
  const path = `/v1/benchmarks/black-box-1/entries/${entry}`;
  await server.call("PUT", path, { answers: shipped.answers });
  // A script resumes its entry, so it plays only the runs that have not ended.
  const skip = async (run) =>
    server.call("POST", `/v1/runs/${(await server.call("PUT", `${path}/runs/${run}`)).body.id}/finish`);
  await Promise.all(runs.map((_, index) => REPLAYED.includes(index + 1) || skip(index + 1)));
  await sh(shipped.script, { env: { ADM_URL: server.url, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" } });

  const played = (await server.call("GET", path)).body;
  expect(played).toMatchObject({ about: shipped.about, failed: 0, done: true });
  const pairs = REPLAYED.map((run) => [played.runs[run - 1].regrets, shipped.regrets[run - 1]]);
  // On another processor a last digit may flip one selection, and the search then takes another path. That is rare in
  // the first iteration, and leaves a run about as good.
  expect(Math.min(...pairs.map(([now, then]) => Math.abs(now[0] - then[0])))).toBeLessThan(1e-6);
  for (const [now, then] of pairs) expect(Math.abs(targetScore(now) - targetScore(then))).toBeLessThan(0.3);
});
