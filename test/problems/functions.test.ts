import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formulaOf } from "../../src/adm/values/kinds.js";
import { Valuation } from "../../src/adm/values/valuation.js";
import { attainabilityOn } from "../../src/problems/attainable.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { EVALUABLE_NAMES, functionsOf } from "../../src/problems/functions/catalogue.js";
import { variablesAt } from "../../src/problems/functions/functions.js";
import { Scales } from "../../src/problems/problem.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { seeded, times } from "../support/numbers.js";

const { evaluations, searches } = fixture("problem-cases.json");

test("every problem that can be evaluated has reference values", () => {
  expect([...new Set(evaluations.map(({ problem }) => problem))]).toEqual(EVALUABLE_NAMES);
});

test.each(evaluations)("$problem has pymoo's or DESDEO's values", (expected) => {
  const { bounds, constraintCount, evaluate } = functionsOf(expected.problem, expected.objectives[0].length);
  expect([bounds, constraintCount]).toEqual([expected.bounds, expected.constraints[0].length]);
  expected.variables.forEach((variables, row) => {
    const { objectives, constraints } = evaluate(variables);
    const wanted = [...expected.objectives[row], ...expected.constraints[row]];
    const sizes = wanted.map((level) => Math.max(1, Math.abs(level) / 1000));
    const sized = (levels) => levels.map((level, index) => level / sizes[index]);
    expectNear(sized([...objectives, ...constraints]), sized(wanted), 1e-9);
  });
});

test.each(EVALUABLE_NAMES)("no feasible point of %s lies beyond its front", (name) => {
  const [problem, functions] = [builtInProblem(name, 4), functionsOf(name, 4)];
  const { space } = new Scales(problem.definition);
  const isAttainable = attainabilityOn(problem);
  const share = fc.oneof(fc.constantFrom(0, 0.35, 0.5, 1), fc.double({ min: 0, max: 1, noNaN: true }));
  const { length } = functions.bounds;
  fc.assert(
    fc.property(fc.array(share, { minLength: length, maxLength: length }), (shares) => {
      const { objectives, constraints } = functions.evaluate(variablesAt(functions, shares));
      fc.pre(constraints.every((level) => level <= 0));
      return objectives.every(Number.isFinite) && isAttainable(space.flip(objectives));
    }),
    { numRuns: 20 },
  );
});

describe.each(searches)("$problem", ({ problem: name, ideal, nadir, optima, projections }) => {
  const problem = builtInProblem(name);
  const scales = new Scales(problem.definition);
  const { space, weights } = scales;
  const scaled = (point) => point.map((level, axis) => space.scale(axis, level));
  const sample = problem.sample(2000, 1);
  const truthOf = (valueFunction) => new Valuation(space, formulaOf(valueFunction));

  test("has SciPy's ideal and nadir, and its sample lies between them", () => {
    expectNear([scaled(ideal), scaled(nadir)], [ideal.map(() => 0), ideal.map(() => 1)], 1e-6);
    expect(sample.flatMap(scaled).filter((level) => level < -1e-9 || level > 1 + 1e-9)).toEqual([]);
  });

  test("has SciPy's optima, to a regret of 1e-6", () => {
    for (const { kind, weights, point } of optima) {
      const truth = truthOf({ kind, weights, exponent: kind === "ces" ? -2 : undefined });
      const optimum = truth.score(problem.optimum((own) => truth.score(own), weights));
      const median = sample.map((own) => truth.score(own)).sort((a, b) => a - b)[1000];
      expect(Math.abs(truth.score(point) - optimum) / (optimum - median), `${kind} ${weights}`).toBeLessThan(1e-6);
    }
  });

  test("no point of its sample beats an optimum of another kind", () => {
    const random = seeded(1);
    const sigmoid = { kind: "sigmoid", threshold: 0.5, level: 0.6, alpha: 4, beta: 2 };
    for (const kind of [{ kind: "linear" }, { kind: "chebyshev" }, sigmoid]) {
      const weights = times(space.k, () => -Math.log(random()));
      const truth = truthOf({ ...kind, weights });
      const score = (point) => truth.score(point);
      expect(score(problem.optimum(score, weights))).toBeGreaterThan(Math.max(...sample.map(score)) - 1e-9);
    }
  });

  test("projects as well as SciPy, onto feasible variables that nothing improves", () => {
    const isAttainable = attainabilityOn(problem);
    for (const { reference, point: rival } of projections) {
      const cost = scales.costOf({ reference, weights });
      const { point, variables } = problem.solve({ reference, weights });
      const { objectives, constraints } = functionsOf(name).evaluate(variables);
      expect(cost(point)).toBeLessThan(cost(rival) + 1e-9);
      expect([objectives, constraints.filter((level) => level > 0)]).toEqual([point, []]);
      expect(isAttainable(rival)).toBe(true);
      expect(isAttainable(point.map((level, axis) => level - 1e-5 * space.range[axis]))).toBe(false);
    }
  });
});

test("crashworthiness reaches the tip of a piece, where its acceleration is concave", () => {
  const { objectives } = functionsOf("crashworthiness").evaluate([1, 3, 2.0797, 1, 1.1744]);
  expect(attainabilityOn(builtInProblem("crashworthiness"))(objectives)).toBe(true);
});
