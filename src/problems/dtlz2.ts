import { MARGIN } from "../adm/values/formula.js";
import type { Problem, Subproblem } from "./problem.js";

/** Solved on its front, so its solutions have no variables. */
export function dtlz2(k: number): Problem {
  const all = <Value>(make: (axis: number) => Value): Value[] => Array.from({ length: k }, (_, axis) => make(axis));
  return {
    definition: {
      name: "dtlz2",
      description:
        "Deb, Thiele, Laumanns and Zitzler (2002), with any number of objectives, all minimised. " +
        "The front is the part of the unit sphere with no negative coordinate.",
      objectives: all((axis) => ({ name: `f${axis + 1}`, sense: "min" })),
      ideal: all(() => 0),
      nadir: all(() => 1),
    },
    solve(subproblem) {
      const point = solve(subproblem);
      return point && { point };
    },
    optimum,
  };
}

function squaredLength(point: number[]): number {
  return point.reduce((sum, coordinate) => sum + coordinate * coordinate, 0);
}

/** A level t of the subproblem caps each objective. The lowest level whose caps reach the sphere solves it. */
function solve({ reference, weights, bounds }: Subproblem): number[] | undefined {
  const capsAt = (level: number): number[] =>
    reference.map((aim, axis) => {
      const cap = weights[axis] > 0 ? aim + level / weights[axis] : 1;
      return Math.max(0, Math.min(cap, bounds?.[axis] ?? 1, 1));
    });
  const levelFor = (coordinate: number): number =>
    Math.max(...reference.map((aim, axis) => (weights[axis] > 0 ? weights[axis] * (coordinate - aim) : -Infinity)));
  let [low, high] = [levelFor(0), levelFor(1)];
  if (squaredLength(capsAt(high)) < 1) return undefined;
  if (squaredLength(capsAt(low)) > 1) return withLeastSum(capsAt(low));
  for (let halving = 0; halving < 100; halving++) {
    const middle = (low + high) / 2;
    if (squaredLength(capsAt(middle)) >= 1) high = middle;
    else low = middle;
  }
  return capsAt(high);
}

/** Where one objective is already 0, the augmentation chooses: it loads the objectives with the highest caps. */
function withLeastSum(caps: number[]): number[] {
  const point = caps.map(() => 0);
  let left = 1;
  for (const axis of [...caps.keys()].sort((a, b) => caps[b] - caps[a])) {
    point[axis] = Math.min(caps[axis], Math.sqrt(left));
    left = point[axis] < caps[axis] ? 0 : Math.max(0, left - point[axis] ** 2);
  }
  return point;
}

/**
 * The front bulges away from the ideal, so the optimum often lies on an edge, with only the objectives of least weight
 * above 0. Climbs from the middle of each such edge, and from where the Chebyshev function peaks.
 */
function optimum(score: (point: number[]) => number, weights: number[]): number[] {
  const lightestFirst = [...weights.keys()].sort((a, b) => weights[a] - weights[b]);
  const starts = lightestFirst.map((_, last) =>
    weights.map((_, axis) => (lightestFirst.indexOf(axis) <= last ? (last + 1) ** -0.5 : 0)),
  );
  const bestFirst = (points: number[][]): number[][] => points.sort((a, b) => score(b) - score(a));
  const rough = bestFirst([...starts, chebyshevPeak(weights)].map((start) => climb(score, start, 1 / 4, 1 / 64)));
  return bestFirst(rough.slice(0, 4).map((start) => climb(score, start, 1 / 64, 1e-10)))[0];
}

/** Where the ray from the nadir along the weights meets the front. */
function chebyshevPeak(weights: number[]): number[] {
  const at = (distance: number): number[] => weights.map((weight) => Math.max(0, 1 + MARGIN - distance * weight));
  let [near, far] = [0, (1 + MARGIN) / Math.min(...weights)];
  for (let halving = 0; halving < 200; halving++) {
    if (squaredLength(at((near + far) / 2)) > 1) near = (near + far) / 2;
    else far = (near + far) / 2;
  }
  return at(far);
}

/** Moves ever smaller amounts of squared length from one objective to another, for as long as that helps. */
function climb(score: (point: number[]) => number, start: number[], largest: number, smallest: number): number[] {
  let point = start;
  let highest = score(point);
  const axes = [...start.keys()].filter((axis) => start[axis] > 0);
  for (let step = largest, sweeps = 0; step >= smallest; ) {
    const before = highest;
    for (const from of axes) {
      for (const to of axes) {
        if (from === to || point[from] === 0) continue;
        const moved = Math.min(step, point[from] ** 2);
        const next = [...point];
        next[from] = Math.sqrt(point[from] ** 2 - moved);
        next[to] = Math.sqrt(point[to] ** 2 + moved);
        const nextScore = score(next);
        if (nextScore > highest) [point, highest] = [next, nextScore];
      }
    }
    if (highest === before || ++sweeps === 20) [step, sweeps] = [step / 2, 0];
  }
  return point;
}
