import { describe, expect, test } from "vitest";
import { METHODS } from "../../src/baselines/methods/catalogue.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { frontProblem } from "../../src/problems/front-problem.js";
import { Scales } from "../../src/problems/problem.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { plainValue } from "../support/plain.js";

function derive(method, problem, preference) {
  const scales = new Scales(problem.definition);
  return METHODS.get(method)
    .derive(preference, problem, scales)
    .map(({ point }) => scales.space.flip(point));
}

function optimumOf(problem, valueFunction) {
  const { ideal, nadir } = new Scales(problem.definition).space;
  const value = (point) => plainValue(valueFunction, ideal, nadir, point);
  const point = problem.optimum(value, valueFunction.weights);
  return { point, value: value(point) };
}

describe("the check values", () => {
  const wells = builtInProblem("three-wells");
  const first = [0.09857, 0.64785, 0.64785];

  test.each([
    [[1, 1, 1], 0.12730728],
    [[0.5, 0.5, 1], 0.22355518],
    [[1.2, 1.9, 1.4], 0.034588777],
  ])("three-wells has for the weights %j the optimum %f", (weights, value) =>
    expectNear(optimumOf(wells, { weights }).value, value),
  );

  test("dtlz2 has its optimum on an edge", () => {
    const { value, point } = optimumOf(builtInProblem("dtlz2"), { weights: [1.2, 1.9, 1.4] });
    expectNear(value, 0.046282268);
    expectNear(point, [0.7467, 0, 0.66516], 1e-5);
  });

  test("rpm", () => {
    const expected = [first, [0.25769, 0.53979, 0.53979], [0.05694, 0.81657, 0.58541], [0.05694, 0.58541, 0.81657]];
    expectNear(derive("rpm", wells, { aspiration: [0, 0.5, 0.5] }), expected, 1e-5);
  });

  test("nimbus", () => {
    const [objectives, ...others] = derive("nimbus", wells, { aspiration: [0, 0.5, 0.5] });
    expectNear([objectives, ...others], [first], 1e-5);
    const aspiration = [-0.45, 1.3, -0.2];
    const classification = aspiration.map((level, axis) => ({
      action: axis === 1 ? "worsen-until" : "improve-until",
      level,
    }));
    const standard = [0.04215, 1.07095, 0.53823];
    const expected = [standard, [0.05068, 1.07463, 0.52825], standard, [0.03893, 1.06965, 0.54182]];
    expectNear(derive("nimbus", wells, { aspiration, current: { objectives }, classification }), expected, 1e-4);
  });

  test("river-pollution reaches its ideal and nadir at its corners", () => {
    const river = builtInProblem("river-pollution");
    const { space } = new Scales(river.definition);
    for (const [sign, end] of [
      [1, space.ideal],
      [-1, space.nadir],
    ]) {
      expectNear(
        [0, 1, 2, 3, 4].map((axis) => river.optimum((point) => -sign * point[axis], [])[axis]),
        [...end],
        1e-6,
      );
    }
  });
});

describe.each(fixture("subproblems.json"))(
  "$problem with $objectiveCount objectives, against SciPy",
  ({ problem: name, objectiveCount, subproblems, optima }) => {
    const problem = builtInProblem(name, objectiveCount);
    const scales = new Scales(problem.definition);

    test("no subproblem's solution is worse", () => {
      for (const subproblem of subproblems) {
        expect(scales.costOf(subproblem)(problem.solve(subproblem).point)).toBeLessThan(subproblem.cost + 1e-9);
      }
    });

    if (name === "three-wells")
      test("solutions agree to 1e-7 of each range", () => {
        const scaled = (point) => point.map((level, axis) => scales.space.scale(axis, level));
        for (const subproblem of subproblems)
          expectNear(scaled(problem.solve(subproblem).point), scaled(subproblem.point), 1e-7);
      });

    test("the optima agree", () => {
      for (const { kind, weights, value } of optima) {
        expectNear(optimumOf(problem, { kind, weights, exponent: -2 }).value / value, 1, 1e-7, kind);
      }
    });
  },
);

describe("on a user's front with a maximised objective", () => {
  const rows = [
    [0, 0],
    [2, 50],
    [5, 80],
    [10, 100],
  ];
  const objectives = [
    { name: "cost", sense: "min" },
    { name: "yield", sense: "max" },
  ];
  const problem = frontProblem({ objectives, ideal: [0, 100], nadir: [10, 0], paretoFront: rows });

  test("asf follows the decision maker's weights", () => {
    expect(
      [
        [1, 0.01],
        [0.01, 1],
      ].map((weights) => derive("asf", problem, { aspiration: [1, 90], weights })[0]),
    ).toEqual([rows[0], rows[3]]);
  });

  test("nimbus keeps to its bounds, and stays put where nothing else is within them", () => {
    const standard = (level) => {
      const classification = [{ action: "worsen-until", level }, { action: "improve" }];
      return derive("nimbus", problem, {
        aspiration: [level, 100],
        current: { objectives: rows[1] },
        classification,
      })[0];
    };
    expect([standard(6), standard(3)]).toEqual([rows[2], rows[1]]);
  });

  test("a method that lacks its form of preference says so", () => {
    const preference = { aspiration: [1, 90], current: { objectives: rows[1] } };
    expect(() => derive("nimbus", problem, preference)).toThrow("nimbus needs the preference's classification");
    expect(() => derive("asf", problem, preference)).toThrow("asf needs the preference's weights");
  });
});
