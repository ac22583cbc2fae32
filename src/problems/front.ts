import { isFeasible, type Problem, type ProblemSpace, Scales } from "./problem.js";

/** A user's table of objective vectors. Every search picks its best row, the first among equals. */
export function frontProblem({ paretoFront, ...space }: ProblemSpace & { paretoFront: number[][] }): Problem {
  const scales = new Scales(space);
  const points = paretoFront.map((row) => scales.space.flip(row));
  const cheapest = (cost: (point: number[]) => number): number[] => {
    let [best, least] = [points[0], Infinity];
    for (const point of points) {
      const own = cost(point);
      if (own < least) [best, least] = [point, own];
    }
    return best;
  };
  return {
    definition: { name: "front", description: "A table of objective vectors.", ...space },
    solve(subproblem) {
      const cost = scales.costOf(subproblem);
      const point = cheapest(cost);
      return isFeasible(cost(point)) ? { point } : undefined;
    },
    optimum: (score) => cheapest((point) => -score(point)),
  };
}
