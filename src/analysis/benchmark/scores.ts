import type { RankedEntry, Score } from "../../api/benchmark-summary.js";
import type { BenchmarkInstance } from "../../api/benchmarks.js";
import { TARGETS, targetsReached } from "../../indicators/regret.js";
import { groupedBy, sum } from "../../lists.js";
import { momentsOf } from "../../statistics/describe.js";
import type { Interval } from "../../statistics/interval.js";
import { clippedInterval, meanInterval } from "../../statistics/interval.js";
import type { BenchmarkResults, EntryResults } from "./results.js";

/** People often stop this early. */
const EARLY_ITERATIONS = [3, 5];

/** For each run and each of its iterations: how many targets were reached. */
export type Reached = readonly number[][];

export function reachedBy({ runs }: EntryResults): Reached {
  return runs.map(({ regrets }) => regrets.map(targetsReached));
}

/** Each run's score from 0 to 100, over the iterations that `Array.slice` would take. */
export function runScores(reached: Reached, from = 0, to?: number): number[] {
  return reached.map((run) => {
    const counts = run.slice(from, to);
    return (100 * sum(counts)) / (counts.length * TARGETS.length);
  });
}

/** The mean of at least two figures, with Student's 95% interval, cut to what is possible. */
export function estimate(
  sample: readonly number[],
  lowest: number,
): { mean: number; error: number; interval: Interval } {
  const moments = momentsOf(sample);
  const { count, mean = 0, sd = 0 } = moments;
  const interval = clippedInterval({ low: lowest, high: 100 }, mean, meanInterval(moments)) as Interval;
  return { mean, error: sd / Math.sqrt(count), interval };
}

function scoreOf(reached: Reached, iterations?: number): Score {
  const scores = runScores(reached, 0, iterations);
  if (scores.length === 1) return { score: scores[0] };
  const { mean, interval } = estimate(scores, 0);
  return { score: mean, interval };
}

function targetsByIteration(reached: Reached): number[] {
  const total = (index: number): number => sum(reached.map((run) => run[index]));
  return reached[0].map((_, index) => (100 * total(index)) / (reached.length * TARGETS.length));
}

type Scores = Pick<
  RankedEntry,
  keyof Score | "byObjectiveCount" | "byValueFunction" | "byProblem" | "withinIterations"
>;

/** A complete entry's score, and that of each part of the benchmark. They depend on no other entry. */
export function scoresOf(reached: Reached, { benchmark, instances }: BenchmarkResults): Scores {
  const partsBy = (keyOf: (instance: BenchmarkInstance) => string): Map<string, Reached> =>
    new Map([...groupedBy(instances, keyOf)].map(([key, own]) => [key, own.map(({ run }) => reached[run - 1])]));
  const byKind = partsBy(({ valueFunction }) => valueFunction.kind);
  return {
    ...scoreOf(reached),
    byObjectiveCount: [...partsBy(({ objectiveCount }) => String(objectiveCount))]
      .map(([count, part]) => ({ objectiveCount: +count, ...scoreOf(part), targetsReached: targetsByIteration(part) }))
      .sort((a, b) => a.objectiveCount - b.objectiveCount),
    byValueFunction: benchmark.rules.valueFunctions.map(({ kind }) => ({
      valueFunction: kind,
      ...scoreOf(byKind.get(kind) ?? []),
    })),
    byProblem: [...partsBy(({ problem }) => problem)]
      .map(([problem, part]) => ({ problem, ...scoreOf(part) }))
      .sort((a, b) => (a.problem < b.problem ? -1 : 1)),
    withinIterations: EARLY_ITERATIONS.map((iterations) => ({ iterations, ...scoreOf(reached, iterations) })),
  };
}
