// What the built-in problems cost, and how well the Tchebycheff method does on them.
import { formulaOf } from "../dist/adm/values/kinds.js";
import { Valuation } from "../dist/adm/values/valuation.js";
import { playRun, studyPlayer } from "../dist/baselines/play.js";
import { solverFor } from "../dist/baselines/solver.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { frontProblem } from "../dist/problems/front-problem.js";
import { numberedSpace, Scales } from "../dist/problems/problem.js";
import { rowAt } from "../dist/run/rows.js";
import { Run } from "../dist/run/run.js";
import { setUp } from "../dist/run/setup.js";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { ms, report, timed, total } from "./tools.mjs";

const each = (count, work) => ms(timed(() => times(count, work)).time / count);

/** Cobb-Douglas, with simplex weights. */
function instanceOf({ definition, optimum }, random) {
  const draws = definition.ideal.map(() => -Math.log(1 - random()));
  const weights = draws.map((draw) => (draw * draws.length) / total(draws));
  const truth = new Valuation(new Scales(definition).space, formulaOf({ kind: "cobb-douglas", weights }));
  const best = truth.score(optimum((point) => truth.score(point), weights));
  return { weights, accuracy: (point) => 100 * truth.relative(truth.score(point), best) };
}

function projection({ definition, solve }, random) {
  const { space, weights } = new Scales(definition);
  return () => solve({ reference: weights.map((_, axis) => space.unscale(axis, random())), weights });
}

export function problems() {
  const random = seeded(1);
  for (const name of ["dtlz1", "dtlz2", "convex-dtlz2", "dtlz7"]) {
    for (const k of [3, 8, 32]) {
      const problem = builtInProblem(name, k);
      const figures = [
        each(1000, projection(problem, random)),
        each(k > 8 ? 5 : 50, () => instanceOf(problem, random)),
      ];
      report(`${name}, ${k} objectives: a subproblem; an optimum`, figures.join("; "));
    }
  }
  for (const k of [3, 20]) {
    const { ideal, nadir } = unitBox(k);
    const project = projection(
      frontProblem({ ...numberedSpace(ideal, nadir), paretoFront: spherePoints(100_000, k, random) }),
      random,
    );
    report(`100,000 rows, ${k} objectives: the first subproblem; others`, `${each(1, project)}; ${each(200, project)}`);
  }
}

export async function tchebycheff() {
  const random = seeded(1);
  for (const [name, k] of [
    ["three-wells", 3],
    ["dtlz1", 3],
    ["dtlz2", 5],
  ]) {
    const problem = builtInProblem(name, k);
    const { ideal, nadir } = problem.definition;
    const solve = solverFor(builtInProblem(name, k));
    const paretoFront = problem.sample(1000, 1);
    const instances = times(100, () => instanceOf(problem, random));
    for (const errorRate of [0, 0.1, 0.3]) {
      const [best, final] = [[], []];
      for (const [seed, { weights, accuracy }] of instances.entries()) {
        const settings = {
          valueFunction: { weights },
          decisionMaker: { imperfections: { errorRate } },
          stop: { maxIterations: 10 },
        };
        const run = Run.open(setUp({ ideal, nadir, paretoFront, seed, ...settings }));
        playRun(run, studyPlayer(run, "tchebycheff", solve));
        const seen = run.iterations.map(({ solutions }) => accuracy(rowAt(solutions, k, 0)));
        best.push(Math.max(...seen));
        final.push(seen.at(-1));
      }
      const means = [best, final].map((values) => (total(values) / values.length).toFixed(1));
      report(`${name}, ${k} objectives, errorRate ${errorRate}: best; final, %`, means.join("; "));
    }
  }
}
