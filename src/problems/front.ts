import { type Problem, type ProblemSpace, Scales } from "./problem.js";
import { spreadAmong } from "./sampling.js";
import { Table } from "./table.js";

/** A user's table of objective vectors. Every search picks its best row, the first among equals. */
export function frontProblem({ paretoFront, ...space }: ProblemSpace & { paretoFront: number[][] }): Problem {
  const scales = new Scales(space);
  const points = paretoFront.map((row) => scales.space.flip(row));
  let table: Table | undefined;
  const indexed = (): Table => (table ??= new Table(points, scales));
  return {
    definition: { name: "front", description: "A table of objective vectors.", ...space },
    get shape() {
      return `table-${space.ideal.length}-${fingerprint(points, scales)}`;
    },
    solve(subproblem) {
      const point = indexed().solve(subproblem);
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
    sample(count, seed) {
      const drawn = spreadAmong(points, scales.space.range, count, seed);
      const standing = drawn.map((point) => indexed().undominated(point));
      return [...new Map(standing.map((point) => [String(point), point])).values()];
    },
  };
}

/** The same for the same scaled rows, in any order. */
function fingerprint(points: number[][], { space }: Scales): string {
  const totals = [0x85ebca6b, 0xc2b2ae35].map((multiplier) => {
    const mix = (hash: number, level: number, axis: number): number => {
      const product = Math.imul(hash ^ Math.round(1e8 * space.scale(axis, level)), multiplier);
      return product ^ (product >>> 15);
    };
    return points.reduce((total, point) => (total + point.reduce(mix, 1)) >>> 0, 0);
  });
  return totals.map((total) => total.toString(16).padStart(8, "0")).join("");
}
