import { describe, expect, test } from "vitest";
import { METHODS } from "../../src/baselines/methods/catalogue.js";
import { playRun, studyPlayer } from "../../src/baselines/play.js";
import { solverFor } from "../../src/baselines/solver.js";
import { builtInProblem, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { frontProblem } from "../../src/problems/front-problem.js";
import { queryView } from "../../src/run/query.js";
import { unflatten } from "../../src/run/rows.js";
import { Run } from "../../src/run/run.js";
import { setUp } from "../../src/run/setup.js";
import { seeded, times } from "../support/numbers.js";
import { plainValue } from "../support/plain.js";

/** A run refuses whatever exceeds its limits. */
async function play(method, problem, settings) {
  const { ideal, nadir, objectives } = problem.definition;
  const run = Run.open(setUp({ ideal, nadir, objectives, seed: 1, ...settings }));
  playRun(run, studyPlayer(run, method, solverFor(problem)));
  return {
    sent: run.iterations.map(({ solutions }) => unflatten(solutions, ideal.length)),
    queries: run.queries.map((query) => queryView(query, ideal.length)),
  };
}

const dtlz1 = builtInProblem("dtlz1", 3);
const table = (paretoFront) =>
  frontProblem({
    objectives: [
      { name: "cost", sense: "min" },
      { name: "yield", sense: "max" },
    ],
    ideal: [0, 100],
    nadir: [10, 0],
    paretoFront,
  });

describe.each([...METHODS.keys()])("%s", (method) => {
  test("runs on every problem, and keeps to maxSolutions", async () => {
    const problems = PROBLEM_NAMES.map((name) => builtInProblem(name, 4));
    for (const [index, problem] of [...problems, table(times(11, (i) => [i, 10 * i]))].entries()) {
      const maxSolutions = 1 + (index % 3);
      const { sent } = await play(method, problem, { maxSolutions, stop: { maxIterations: 2 } });
      expect(sent, problem.definition.name).toHaveLength(2);
      for (const rows of sent) expect([1, 2, 3].slice(0, maxSolutions)).toContain(rows.length);
    }
  });
});

test("with room for two, rpm sends its projection, and each objective's shifted copy in turn", () => {
  const solve = solverFor(dtlz1);
  for (const iteration of [1, 2, 3, 4]) {
    const step = { method: "rpm", preference: { iteration, aspiration: [0.1, 0.15, 0.2] }, seed: 1 };
    const all = solve({ ...step, most: Infinity });
    expect(solve({ ...step, most: 2 })).toEqual([all[0], all[1 + ((iteration - 1) % 3)]]);
  }
});

test("on the plane where the objectives add up to 0.5, stom and guess follow their rays through the aspiration", () => {
  const preference = { iteration: 1, aspiration: [0.05, 0.1, 0.1] };
  const solutionOf = (method) =>
    solverFor(dtlz1)({ method, preference, most: 5, seed: 1 }).map((row) => row.objectives);
  const near = (point) => [point.map((level) => expect.closeTo(level, 5))];
  expect(solutionOf("stom")).toEqual(near([0.1, 0.2, 0.2]));
  // From the nadir, the aspiration is (0.45, 0.4, 0.4) away, and the plane is 0.8 of the way there.
  expect(solutionOf("guess")).toEqual(near([0.14, 0.18, 0.18]));
});

describe("tchebycheff", () => {
  test("offers its favourite beside four others, and sends what was chosen", async () => {
    const { sent, queries } = await play("tchebycheff", dtlz1, { stop: { maxIterations: 6 } });
    expect(queries.map(({ points }) => new Set(points.map(String)).size)).toEqual([5, 5, 5, 5, 5, 5]);
    expect(sent).toEqual(queries.map(({ points, preferred }) => [points[preferred[0]]]));
    expect(queries.slice(1).map(({ points }) => [points[0]])).toEqual(sent.slice(0, -1));
  });

  test("stays with its favourite once its queries are spent", async () => {
    const { sent, queries } = await play("tchebycheff", dtlz1, { maxQueries: 2, stop: { maxIterations: 4 } });
    expect(queries).toHaveLength(2);
    expect(sent.slice(2)).toEqual([sent[1], sent[1]]);
  });

  test("asks nothing where there is nothing to compare", async () => {
    const { sent, queries } = await play("tchebycheff", table([[5, 50]]), { stop: { maxIterations: 2 } });
    expect([sent, queries]).toEqual([[[[5, 50]], [[5, 50]]], []]);
  });

  test("nears the optimum by listening: with answers at random it does not", async () => {
    const { definition, optimum } = dtlz1;
    const accuracy = async (kind) => {
      const random = seeded(1);
      let total = 0;
      for (let seed = 0; seed < 12; seed++) {
        const valueFunction = { weights: times(3, () => -Math.log(random())) };
        const value = (point) => plainValue(valueFunction, definition.ideal, definition.nadir, point);
        const settings = { seed, valueFunction, decisionMaker: { kind }, stop: { maxIterations: 10 } };
        const { sent } = await play("tchebycheff", dtlz1, settings);
        total += value(sent.at(-1)[0]) / value(optimum(value, valueFunction.weights));
      }
      return total / 12;
    };
    expect(await accuracy("largest-gap")).toBeGreaterThan(0.98);
    expect(await accuracy("random")).toBeLessThan(0.8);
  });
});
