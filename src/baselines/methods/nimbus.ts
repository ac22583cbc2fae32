import { lacking, type Method, solveFreely, withinLimit } from "./method.js";

/** Synchronous NIMBUS (Miettinen and Mäkelä 2006): four subproblems that each read the classification their own way. */
export const nimbus: Method = {
  needs: "classification",
  derive({ aspiration, current, classification }, problem, scales, situation) {
    const { space, utopian, weights } = scales;
    if (!current) return [solveFreely(problem, { reference: space.flip(aspiration), weights })];
    if (!classification) throw lacking("nimbus", "classification");
    const now = space.flip(current.objectives);
    const levels = space.flip(classification.map(({ level }, axis) => level ?? current.objectives[axis]));
    const actions = classification.map(({ action }) => action);
    const reference = actions.map((action, axis) => {
      if (action === "improve") return space.ideal[axis];
      return action === "free" ? space.nadir[axis] : levels[axis];
    });
    const inverse = (gap: number, axis: number): number => 1 / Math.max(gap, space.ideal[axis] - utopian[axis]);

    const standard = problem.solve({
      reference,
      weights: actions.map((action, axis) => (action.startsWith("improve") ? weights[axis] : 0)),
      bounds: actions.map((action, axis) => {
        if (action === "free") return Infinity;
        return action === "worsen-until" ? Math.max(levels[axis], now[axis]) : now[axis];
      }),
    });
    const stom = { reference: utopian, weights: reference.map((level, axis) => inverse(level - utopian[axis], axis)) };
    const guess = {
      reference: [...space.nadir],
      weights: reference.map((level, axis) =>
        actions[axis] === "free" ? 0 : inverse(space.nadir[axis] - level, axis),
      ),
    };
    const solutions = [
      // The feasible set can be the current solution alone.
      standard ?? { point: now, variables: current.variables },
      ...[stom, { reference, weights }, guess].map((subproblem) => solveFreely(problem, subproblem)),
    ];
    return withinLimit(solutions, scales, situation);
  },
};
