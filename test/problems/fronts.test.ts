import { describe, expect, test } from "vitest";
import { formulaOf } from "../../src/adm/values/kinds.js";
import { Valuation } from "../../src/adm/values/valuation.js";
import { builtInProblem, isScalable, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { Scales } from "../../src/problems/problem.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { dominates, FRONTS } from "../support/fronts.js";
import { seeded, times } from "../support/numbers.js";
import { plainValue } from "../support/plain.js";

test.each(fixture("front-cases.json").cases)("$problem has SciPy's optimum for $kind", (expected) => {
  const { definition, optimum } = builtInProblem(expected.problem, expected.ideal.length);
  const { ideal, nadir } = definition;
  const value = (point) => plainValue(expected, ideal, nadir, point);
  const point = optimum(value, expected.weights);
  expectNear([ideal, nadir, value(point)], [expected.ideal, expected.nadir, expected.value], 1e-8);
  expectNear(point, expected.optimum, 1e-5);
});

const VALUE_FUNCTIONS = [
  { kind: "cobb-douglas" },
  { kind: "linear" },
  { kind: "ces", exponent: -4 },
  { kind: "ces", exponent: 3 },
  { kind: "chebyshev" },
  { kind: "distance" },
  { kind: "distance", exponent: 2 },
  { kind: "sigmoid", threshold: 0.5, level: 0.6, alpha: 4, beta: 2 },
];

const WEIGHTS = [(u) => 1 + u, (u) => -Math.log(u), (u) => 10 ** (14 * u - 12)];

function scoreOf(problem, valueFunction) {
  const valuation = new Valuation(new Scales(problem.definition).space, formulaOf(valueFunction));
  return (point) => valuation.score(point);
}

const sizes = Object.keys(FRONTS).flatMap((name) =>
  (isScalable(name) ? [2, 5] : [builtInProblem(name).definition.ideal.length]).map((k) => [name, k]),
);

describe.each([...sizes, ["inverted-dtlz2", 16], ["dtlz7", 8]])("%s with %i objectives", (name, k) => {
  const problem = builtInProblem(name, k);
  const scales = new Scales(problem.definition);
  const { ideal, nadir, range } = scales.space;
  const random = seeded(k);
  const cloud = times(k > 5 ? 300 : 1000, () => FRONTS[name].draw(k, random));
  const least = (cost) => cloud.reduce((lowest, point) => Math.min(lowest, cost(point)), Infinity);

  function expectOnFront(point) {
    const outside = point.map((level, axis) => Math.max(ideal[axis] - level, level - nadir[axis]));
    expect(Math.max(Math.abs(FRONTS[name].residual(point)), ...outside), String(point)).toBeLessThan(1e-7);
  }

  test("no point of a random sample beats an optimum", () => {
    VALUE_FUNCTIONS.forEach((kind, index) => {
      for (const weight of k > 3 ? [WEIGHTS[index % 3]] : WEIGHTS) {
        const weights = times(k, () => weight(random()));
        const score = scoreOf(problem, { ...kind, weights });
        const point = problem.optimum(score, weights);
        const rival = -least((other) => -score(other));
        expectOnFront(point);
        expect(score(point), JSON.stringify([kind, weights])).toBeGreaterThan(rival - 1e-9 * (1 + Math.abs(rival)));
      }
    });
  });

  test("no point of it solves a subproblem better, with NIMBUS's bounds or without", () => {
    for (let trial = 0; trial < 24; trial++) {
      const current = cloud[trial];
      const subproblem = {
        reference: times(k, (axis) => ideal[axis] + range[axis] * (1.6 * random() - 0.3)),
        weights: times(k, (axis) => (axis === trial % k || random() < 0.7 ? (0.1 + random()) / range[axis] : 0)),
        bounds:
          trial % 2
            ? current.map(
                (level, axis) => [level + 1e-9, level + 0.2 * range[axis], Infinity][Math.floor(3 * random())],
              )
            : undefined,
      };
      const cost = scales.costOf(subproblem);
      const { point } = problem.solve(subproblem);
      expectOnFront(point);
      expect(cost(point), JSON.stringify(subproblem)).toBeLessThan(least(cost) + 1e-6);
      expect(
        cloud.find((other) =>
          dominates(
            other,
            point.map((level) => level - 1e-9),
          ),
        ),
      ).toBeUndefined();
    }
  });

  test("bounds that no point meets give no solution", () => {
    const { point } = problem.solve({ reference: [...ideal], weights: scales.weights });
    const bounds = point.map((level) => level - 1e-4);
    expect(problem.solve({ reference: [...ideal], weights: scales.weights, bounds })).toBeUndefined();
  });

  test("its sample lies on it", () => problem.sample(20, 1).forEach(expectOnFront));
});

test.each([
  // Each peak is one objective away from another that is nearly as high. The points are from dynamic programming.
  ["dtlz7", { kind: "cobb-douglas", weights: [0.775, 0.603, 1.57, 0.93] }, [0.211, 0.22, 0]],
  [
    "inverted-dtlz2",
    { kind: "sigmoid", threshold: 0.135, level: 0.546, alpha: 100, beta: 2, weights: [0.000112, 0.0226] },
    [0.865],
  ],
])("%s has a peak that a plain climb misses", (name, valueFunction, start) => {
  const problem = builtInProblem(name, valueFunction.weights.length);
  const point = problem.optimum(scoreOf(problem, valueFunction), valueFunction.weights);
  expectNear(point.slice(0, start.length), start, 2e-3);
});

test("three-wells is solved where two bounds meet", () => {
  const wells = builtInProblem("three-wells");
  const bounds = [0.9259401024372407, 0.12554863731538013, 1.3167263243290344];
  const reference = [0.07254764107708422, -0.19387543820049757, 1.4096356455317967];
  const subproblem = { reference, weights: [0.4999995000004999, 0.33333300000033333, 0], bounds };
  const cost = new Scales(wells.definition).costOf(subproblem);
  expect(cost(wells.solve(subproblem).point)).toBeLessThan(Math.min(...wells.sample(500, 1).map(cost), 1));
});

test("problems have one shape just where their scaled fronts are the same", () => {
  for (const k of [2, 3, 5]) {
    const problems = PROBLEM_NAMES.map((name) => builtInProblem(name, k));
    const marks = problems.map((problem) => {
      const { space, weights } = new Scales(problem.definition);
      const { point } = problem.solve({
        reference: [...space.ideal],
        weights: weights.map((own, axis) => own * (1 + axis)),
      });
      return String(point.map((level, axis) => space.scale(axis, level).toFixed(5)));
    });
    const shapes = problems.map(({ shape }) => shape);
    expect(shapes.map((shape) => shapes.indexOf(shape))).toEqual(marks.map((mark) => marks.indexOf(mark)));
  }
});
