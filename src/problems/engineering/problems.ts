import { carSideImpact } from "../functions/car-side-impact.js";
import { crashworthiness } from "../functions/crashworthiness.js";
import { variablesAt } from "../functions/functions.js";
import { water } from "../functions/water.js";
import { planarProblem } from "../planar.js";
import type { Problem, ProblemSpace } from "../problem.js";
import { PARETO_SETS } from "./pareto-sets.js";
import { sampledProblem } from "./sampled.js";

function minimising(...names: string[]): ProblemSpace["objectives"] {
  return names.map((name) => ({ name, sense: "min" }));
}

export const crashworthinessProblem = sampledProblem(
  {
    name: "crashworthiness",
    description:
      "Liao, Li, Yang, Zhang and Li (2008), and RE34 of the RE suite. With five thicknesses in [1, 3], minimise a " +
      "vehicle's mass, its acceleration in a frontal crash, and the intrusion of its toe board in an offset crash.",
    objectives: minimising("mass", "acceleration", "intrusion"),
    ideal: [1661.7078225, 6.1428, 0.0394],
    nadir: [1695.2002035, 10.7454, 0.264],
  },
  crashworthiness,
  () => JSON.parse(PARETO_SETS.crashworthiness),
);

export const carSideImpactProblem = sampledProblem(
  {
    name: "car-side-impact",
    description:
      "Jain and Deb (2014), and CRE31 of the RE suite. With seven thicknesses and ten limits on safety, minimise a car's " +
      "weight, the pubic force on a passenger, and the mean velocity of the B-pillar and the front door in a side impact.",
    objectives: minimising("weight", "pubic force", "velocity"),
    ideal: [23.58565798078009, 3.58525, 10.61064375],
    nadir: [42.768012, 4, 12.521158393308081],
  },
  carSideImpact,
  () => JSON.parse(PARETO_SETS["car-side-impact"]),
);

/** The third variable only does harm, so it is 0.01 on the whole front. There the first constraint is x1 x2 ≥ this. */
const LEAST_PRODUCT = 0.00139 / (1.08 - 4.94 * 0.01);

/** It is solved in the first two variables, scaled to the unit square. */
export function waterProblem(): Problem {
  const [[lowest, highest]] = water.bounds;
  const corners = [
    [LEAST_PRODUCT / 0.1, 0.1, 0.01],
    [LEAST_PRODUCT / 0.01, 0.01, 0.01],
    [highest, 0.1, 0.01],
  ].map((variables) => water.evaluate(variables).objectives);
  const [ideal, nadir] = [Math.min, Math.max].map((pick) =>
    corners[0].map((_, axis) => pick(...corners.map((corner) => corner[axis]))),
  );
  const planar = planarProblem({
    definition: {
      name: "water",
      description:
        "Ray, Tai and Seow (2001), and CRE51 of the RE suite. With three variables and seven constraints, minimise five " +
        "costs of a storm drainage system.",
      objectives: minimising("drainage cost", "storage cost", "treatment cost", "flood damage", "economic loss"),
      ideal,
      nadir,
    },
    range: [0, 1],
    evaluate(u, v, point) {
      const { objectives, constraints } = water.evaluate(variablesAt(water, [u, v, 0]));
      for (let axis = 0; axis < objectives.length; axis++) point[axis] = objectives[axis];
      return constraints[0];
    },
    // Every function is convex.
    cells: 1,
    // Each of the two helps one objective and harms another, so no feasible solution dominates another.
    paretoSet(u, v) {
      const least = (LEAST_PRODUCT / variablesAt(water, [0, v, 0])[1] - lowest) / (highest - lowest);
      return [least + u * (1 - least), v];
    },
  });
  return {
    ...planar,
    definition: { ...planar.definition, variableBounds: water.bounds },
    solve(subproblem) {
      const found = planar.solve(subproblem);
      return found?.variables && { point: found.point, variables: variablesAt(water, [...found.variables, 0]) };
    },
  };
}
