import type { ScoreFunction } from "./problem.js";

interface LoadCurves {
  load(axis: number, y: number): number;
  level(axis: number, load: number): number;
}

export interface Peak {
  loads: number[];
  point: number[];
  score: number;
}

interface ClimbLimits {
  largest: number;
  smallest: number;
  /** The most that each objective may bear. By default, its load at the nadir. */
  room?: number[];
}

/** A sweep moves many pairs, so few are needed before the step halves. */
const MOST_SWEEPS = 24;
const PARTNERS_TRIED = 2;

/**
 * Moves ever smaller amounts of load between objectives, for as long as that helps. A value function ranks a change in
 * one objective whatever the others are, so 2k trials show the best of all k² moves: from the objective that gains most
 * by shedding load to the one that loses least by taking it.
 */
export function climbSurface(
  { load, level }: LoadCurves,
  score: ScoreFunction,
  start: number[],
  limits: ClimbLimits,
): Peak {
  const room = limits.room ?? start.map((_, axis) => load(axis, 1));
  const loads = start.map((own, axis) => Math.max(0, Math.min(own, room[axis])));
  const point = loads.map((own, axis) => level(axis, own));
  let highest = score(point);

  /** The change in score for each unit of load. */
  const rate = (axis: number, change: number): number => {
    const before = point[axis];
    point[axis] = level(axis, loads[axis] + change);
    const after = score(point);
    point[axis] = before;
    return (after - highest) / Math.abs(change);
  };
  const move = (from: number, to: number, step: number): boolean => {
    const moved = Math.min(step, loads[from], room[to] - loads[to]);
    const fromBefore = point[from];
    const toBefore = point[to];
    const taken = Math.min(room[to], loads[to] + moved);
    point[from] = level(from, loads[from] - moved);
    point[to] = level(to, taken);
    const after = score(point);
    if (after > highest) {
      highest = after;
      loads[from] -= moved;
      loads[to] = taken;
      return true;
    }
    point[from] = fromBefore;
    point[to] = toBefore;
    return false;
  };
  const [gains, losses] = [new Float64Array(loads.length), new Float64Array(loads.length)];
  const sweep = (step: number): void => {
    const givers: number[] = [];
    const takers: number[] = [];
    for (let axis = 0; axis < loads.length; axis++) {
      const free = room[axis] - loads[axis];
      if (loads[axis] > 0) insert(givers, axis, gains, rate(axis, -Math.min(step, loads[axis])));
      if (free > 0) insert(takers, axis, losses, rate(axis, Math.min(step, free)));
    }
    for (const from of givers) {
      for (let place = 0, tried = 0; place < takers.length && tried < PARTNERS_TRIED; place++) {
        const to = takers[place];
        if (to === from) continue;
        if (gains[from] + losses[to] <= 0 && from !== givers[0]) break;
        if (!move(from, to, step)) {
          tried++;
          continue;
        }
        // A move uses up what the trials showed, except on an axis with room for the loads of many.
        if (room[to] <= 1) takers.splice(place--, 1);
        if (room[from] <= 1) break;
      }
    }
  };

  for (let step = limits.largest, sweeps = 0; step >= limits.smallest; ) {
    const before = highest;
    sweep(step);
    if (highest === before || ++sweeps === MOST_SWEEPS) [step, sweeps] = [step / 2, 0];
  }
  return { loads, point, score: highest };
}

/** Keeps `axes` in order of falling rate. */
function insert(axes: number[], axis: number, rates: Float64Array, rate: number): void {
  rates[axis] = rate;
  let place = axes.length;
  for (; place > 0 && rates[axes[place - 1]] < rate; place--) axes[place] = axes[place - 1];
  axes[place] = axis;
}
