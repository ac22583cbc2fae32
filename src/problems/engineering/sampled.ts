import { type Functions, variablesAt } from "../functions/functions.js";
import {
  AUGMENTATION,
  isFeasible,
  type Problem,
  type ProblemDefinition,
  Scales,
  type ScoreFunction,
  type Subproblem,
} from "../problem.js";
import { spreadAmong } from "../sampling.js";
import { type Design, type Goal, searchNear } from "./local-search.js";

/** A search starts from up to `most` of the `among` best known solutions, which are `apart` in some scaled variable. */
const STARTS = { subproblem: { most: 3, among: 30, apart: 0.3 }, optimum: { most: 8, among: 200, apart: 0.2 } };
/** The step of a score's difference quotient, as a share of the range. */
const STEP = 1e-9;

/**
 * A problem in several variables, with minimised objectives, whose front has no formula. `known` gives Pareto optimal
 * variables from all over it, scaled to the unit cube. They show where to look, and a local search gives the digits.
 */
export function sampledProblem(definition: ProblemDefinition, functions: Functions, known: () => number[][]): Problem {
  const scales = new Scales(definition);
  let front: Design[] | undefined;
  const knownFront = (): Design[] => {
    front ??= known().map((shares) => ({
      shares,
      point: functions.evaluate(variablesAt(functions, shares)).objectives,
    }));
    return front;
  };
  const minimise = (goal: Goal, rule: typeof STARTS.optimum): Design => {
    const starts = startsAmong(knownFront(), goal, rule);
    const found = starts.flatMap(({ shares }) => searchNear(functions, goal, shares) ?? []);
    return [starts[0], ...found].reduce((best, next) => (goal.cost(next.point) < goal.cost(best.point) ? next : best));
  };
  return {
    definition: { ...definition, variableBounds: functions.bounds },
    shape: definition.name,
    solve(subproblem) {
      const goal = goalOfSubproblem(scales, subproblem);
      const { point, shares } = minimise(goal, STARTS.subproblem);
      return isFeasible(goal.cost(point))
        ? { point: [...point], variables: variablesAt(functions, shares) }
        : undefined;
    },
    optimum: (score) => minimise(goalOfScore(scales, score), STARTS.optimum).point,
    sample: (count, seed) =>
      spreadAmong(
        knownFront().map(({ point }) => point),
        scales.space.range,
        count,
        seed,
      ),
  };
}

function startsAmong(front: Design[], goal: Goal, { most, among, apart }: typeof STARTS.optimum): Design[] {
  const costs = new Float64Array(front.length);
  for (let index = 0; index < front.length; index++) costs[index] = goal.cost(front[index].point);
  const highest = costs.toSorted()[Math.min(among, costs.length) - 1];
  const best: number[] = [];
  for (let index = 0; index < front.length; index++) if (costs[index] <= highest) best.push(index);
  best.sort((a, b) => costs[a] - costs[b]);
  const starts: Design[] = [];
  for (const index of best) {
    const isNear = ({ shares }: Design): boolean =>
      shares.every((share, variable) => Math.abs(share - front[index].shares[variable]) < apart);
    if (starts.length < most && !starts.some(isNear)) starts.push(front[index]);
  }
  return starts;
}

function goalOfSubproblem(scales: Scales, subproblem: Subproblem): Goal {
  const { reference, weights, bounds = [] } = subproblem;
  return {
    cost: scales.costOf(subproblem),
    slopes(point) {
      const excesses = bounds.map((bound, axis) => scales.weights[axis] * (point[axis] - bound));
      const worst = excesses.indexOf(Math.max(...excesses));
      if (excesses[worst] > 0) return scales.weights.map((scale, axis) => (axis === worst ? scale : 0));
      const terms = weights.map((weight, axis) => (weight > 0 ? weight * (point[axis] - reference[axis]) : -Infinity));
      const largest = terms.indexOf(Math.max(...terms));
      return scales.weights.map((scale, axis) => AUGMENTATION * scale + (axis === largest ? weights[axis] : 0));
    },
    // Fine enough for the augmentation to tell, so that the solution is Pareto optimal.
    precision: 1e-6 * AUGMENTATION,
  };
}

function goalOfScore({ space }: Scales, score: ScoreFunction): Goal {
  return {
    cost: (point) => -score(point),
    slopes(point) {
      const own = score(point);
      return point.map((level, axis) => {
        const worse = level + STEP * space.range[axis];
        return (own - score(point.with(axis, worse))) / (worse - level);
      });
    },
    precision: 0,
  };
}
