import { type ProblemSpace, Scales, type Solvable } from "./problem.js";
import { Table } from "./table.js";

/** A user's table of objective vectors. Every search picks its best row, the first among equals. */
export function frontProblem({ paretoFront, ...space }: ProblemSpace & { paretoFront: number[][] }): Solvable {
  const scales = new Scales(space);
  const points = paretoFront.map((row) => scales.space.flip(row));
  let table: Table | undefined;
  return {
    definition: { name: "front", description: "A table of objective vectors.", ...space },
    solve(subproblem) {
      table ??= new Table(points, scales);
      const point = table.solve(subproblem);
      return point && { point };
    },
    optimum(score) {
      let [best, highest] = [points[0], -Infinity];
      for (const point of points) {
        const own = score(point);
        if (own > highest) [best, highest] = [point, own];
      }
      return best;
    },
  };
}
