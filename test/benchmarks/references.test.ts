import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { regretsFor, rowsShown, scoresOf } from "../../bench/entrants/play.mjs";
import { referenceMethods } from "../../bench/entrants/references.mjs";
import { benchmarkPlayer } from "../../src/baselines/benchmark-player.js";
import { METHODS } from "../../src/baselines/methods/catalogue.js";
import { setupOf } from "../../src/benchmarks/definition.js";
import { referenceEntries, referenceFolder } from "../../src/benchmarks/references.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { openSession } from "../../src/index.js";

describe.each(["exact-1", "exact-2"])("%s", (standard) => {
  const benchmark = standardBenchmark(standard);
  const methods = referenceMethods(benchmark);
  const runsOf = (problem) => benchmark.runs.flatMap((run, index) => (run.problem === problem ? index + 1 : []));

  test("each reference entry has its method, and only a standard has any", () => {
    const names = (entries) => entries.map(({ name }) => name).sort();
    expect(names(referenceEntries(standard))).toEqual(names(methods));
    expect(referenceEntries("mine")).toEqual([]);
  });

  describe.each(methods)("$name", ({ name, method }) => {
    test("gives its stored regrets again, and beats no optimum", () => {
      const { digest, regrets } = JSON.parse(readFileSync(`${referenceFolder(standard)}/${name}.json`, "utf8"));
      expect([digest, regrets.length]).toEqual([benchmark.digest, 540]);
      // Training takes a second for each problem, so that control plays one.
      const runs = name === "deaf-trained" ? runsOf(0) : benchmark.problems.map((_, problem) => runsOf(problem)[0]);
      for (const run of runs) {
        const shown = rowsShown(method, benchmark, run);
        const moved = regretsFor(benchmark, run, shown).map((regret, index) => regret - regrets[run - 1][index]);
        expect(Math.max(...moved.map(Math.abs)), `run ${run}`).toBeLessThan(1e-6);
        expect(Math.max(...scoresOf(benchmark, run, shown))).toBeLessThan(benchmark.runs[run - 1].optimum + 1e-9);
      }
    });
  });
});

const benchmark = standardBenchmark("exact-2");

test("a baseline sees no value, and only the public seed", () => {
  const session = openSession(setupOf(benchmark, 1).settings);
  const seen = [];
  const spy = (compares) => ({
    compares,
    derive: (preference, problem, _scales, { seed }) =>
      seen.push({ preference, seed }) && [{ point: problem.sample(1, 1)[0] }],
  });
  session.send(benchmarkPlayer(spy(false), benchmark, 1)(session.state.preference).solutions);
  for (const compares of [false, true]) benchmarkPlayer(spy(compares), benchmark, 1)(session.state.preference);
  expect(JSON.stringify(session.state.preference)).toMatch(/value/i);
  expect(JSON.stringify(seen)).not.toMatch(/value/i);
  expect(seen[2]).toEqual({ preference: { iteration: 2 }, seed: benchmark.runs[0].publicSeed });
});

test("tchebycheff sends the five points of its query", () => {
  const session = openSession(setupOf(benchmark, 1).settings);
  const next = benchmarkPlayer(METHODS.get("tchebycheff"), benchmark, 1);
  const { solutions } = next(session.state.preference, (request) => session.query(request));
  expect(solutions).toHaveLength(5);
  expect(session.queries().map(({ points }) => points)).toEqual([solutions]);
});
