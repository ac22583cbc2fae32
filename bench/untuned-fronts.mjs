// Fronts that played no part in tuning smooth-front. Never tune it on these: they show how it does on a new front.

import { builtInProblem } from "../dist/problems/catalogue.js";
import { nondominatedRows } from "../dist/problems/dominance.js";
import { frontProblem } from "../dist/problems/front-problem.js";
import { evenInCube, onSimplex } from "../dist/problems/sampling.js";
import { times } from "../test/support/numbers.js";

const ROWS = 10_000;

/** The convex shape of the WFG toolkit (Huband and others 2006), with `last` as the shape of the last objective. */
function wfgShape(last) {
  return (position) => {
    let product = 1;
    const levels = position.map((x) => {
      const level = product * (1 - Math.sin((x * Math.PI) / 2));
      product *= 1 - Math.cos((x * Math.PI) / 2);
      return level;
    });
    return [product, ...levels.slice(1).reverse(), last(position[0])];
  };
}

/** Each maps the unit cube of k − 1 dimensions onto a surface, whose nondominated part is the front. */
const SHAPES = {
  wfg1: wfgShape((x) => 1 - x - Math.cos(10 * Math.PI * x + Math.PI / 2) / (10 * Math.PI)),
  wfg2: wfgShape((x) => 1 - x * Math.cos(5 * Math.PI * x) ** 2),
  "sum of z⁴ = 1": (position) => {
    const direction = onSimplex(position);
    const length = direction.reduce((sum, level) => sum + level ** 4, 0) ** (1 / 4);
    return direction.map((level) => level / length);
  },
};

function tableOf(shape, k) {
  const objectives = times(k, (axis) => ({ name: `f${axis + 1}`, sense: "min" }));
  const paretoFront = nondominatedRows({ objectives }, evenInCube(ROWS, k - 1, 1).map(shape));
  const bound = (pick) => times(k, (axis) => pick(...paretoFront.map((row) => row[axis])));
  return frontProblem({ objectives, ideal: bound(Math.min), nadir: bound(Math.max), paretoFront });
}

export function untunedFronts() {
  const tables = Object.entries(SHAPES).flatMap(([name, shape]) => [3, 5, 8].map((k) => [name, tableOf(shape, k)]));
  return [["crashworthiness", builtInProblem("crashworthiness")], ...tables];
}
