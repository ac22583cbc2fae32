// Simulated people for the tests and bench/habits.mjs. They are played through the library, apart from the twins' code.
import { randomFor } from "../../dist/adm/random.js";
import { solverFor } from "../../dist/baselines/solver.js";
import { openSession } from "../../dist/index.js";
import { builtInProblem } from "../../dist/problems/catalogue.js";

const VALUE_FUNCTIONS = [{ kind: "cobb-douglas" }, { kind: "distance" }, { kind: "ces", exponent: -2 }];

/** Draws people who meet `rpm`. A person is a list of iterations. */
export function crowd({ problem = "dtlz2", objectiveCount = 3, iterations = 4, seed = 1 } = {}) {
  const { ideal, nadir, objectives } = builtInProblem(problem, objectiveCount).definition;
  const solve = solverFor(builtInProblem(problem, objectiveCount));
  const random = randomFor(seed, "weights", 12345);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const solutionsFor = (preference) =>
    solve({ method: "rpm", preference, most: 5, seed: 1 }).map((row) => row.objectives);
  return {
    ofModel(kind, noise = pick([0.15, 0.6])) {
      const session = openSession({
        ideal,
        nadir,
        objectives: objectives.map(({ name, sense }) => ({ name, sense })),
        valueFunction: { ...pick(VALUE_FUNCTIONS), weights: ideal.map(() => 1e-9 - Math.log1p(-random())) },
        decisionMaker: { kind, imperfections: { noise } },
        stop: { maxIterations: iterations },
        seed: Math.floor(random() * 2 ** 31),
      });
      const steps = [];
      for (let { preference } = session.state; preference; { preference } = session.state) {
        steps.push({ aspiration: preference.aspiration, solutions: solutionsFor(preference) });
        session.send(steps.at(-1).solutions);
      }
      return steps;
    },
    atRandom: () =>
      Array.from({ length: iterations }, (_, index) => {
        const aspiration = ideal.map((best, axis) => best + random() * (nadir[axis] - best));
        return { aspiration, solutions: solutionsFor({ iteration: index + 1, aspiration }) };
      }),
  };
}

export const times = (count, make) => Array.from({ length: count }, () => make());
