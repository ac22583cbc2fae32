import type { Phase } from "../adm/models/model.js";
import type { Closeness } from "./closeness.js";
import type { RegretScale } from "./regret.js";

/** What is known of one iteration of a run. */
export interface TrackStep {
  /** Both are of its best row, and absent if it had none. */
  score?: number;
  relativeValue?: number;
  /** The relative value of the solution that an imperfect person would take after it. Any other takes the best so far. */
  chosenValue?: number;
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
  /** By iteration from 0, in a run with queries: see `repeatedPoints`. */
  repeats?: number[];
  /** The first iteration that reached the target, within the horizon or not. */
  reachedAt?: number;
  /** Of the box between the ideal and the nadir. */
  wholeVolume?: number;
  /** Where the front is known. */
  regretScale?: RegretScale;
}

/** A step's relative value, and 0 where it has none or where the value function turns negative beyond the nadir. */
export function clippedValue(step: Pick<TrackStep, "relativeValue"> | undefined): number {
  return Math.max(0, step?.relativeValue ?? 0);
}

/** The highest relative value by each of the iterations from 1 to `last`. A run that has ended keeps its figure. */
export function bestSoFar({ steps }: Pick<Track, "steps">, last = steps.length): number[] {
  const best: number[] = [];
  for (let index = 0; index < last; index++) best.push(Math.max(best[index - 1] ?? 0, clippedValue(steps[index])));
  return best;
}

/** The relative value of the person's choice after each of the iterations that were played. */
export function chosenSoFar(track: Pick<Track, "steps">): number[] {
  return bestSoFar(track).map((best, index) => Math.max(0, track.steps[index].chosenValue ?? best));
}

interface Effort {
  queries: number;
  pointsSeen: number;
  distinctPoints: number;
}

/** The queries asked, and the points seen in them and as solutions, by each of the iterations from 1 to `last`. */
export function effortSoFar({ steps, effort, repeats }: Track, last = steps.length): Effort[] {
  const asked = new Map(effort.map((entry) => [entry.iteration, entry]));
  let [queries, pointsSeen, repeated] = [0, 0, 0];
  return Array.from({ length: last }, (_, index) => {
    queries += asked.get(index + 1)?.queries ?? 0;
    pointsSeen += (asked.get(index + 1)?.points ?? 0) + (steps[index]?.rows ?? 0);
    repeated += repeats?.[index] ?? 0;
    return { queries, pointsSeen, distinctPoints: pointsSeen - repeated };
  });
}
