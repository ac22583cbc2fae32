import { type Evaluation, type Functions, variablesAt } from "../functions/functions.js";
import { type Cut, narrowInCube } from "./ellipsoid.js";

/** A feasible solution. `shares` are its variables, scaled to the unit cube. */
export interface Design {
  shares: number[];
  point: number[];
}

/** What a search minimises, as a function of the objectives. */
export interface Goal {
  cost(point: number[]): number;
  /** The direction in which the cost rises; at a kink, that of either side. */
  slopes(point: number[]): number[];
  /** A gain in cost that is too small to seek. */
  precision: number;
}

/** How far a search looks from its start, in the unit cube. */
const RADIUS = 0.4;
/** Central differences are exact for quadratic functions, so a long step loses nothing and spares digits. */
const STEP = 1e-3;

/** The best solution near `start`, for minimised objectives. Undefined if it finds none that is feasible. */
export function searchNear(functions: Functions, goal: Goal, start: number[]): Design | undefined {
  const gradient = new Float64Array(start.length);
  let best: Design | undefined;
  let least = Infinity;
  narrowInCube(start, RADIUS, goal.precision, (centre): Cut => {
    const variables = variablesAt(functions, centre);
    const cutBy = (measure: (evaluation: Evaluation) => number, excess: number): Cut => {
      functions.bounds.forEach((ends, index) => {
        const [own, step] = [variables[index], STEP * (ends[1] - ends[0])];
        variables[index] = own + step;
        const above = measure(functions.evaluate(variables));
        variables[index] = own - step;
        gradient[index] = (above - measure(functions.evaluate(variables))) / (2 * STEP);
        variables[index] = own;
      });
      return { gradient, excess };
    };
    const { objectives: point, constraints } = functions.evaluate(variables);
    const violated = constraints.findIndex((level) => level > 0);
    if (violated >= 0) return cutBy((near) => near.constraints[violated], constraints[violated]);
    const cost = goal.cost(point);
    if (cost < least) [best, least] = [{ shares: [...centre], point }, cost];
    const slopes = goal.slopes(point);
    return cutBy(
      ({ objectives }) => slopes.reduce((sum, slope, axis) => sum + slope * (objectives[axis] - point[axis]), 0),
      0,
    );
  });
  return best;
}
