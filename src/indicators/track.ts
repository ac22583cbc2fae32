import type { Phase } from "../adm/models/model.js";

/** How close an iteration's rows came to its aspiration. */
export interface Closeness {
  phi?: number;
  rIgd?: number;
  rHv?: number;
  isEstimate: boolean;
}

/** What is known of one iteration of a run. */
export interface TrackStep {
  /** Of its best row; absent if it had none. */
  relativeValue?: number;
  poolSize: number;
  volume?: number;
  evaluations?: number;
  /** How many were sent. */
  rows: number;
  phase?: Phase;
  closeness?: Closeness;
}

/** A run, as far as indicators need it. */
export interface Track {
  steps: TrackStep[];
  /** The queries of each iteration that had any. The last may belong to an iteration that was never sent. */
  effort: { iteration: number; queries: number; points: number }[];
  /** The first iteration that reached the target, within the horizon or not. */
  reachedAt?: number;
  /** Of the box between the ideal and the nadir. */
  wholeVolume?: number;
}

/** No solution is worth less than none: a value function that turns negative beyond the nadir counts as 0 there. */
export function clippedValue(step: Pick<TrackStep, "relativeValue"> | undefined): number {
  return Math.max(0, step?.relativeValue ?? 0);
}

/** The highest relative value by each of the iterations from 1 to `last`. A run that has ended keeps its figure. */
export function bestSoFar({ steps }: Pick<Track, "steps">, last = steps.length): number[] {
  const best: number[] = [];
  for (let index = 0; index < last; index++) best.push(Math.max(best[index - 1] ?? 0, clippedValue(steps[index])));
  return best;
}

/** The queries asked, and the points seen in them and as solutions, by each of the iterations from 1 to `last`. */
export function effortSoFar({ steps, effort }: Track, last = steps.length): { queries: number; pointsSeen: number }[] {
  const asked = new Map(effort.map((entry) => [entry.iteration, entry]));
  let [queries, pointsSeen] = [0, 0];
  return Array.from({ length: last }, (_, index) => {
    queries += asked.get(index + 1)?.queries ?? 0;
    pointsSeen += (asked.get(index + 1)?.points ?? 0) + (steps[index]?.rows ?? 0);
    return { queries, pointsSeen };
  });
}
