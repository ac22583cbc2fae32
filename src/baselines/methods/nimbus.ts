import { guessSubproblem } from "./guess.js";
import { lacking, type Method, referenceOf, solveFreely, withinLimit } from "./method.js";
import { stomSubproblem } from "./stom.js";

/** Synchronous NIMBUS (Miettinen and Mäkelä 2006): four subproblems that each read the classification their own way. */
export const nimbus: Method = {
  needs: "classification",
  derive(preference, problem, scales, situation) {
    const { current, classification } = preference;
    const { space, weights } = scales;
    if (!current) return [solveFreely(problem, { reference: referenceOf(preference, scales), weights })];
    if (!classification) throw lacking("nimbus", "classification");
    const now = space.flip(current.objectives);
    const levels = space.flip(classification.map(({ level }, axis) => level ?? current.objectives[axis]));
    const actions = classification.map(({ action }) => action);
    const reference = actions.map((action, axis) => {
      if (action === "improve") return space.ideal[axis];
      return action === "free" ? space.nadir[axis] : levels[axis];
    });

    const standard = problem.solve({
      reference,
      weights: actions.map((action, axis) => (action.startsWith("improve") ? weights[axis] : 0)),
      bounds: actions.map((action, axis) => {
        if (action === "free") return Infinity;
        return action === "worsen-until" ? Math.max(levels[axis], now[axis]) : now[axis];
      }),
    });
    const stom = stomSubproblem(reference, scales);
    const guess = guessSubproblem(reference, scales);
    guess.weights = guess.weights.map((weight, axis) => (actions[axis] === "free" ? 0 : weight));
    const solutions = [
      // The feasible set can be the current solution alone.
      standard ?? { point: now, variables: current.variables },
      ...[stom, { reference, weights }, guess].map((subproblem) => solveFreely(problem, subproblem)),
    ];
    return withinLimit(solutions, scales, situation);
  },
};
