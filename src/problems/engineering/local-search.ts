import { Ellipsoid } from "../../adm/queries/ellipsoid.js";
import { type Evaluation, type Functions, variablesAt } from "../functions/functions.js";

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

/**
 * The best feasible solution near `start`, if it finds any, for minimised objectives. The ellipsoid method needs no
 * smoothness and no feasible start.
 */
export function searchNear(functions: Functions, goal: Goal, start: number[]): Design | undefined {
  const n = start.length;
  const ball = new Float64Array(n * n).map((_, at) => (at % (n + 1) === 0 ? RADIUS : 0));
  const ellipsoid = new Ellipsoid(Float64Array.from(start), ball, n);
  const { centre } = ellipsoid;
  const downhill = new Float64Array(n);
  let best: Design | undefined;
  let least = Infinity;

  /** Points `downhill` back into the cube, or to less violation, or to less cost. Returns any violation. */
  const examineCentre = (): number => {
    let outside = 0;
    while (outside < n && centre[outside] >= 0 && centre[outside] <= 1) outside++;
    if (outside < n) {
      downhill.fill(0)[outside] = -Math.sign(centre[outside]);
      return Math.max(-centre[outside], centre[outside] - 1);
    }
    const variables = variablesAt(functions, centre);
    const { objectives: point, constraints } = functions.evaluate(variables);
    const violated = constraints.findIndex((level) => level > 0);
    if (violated >= 0) {
      findDownhill(functions, variables, (near) => near.constraints[violated], downhill);
      return constraints[violated];
    }
    const cost = goal.cost(point);
    if (cost < least) [best, least] = [{ shares: Array.from(centre), point }, cost];
    const slopes = goal.slopes(point);
    const change = ({ objectives }: Evaluation): number => {
      let sum = 0;
      for (let axis = 0; axis < slopes.length; axis++) sum += slopes[axis] * (objectives[axis] - point[axis]);
      return sum;
    };
    findDownhill(functions, variables, change, downhill);
    return 0;
  };

  // The radius shrinks by at least e in 2n (n + 1) steps, so these use up a double's digits.
  for (let step = 0; step < 80 * n * (n + 1); step++) {
    const violation = examineCentre();
    const reach = ellipsoid.reachAlong(downhill);
    if (!(reach > (violation > 0 ? violation : goal.precision))) break;
    ellipsoid.cut(reach, violation / reach);
  }
  return best;
}

/** Fills `downhill` with minus the gradient of a smooth `measure`, in the unit cube. */
function findDownhill(
  { bounds, evaluate }: Functions,
  variables: number[],
  measure: (evaluation: Evaluation) => number,
  downhill: Float64Array,
): void {
  for (let index = 0; index < bounds.length; index++) {
    const own = variables[index];
    const step = STEP * (bounds[index][1] - bounds[index][0]);
    variables[index] = own + step;
    const above = measure(evaluate(variables));
    variables[index] = own - step;
    downhill[index] = (measure(evaluate(variables)) - above) / (2 * STEP);
    variables[index] = own;
  }
}
