import { minimiseOnSquare } from "./minimise.js";
import { infeasible, isFeasible, type Problem, type ProblemDefinition, Scales } from "./problem.js";

/** A continuous problem in two variables that share one range. */
export interface Planar {
  definition: Omit<ProblemDefinition, "variableBounds">;
  range: [number, number];
  /** Writes the minimised objectives into `point`, and returns how far the constraints are violated, if they are. */
  evaluate(x1: number, x2: number, point: number[]): number;
  /** The scan that its subproblems need; see `minimiseOnSquare`. */
  cells: number;
}

/** A value function can have many peaks on any front. */
const OPTIMUM_CELLS = 64;

export function planarProblem({ definition, range, evaluate, cells }: Planar): Problem {
  const scales = new Scales(definition);
  const minimise = (cost: (point: number[]) => number, scan: number): { point: number[]; variables: number[] } => {
    const point = definition.ideal.map(() => 0.5);
    const costAt = (x1: number, x2: number): number => {
      const violation = evaluate(x1, x2, point);
      const own = cost(point);
      return violation > 0 ? Math.max(infeasible(violation), own) : own;
    };
    const variables = minimiseOnSquare(costAt, ...range, scan);
    evaluate(...variables, point);
    return { point, variables };
  };
  return {
    definition: { ...definition, variableBounds: [range, range] },
    solve(subproblem) {
      const cost = scales.costOf(subproblem);
      const found = minimise(cost, cells);
      return isFeasible(cost(found.point)) ? found : undefined;
    },
    optimum: (score) => minimise((point) => -score(point), OPTIMUM_CELLS).point,
  };
}
