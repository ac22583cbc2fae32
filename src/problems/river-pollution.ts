import { sameBounds, unconstrained } from "./functions/functions.js";
import { planarProblem } from "./planar.js";
import type { Problem } from "./problem.js";

/** Writes the minimised objectives. There is no constraint to violate. */
function evaluate(x1: number, x2: number, point: number[]): number {
  point[0] = -(4.07 + 2.27 * x1);
  point[1] = -(2.6 + 0.03 * x1 + 0.02 * x2 + 0.01 / (1.39 - x1 * x1) + 0.3 / (1.39 - x2 * x2));
  point[2] = -(8.21 - 0.71 / (1.09 - x1 * x1));
  point[3] = -(0.96 - 0.96 / (1.09 - x2 * x2));
  point[4] = Math.max(Math.abs(x1 - 0.65), Math.abs(x2 - 0.65));
  return 0;
}

export const riverFunctions = unconstrained(sameBounds(2, 0.3, 1), ([x1, x2]) => {
  const point: number[] = [];
  evaluate(x1, x2, point);
  return point.map((level, axis) => (axis < 4 ? -level : level));
});

export function riverPollution(): Problem {
  return planarProblem({
    definition: {
      name: "river-pollution",
      description:
        "Narula and Weistroffer (1989). With x in [0.3, 1]^2, maximise 4.07 + 2.27 x1; " +
        "2.60 + 0.03 x1 + 0.02 x2 + 0.01 / (1.39 - x1^2) + 0.30 / (1.39 - x2^2); 8.21 - 0.71 / (1.09 - x1^2); " +
        "and 0.96 - 0.96 / (1.09 - x2^2); and minimise max(|x1 - 0.65|, |x2 - 0.65|).",
      objectives: [
        { name: "oxygen in the city", sense: "max" },
        { name: "oxygen at the border", sense: "max" },
        { name: "return of the fishery", sense: "max" },
        { name: "return of the city", sense: "max" },
        { name: "deviation", sense: "min" },
      ],
      ideal: [6.34, 3.444872, 7.5, 0, 0],
      nadir: [4.751, 2.853462, 0.321111, -9.706667, 0.35],
    },
    range: [0.3, 1],
    evaluate,
    cells: 24,
    // Each variable helps one objective and harms another, so no solution dominates another.
    paretoSet: (u, v) => [0.3 + 0.7 * u, 0.3 + 0.7 * v],
  });
}
