// Scores of methods that cheat, mishear or never listen. They show what the score rewards. The benchmark is exact-2, or
// the exact standard that ADM_BENCH_STANDARD names.
import { entryScore } from "../dist/analysis/benchmark/results.js";
import { METHODS } from "../dist/baselines/methods/catalogue.js";
import { setupOf } from "../dist/benchmarks/definition.js";
import { referenceEntries } from "../dist/benchmarks/references.js";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { groupedBy } from "../dist/lists.js";
import * as methods from "./entrants/controls.mjs";
import { inferring } from "./entrants/inferring.mjs";
import { regretsFor, rowsShown, scoresOf } from "./entrants/play.mjs";
import { report } from "./tools.mjs";

const benchmark = standardBenchmark(process.env.ADM_BENCH_STANDARD ?? "exact-2");

const BREAKDOWNS = {
  objectives: ({ ideal }) => ideal.length,
  model: ({ decisionMaker }) => decisionMaker.kind,
  noise: ({ decisionMaker }) => decisionMaker.imperfections.noise,
};

/** The next run, in a circle, that has the same problem. */
function neighbourOf(run) {
  const { runs } = benchmark;
  const peers = runs.flatMap(({ problem }, index) => (problem === runs[run - 1].problem ? index + 1 : []));
  return peers[(peers.indexOf(run) + 1) % peers.length];
}

function play(method, listenerOf = (run) => run) {
  return benchmark.runs.map(({ optimum, median }, index) => {
    const run = index + 1;
    const shown = rowsShown(method, benchmark, run, listenerOf(run));
    if (Math.max(...scoresOf(benchmark, run, shown)) > optimum + 1e-6 * (optimum - median))
      throw new Error(`The optimum of run ${run} has been beaten.`);
    return { run, regrets: regretsFor(benchmark, run, shown) };
  });
}

function reportScores(name, runs) {
  const scoreOf = (some) => entryScore(some, some.length).toFixed(1);
  const parts = Object.entries(BREAKDOWNS).map(([title, keyOf]) => {
    const groups = groupedBy(runs, ({ run }) => keyOf(setupOf(benchmark, run).settings));
    return `by ${title} ${[...groups.keys()]
      .sort()
      .map((key) => `${key}: ${scoreOf(groups.get(key))}`)
      .join(", ")}`;
  });
  report(name, `${scoreOf(runs)} (${parts.join("; ")})`);
}

export function controls() {
  for (const { name, runs } of referenceEntries(benchmark.name)) reportScores(`${name}, as stored`, runs);
  reportScores("Nearby: the aspiration and four points near it", play(methods.nearby));
  reportScores("Favourite: five points near the current solution", play(methods.favourite));
  reportScores("nimbus with rpm's first iteration", play(methods.nimbusWithRpmOpening));
  reportScores("one projection and four random points", play(methods.projectionAndRandom));
  reportScores("rpm, mishearing each level by 0.15", play(methods.mishearingRpm));
  reportScores("the corners, then random points", play(methods.cornersThenRandom));
  reportScores("rpm, steered by another person", play(METHODS.get("rpm"), neighbourOf));
}

/** Takes minutes, so it is a part by itself. */
export function inference() {
  reportScores("a method that infers the weights from the aspirations", play(inferring(benchmark)));
}
