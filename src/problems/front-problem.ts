import { sum } from "../lists.js";
import { KdTree } from "./kd-tree.js";
import { AUGMENTATION, isFeasible, type ProblemSpace, Scales, type Solvable, type Subproblem } from "./problem.js";
import { evenInCube } from "./sampling.js";

const LEAF_SIZE = 16;

/** A user's table of objective vectors. Every search picks its best row, the first among equals. */
export function frontProblem({ paretoFront, ...space }: ProblemSpace & { paretoFront: number[][] }): Solvable {
  const scales = new Scales(space);
  const points = paretoFront.map((row) => scales.space.flip(row));
  let tree: KdTree | undefined;
  return {
    definition: { name: "front", description: "A table of objective vectors.", ...space },
    solve(subproblem) {
      tree ??= new KdTree(points, scales.space.range, LEAF_SIZE);
      const row = cheapestRow(tree, scales, subproblem);
      return row === undefined ? undefined : { point: points[row] };
    },
    optimum(score) {
      let [best, highest] = [points[0], -Infinity];
      for (const point of points) {
        const own = score(point);
        if (own > highest) [best, highest] = [point, own];
      }
      return best;
    },
    sample(count, seed) {
      if (count >= points.length) return points;
      return evenInCube(count, 1, seed).map(([share]) => points[Math.floor(share * points.length)]);
    },
  };
}

/** No cost falls as an objective rises, even after rounding, so the search gives exactly what a scan would. */
function cheapestRow(tree: KdTree, scales: Scales, subproblem: Subproblem): number | undefined {
  const { reference, weights, bounds } = subproblem;
  const { k } = scales.space;
  const cost = scales.costOf(subproblem);
  const leastAugmentation = AUGMENTATION * sum(scales.weights.map((weight, axis) => weight * tree.root.corner[axis]));
  let [best, least] = [-1, Number.MAX_VALUE];
  /** Infinite as soon as one objective rules the point out, which is usually one of the first. */
  const costUnlessRuledOut = (levels: Float64Array, offset = 0): number => {
    for (let axis = 0; axis < k; axis++) {
      const level = levels[offset + axis];
      const term = weights[axis] * (level - reference[axis]);
      if ((term + leastAugmentation > least && weights[axis] > 0) || (bounds && level > bounds[axis])) return Infinity;
    }
    return cost(levels.subarray(offset, offset + k));
  };
  tree.search(costUnlessRuledOut, (from, to) => {
    for (let at = from; at < to; at += k) {
      const own = costUnlessRuledOut(tree.levels, at);
      if (own < least || (own === least && tree.order[at / k] < best)) [best, least] = [tree.order[at / k], own];
    }
    return least;
  });
  return isFeasible(least) ? best : undefined;
}
