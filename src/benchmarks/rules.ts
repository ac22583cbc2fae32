import type { Answers } from "../api/benchmarks.js";
import { checkable } from "../problems/attainable.js";
import { builtInProblem } from "../problems/catalogue.js";
import { hasFrontFormula } from "../problems/problem.js";
import { blackBoxRules } from "../run/rules/black-box.js";
import { exactRules } from "../run/rules/exact.js";
import type { BlackBoxRules, ExactRules } from "../run/rules/rules.js";
import type { BenchmarkDefinition } from "./definition.js";
import { blackBoxOf, solvableOf } from "./definition.js";

/**
 * The rules of one run of a benchmark, for the server, the baselines, an import and `adm verify` alike. Rules that are not
 * `isQuick` can check a move only if the benchmark was read with its fronts.
 */
export function benchmarkRules(
  benchmark: BenchmarkDefinition,
  run: number,
  answers: Answers,
): ExactRules | BlackBoxRules {
  const { maxSolutions, maxEvaluations = 0 } = benchmark.rules;
  const problem = benchmark.problems[benchmark.runs[run - 1].problem];
  const terms = { problem, answers, maxSolutions, seed: benchmark.runs[run - 1].publicSeed };
  const functions = blackBoxOf(benchmark, run);
  if (functions) return blackBoxRules({ ...terms, functions, maxEvaluations });
  const builtIn = builtInProblem(problem.name, problem.ideal.length);
  return exactRules({
    ...terms,
    isAttainable: (point) => checkable(solvableOf(problem)).isAttainable(point),
    isQuick: builtIn !== undefined && hasFrontFormula(builtIn),
  });
}
