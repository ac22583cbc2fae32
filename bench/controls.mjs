// Scores on exact-1 of methods that cheat, mishear or never listen. They show what the score rewards.
import { entryScore } from "../dist/analysis/benchmark/results.js";
import { METHODS } from "../dist/baselines/methods/catalogue.js";
import { referenceEntries } from "../dist/benchmarks/references.js";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { cornersThenRandom, mishearingRpm, nimbusWithRpmOpening, projectionAndRandom } from "./entrants/controls.mjs";
import { inferring } from "./entrants/inferring.mjs";
import { regretsFor, rowsShown, scoresOf } from "./entrants/play.mjs";
import { report } from "./tools.mjs";

const benchmark = standardBenchmark("exact-1");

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
  const withObjectives = (k) => runs.filter(({ run }) => benchmark.runs[run - 1].valueFunction.weights.length === k);
  const [all, ...parts] = [runs, ...[3, 5, 8].map(withObjectives)].map((own) => entryScore(own, own.length).toFixed(1));
  report(name, `${all} (${parts.join("; ")} with 3, 5 and 8 objectives)`);
}

export function controls() {
  for (const { name, runs } of referenceEntries(benchmark.name)) reportScores(`${name}, as stored`, runs);
  reportScores("nimbus with rpm's first iteration", play(nimbusWithRpmOpening));
  reportScores("one projection and four random points", play(projectionAndRandom));
  reportScores("rpm, mishearing each level by 0.15", play(mishearingRpm));
  reportScores("the corners, then random points", play(cornersThenRandom));
  reportScores("rpm, steered by another person", play(METHODS.get("rpm"), neighbourOf));
}

/** It takes minutes, so it is a part of its own. */
export function inference() {
  reportScores("a method that infers the weights from the aspirations", play(inferring(benchmark)));
}
