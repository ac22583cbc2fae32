import type { Answers } from "../api/benchmarks.js";
import { type BenchmarkDefinition, solvableOf } from "../benchmarks/definition.js";
import { checkable } from "../problems/attainable.js";
import { Scales, type SolvedPoint } from "../problems/problem.js";
import { blindPreference } from "../run/rules/blind.js";
import { firstDistinct, type Method } from "./methods/method.js";
import { iterationOf, type Player } from "./play.js";

export function answersFor({ compares }: Method): Answers {
  return compares ? "comparisons" : "aspirations";
}

/**
 * A method in one run of a benchmark, from its first iteration. The method sees only the blind preference and the public
 * seed. One that compares sends all the points that it offered, since the person has seen them all.
 */
export function benchmarkPlayer(method: Method, benchmark: BenchmarkDefinition, run: number): Player {
  const { problem: index, publicSeed: seed } = benchmark.runs[run - 1];
  const problem = checkable(solvableOf(benchmark.problems[index]));
  const scales = new Scales(problem.definition);
  const most = benchmark.rules.maxSolutions;
  let favourite: SolvedPoint | undefined;
  return (preference, query) => {
    const blind = blindPreference(preference, answersFor(method));
    let found = method.derive(blind, problem, scales, { most, seed, favourite });
    if (method.compares) {
      // A query may not repeat a point.
      found = firstDistinct(found, most, scales, benchmark.rules.tolerance);
      const points = found.map(({ point }) => scales.space.flip(point));
      favourite = found[points.length > 1 ? (query({ kind: "choice", points }).preferred?.[0] ?? 0) : 0];
    }
    return iterationOf(found.map(({ point, variables }) => ({ objectives: scales.space.flip(point), variables })));
  };
}
