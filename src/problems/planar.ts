import { minimiseOnSquare } from "./minimise.js";
import { infeasible, isFeasible, type Problem, type ProblemDefinition, Scales, type SolvedPoint } from "./problem.js";
import { evenInCube, spreadAmong } from "./sampling.js";

/** A continuous problem in two variables that share one range. */
interface Planar {
  definition: Omit<ProblemDefinition, "variableBounds">;
  range: [number, number];
  /** Writes the minimised objectives into `point`, and returns how far the constraints are violated, if they are. */
  evaluate(x1: number, x2: number, point: number[]): number;
  /** The scan that its subproblems need; see `minimiseOnSquare`. */
  cells: number;
  /** Maps the unit square onto the Pareto optimal variables. */
  paretoSet(u: number, v: number): [number, number];
}

/** A value function can have many peaks on any front. */
const OPTIMUM_CELLS = 64;
/** Even steps in the variables are uneven on the front, so a sample is chosen from this many times its size. */
const OVERSAMPLING = 8;

/**
 * Solutions by problem and subproblem, about 5 MB when full. One takes thousands of evaluations, and the instances of a
 * study often ask about the same boxes: two thirds of the subproblems in the paper's study are repeats.
 */
const solved = new Map<string, Required<SolvedPoint> | undefined>();
const MOST_SOLVED = 10_000;

export function planarProblem({ definition, range, evaluate, cells, paretoSet }: Planar): Problem {
  const scales = new Scales(definition);
  const minimise = (cost: (point: number[]) => number, scan: number): Required<SolvedPoint> => {
    const point = definition.ideal.map(() => 0.5);
    let least = { cost: Infinity, variables: range };
    const costAt = (x1: number, x2: number): number => {
      const violation = evaluate(x1, x2, point);
      const own = cost(point);
      const total = violation > 0 ? Math.max(infeasible(violation), own) : own;
      if (total < least.cost) least = { cost: total, variables: [x1, x2] };
      return total;
    };
    let variables = minimiseOnSquare(costAt, ...range, scan);
    evaluate(...variables, point);
    // Where two bounds meet, the search can end a rounding error beyond them, though it has been within.
    if (!isFeasible(cost(point))) {
      variables = least.variables;
      evaluate(...variables, point);
    }
    return { point, variables };
  };
  return {
    definition: { ...definition, variableBounds: [range, range] },
    shape: definition.name,
    solve(subproblem) {
      const key = [definition.name, subproblem.reference, subproblem.weights, subproblem.bounds].join(" ");
      if (!solved.has(key)) {
        if (solved.size === MOST_SOLVED) solved.clear();
        const cost = scales.costOf(subproblem);
        const found = minimise(cost, cells);
        solved.set(key, isFeasible(cost(found.point)) ? found : undefined);
      }
      const found = solved.get(key);
      return found && { point: [...found.point], variables: [...found.variables] };
    },
    optimum: (score) => minimise((point) => -score(point), OPTIMUM_CELLS).point,
    sample(count, seed) {
      const points = evenInCube(OVERSAMPLING * count, 2, seed).map(([u, v]) => {
        const point: number[] = [];
        evaluate(...paretoSet(u, v), point);
        return point;
      });
      return spreadAmong(points, scales.space.range, count, seed);
    },
  };
}
