import { afterAll, expect, test } from "vitest";
import { entryScore } from "../../src/analysis/benchmark/results.js";
import { METHODS } from "../../src/baselines/methods/catalogue.js";
import { referenceEntries } from "../../src/benchmarks/references.js";
import { cleanUp, run, scratchFolder } from "../support/processes.js";
import { nodeFolder, ROOT, sh } from "./shell.js";

afterAll(cleanUp);

const PLAY = `
import { regretsFor, rowsShown } from "./bench/entrants/play.mjs";
import { METHODS } from "./dist/baselines/methods/catalogue.js";
import { standardBenchmark } from "./dist/benchmarks/standard.js";
const benchmark = standardBenchmark(process.argv[1]);
const play = (method, run) => ({ regrets: regretsFor(benchmark, run, rowsShown(method, benchmark, run)) });
const entries = [...METHODS].map(([name, method]) => [name, benchmark.runs.map((_, index) => play(method, index + 1))]);
console.log(JSON.stringify({ version: process.version, played: Object.fromEntries(entries) }));
`;

const STANDARDS = ["exact-1", "exact-2"];

test.each([20, 22, 24])("on Node %i, every baseline's score is within 0.1 of its reference entry's", async (major) => {
  const program = [`${await nodeFolder(major, scratchFolder())}/bin/node`];
  for (const standard of STANDARDS) {
    const { stdout, stderr } = await run(["--input-type=module", "--eval", PLAY, standard], { program, cwd: ROOT });
    expect(stdout, stderr).toContain(`"version":"v${major}.`);
    const { played } = JSON.parse(stdout);
    for (const name of METHODS.keys()) {
      const { runs } = referenceEntries(standard).find((entry) => entry.name === name);
      expect(Math.abs(entryScore(played[name], 540) - entryScore(runs, 540)), name).toBeLessThan(0.1);
    }
  }
});

test.each(STANDARDS)("a search with none of adm's code finds the optima of %s again, and beats none", async (name) => {
  const output = await sh(`python scripts/check_optima.py ${name}`, { env: { OMP_NUM_THREADS: "1" } });
  expect(Number(/^(\d+) of 540 optima found again/.exec(output)[1])).toBeGreaterThan(530);
});
