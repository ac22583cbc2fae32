import { planarProblem } from "./planar.js";
import type { Problem } from "./problem.js";

function well(a: number, b: number): number {
  const s = a * a + b * b;
  // Far from the well the exponential is below the last digit of s.
  return s > 0.8 ? s : s - Math.exp(-50 * s);
}

export function threeWells(): Problem {
  return planarProblem({
    definition: {
      name: "three-wells",
      description:
        "Problem (11) of Podkopaev, Miettinen and Ojalehto (2021). With x in [0, 1]^2, s = a^2 + b^2 and " +
        "phi(a, b) = s - exp(-50 s), minimise phi(x1, x2), phi(x1, x2 - 1) and phi(x1 - 1, x2), subject to f1 <= 1.",
      objectives: ["f1", "f2", "f3"].map((name) => ({ name, sense: "min" })),
      ideal: [-1, -1, -1],
      nadir: [1, 2, 2],
    },
    range: [0, 1],
    evaluate(x1, x2, point) {
      point[0] = well(x1, x2);
      point[1] = well(x1, x2 - 1);
      point[2] = well(x1 - 1, x2);
      return (point[0] - 1) / 2;
    },
    // Each objective rises with the distance from its well, so a subproblem's level sets are intersections of discs.
    cells: 1,
    // The triangle between the wells.
    paretoSet: (u, v) => [Math.sqrt(u) * v, Math.sqrt(u) * (1 - v)],
  });
}
