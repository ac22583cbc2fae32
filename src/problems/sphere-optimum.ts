import { MARGIN } from "../adm/values/formula.js";
import { ascendingOrder, sum } from "../lists.js";
import type { ScoreFunction } from "./problem.js";

/**
 * The front bulges away from the ideal, so the optimum often lies on an edge, with only the objectives of least weight
 * above 0. Climbs from the middle of each such edge, and from where the Chebyshev function peaks.
 */
export function optimumOnSphere(score: ScoreFunction, weights: number[]): number[] {
  const lightestFirst = ascendingOrder(weights);
  const starts = lightestFirst.map((_, last) =>
    weights.map((_, axis) => (lightestFirst.indexOf(axis) <= last ? (last + 1) ** -0.5 : 0)),
  );
  const bestFirst = (points: number[][]): number[][] => points.sort((a, b) => score(b) - score(a));
  const rough = bestFirst([...starts, chebyshevPeak(weights)].map((start) => climbSphere(score, start, 1 / 4, 1 / 64)));
  return bestFirst(rough.slice(0, 4).map((start) => climbSphere(score, start, 1 / 64, 1e-10)))[0];
}

/** Where the ray from the nadir along the weights meets the front. */
function chebyshevPeak(weights: number[]): number[] {
  const at = (distance: number): number[] => weights.map((weight) => Math.max(0, 1 + MARGIN - distance * weight));
  let [near, far] = [0, (1 + MARGIN) / Math.min(...weights)];
  for (let halving = 0; halving < 200; halving++) {
    if (sum(at((near + far) / 2).map((y) => y * y)) > 1) near = (near + far) / 2;
    else far = (near + far) / 2;
  }
  return at(far);
}

/** Moves ever smaller amounts of squared length from one objective to another, for as long as that helps. */
function climbSphere(score: ScoreFunction, start: number[], largest: number, smallest: number): number[] {
  const point = [...start];
  let highest = score(point);
  const axes = [...start.keys()].filter((axis) => start[axis] > 0);
  for (let step = largest, sweeps = 0; step >= smallest; ) {
    const before = highest;
    for (const from of axes) {
      for (const to of axes) {
        if (from === to || point[from] === 0) continue;
        const fromBefore = point[from];
        const toBefore = point[to];
        const moved = Math.min(step, fromBefore ** 2);
        point[from] = Math.sqrt(fromBefore ** 2 - moved);
        point[to] = Math.sqrt(toBefore ** 2 + moved);
        const after = score(point);
        if (after > highest) highest = after;
        else {
          point[from] = fromBefore;
          point[to] = toBefore;
        }
      }
    }
    if (highest === before || ++sweeps === 20) [step, sweeps] = [step / 2, 0];
  }
  return point;
}
