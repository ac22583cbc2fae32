import type { Headroom, RankedEntry, Score } from "../../api/benchmark-summary.js";
import { TARGETS, targetsReached } from "../../indicators/regret.js";
import { average, sum } from "../../lists.js";
import { momentsOf } from "../../statistics/describe.js";
import type { Interval } from "../../statistics/interval.js";
import { clippedInterval, meanInterval } from "../../statistics/interval.js";
import type { Parts } from "./parts.js";
import type { EntryResults, RunHeadroom } from "./results.js";

/** People often stop this early. */
const EARLY_ITERATIONS = [3, 5];
/** Scores that are closer than this differ only by the order of a sum. */
export const TIE = 1e-9;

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

/** Over some of the runs, on a scale whose top is `best`. */
export function meanHeadroom(
  { ifConverged, ifBestEvaluatedShown }: RunHeadroom,
  best: number,
  runs = [...ifConverged.keys()],
): Headroom {
  const mean = (scores: number[]): number => best * average(runs.map((run) => scores[run]));
  return { ifConverged: mean(ifConverged), ifBestEvaluatedShown: ifBestEvaluatedShown && mean(ifBestEvaluatedShown) };
}

type Scores = Pick<RankedEntry, keyof Score | (keyof RankedEntry & `by${string}`) | "withinIterations" | "headroom">;

/** A complete entry's score, and that of each part of the benchmark. They depend on no other entry. */
export function scoresOf(reached: Reached, parts: Parts, headroom: RunHeadroom | undefined): Scores {
  const only = (runs: number[]): Reached => runs.map((run) => reached[run]);
  return {
    ...scoreOf(reached),
    byObjectiveCount: parts.objectiveCount.map(({ key, runs }) => ({
      objectiveCount: key,
      ...scoreOf(only(runs)),
      targetsReached: targetsByIteration(only(runs)),
    })),
    byValueFunction: parts.valueFunction.map(({ key, runs }) => ({ valueFunction: key, ...scoreOf(only(runs)) })),
    byProblem: parts.problem.map(({ key, runs }) => ({
      problem: key,
      ...scoreOf(only(runs)),
      headroom: headroom && meanHeadroom(headroom, 100, runs),
    })),
    byModel: parts.model.map(({ key, runs }) => ({ model: key, ...scoreOf(only(runs)) })),
    byNoise: parts.noise.map(({ key, runs }) => ({ noise: key, ...scoreOf(only(runs)) })),
    withinIterations: EARLY_ITERATIONS.map((iterations) => ({ iterations, ...scoreOf(reached, iterations) })),
    headroom: headroom && meanHeadroom(headroom, 100),
  };
}
