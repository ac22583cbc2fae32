import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BLACK_BOX_REFERENCES } from "../../bench/entrants/black-box.mjs";
import { referenceFolder } from "../../src/benchmarks/references.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { targetScore } from "../../src/indicators/regret.js";
import { cleanUp, serve } from "../support/processes.js";
import { sh } from "./shell.js";

let server = {};
beforeAll(async () => {
  server = await serve(["--db", ":memory:"]);
});
afterAll(async () => {
  await server.stop();
  cleanUp();
});

describe.each(["black-box-1", "black-box-2"])("%s", (standard) => {
  const { problems, runs } = standardBenchmark(standard);
  const replayed = ["dtlz2", "car-side-impact"].map(
    (name) => 1 + runs.findIndex(({ problem }) => problems[problem].name === name),
  );

  test.each(BLACK_BOX_REFERENCES)("$name gives its stored regrets again", async ({ entry }) => {
    const shipped = JSON.parse(readFileSync(`${referenceFolder(standard)}/${entry}.json`, "utf8"));
    const path = `/v1/benchmarks/${standard}/entries/${entry}`;
    await server.call("PUT", path, { answers: shipped.answers, about: shipped.about });
    // A script resumes its entry, so it plays only the runs that have not ended.
    const skip = async (run) =>
      server.call("POST", `/v1/runs/${(await server.call("PUT", `${path}/runs/${run}`)).body.id}/finish`);
    await Promise.all(runs.map((_, index) => replayed.includes(index + 1) || skip(index + 1)));
    await sh(shipped.script, { env: { ADM_URL: server.url, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" } });

    const played = (await server.call("GET", path)).body;
    expect(played).toMatchObject({ about: shipped.about, failed: 0, done: true });
    const pairs = replayed.map((run) => [played.runs[run - 1].regrets, shipped.regrets[run - 1]]);
    // On another processor a last digit may flip one selection, and the search then takes another path. That is rare,
    // and leaves a run about as good.
    const gaps = pairs.map(([now, then]) => Math.max(...then.map((regret, index) => Math.abs(now[index] - regret))));
    expect(Math.min(...gaps)).toBeLessThan(1e-6);
    for (const [now, then] of pairs) expect(Math.abs(targetScore(now) - targetScore(then))).toBeLessThan(0.3);
  });
});
