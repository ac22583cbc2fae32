import fc from "fast-check";
import { expect, test } from "vitest";
import { randomFor } from "../../src/adm/random.js";
import { attainabilityOn } from "../../src/problems/attainable.js";
import { builtInProblem, isScalable, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { frontProblem } from "../../src/problems/front-problem.js";
import { numberedSpace, Scales } from "../../src/problems/problem.js";

const problems = PROBLEM_NAMES.flatMap((name) =>
  (isScalable(name) ? [2, 3, 5, 8] : [3]).map((k) => builtInProblem(name, k)),
);
const shapes = [...new Map(problems.toReversed().map((problem) => [problem.shape, problem])).values()];

/** Samples, corners, and projections of points in and around the box, many of which land on an edge. */
function frontPoints(problem, count) {
  const { space, weights, utopian } = new Scales(problem.definition);
  const random = randomFor(1, "weights");
  const projected = Array.from({ length: count }, () => ({
    reference: weights.map((_, axis) => space.unscale(axis, 3 * random() - 1)),
    weights,
  }));
  const corners = weights.flatMap((_, own) => [
    { reference: utopian, weights: weights.map((weight, axis) => (axis === own ? weight : 0)) },
    { reference: utopian, weights: weights.map((weight, axis) => (axis === own ? 0 : weight)) },
  ]);
  return [...problem.sample(count, 7), ...[...projected, ...corners].map((own) => problem.solve(own).point)];
}

test.each([...shapes, builtInProblem("wfg4", 5)].map((problem) => [problem.definition.name, problem.shape, problem]))(
  "%s (%s) takes honest rows, and refuses those 1e-4 of a range beyond its front",
  (_name, _shape, problem) => {
    const { range } = new Scales(problem.definition).space;
    const isAttainable = attainabilityOn(problem);
    const points = frontPoints(problem, Number(process.env.FUZZ_RUNS ?? (problem.definition.variableBounds ? 3 : 60)));
    const moved = (share) => points.map((point) => point.map((level, axis) => level + share * range[axis]));
    const rounded = points.map((point) => point.map((level) => Number(level.toPrecision(15))));
    const honest = [...points, ...rounded, ...moved(-9e-7), ...moved(0.1), ...moved(1e9)];
    expect(honest.filter((point) => !isAttainable(point))).toEqual([]);
    expect([...moved(-1e-4), ...moved(-2e-6)].filter(isAttainable)).toEqual([]);
  },
);

test("a point in a gap of dtlz7 is no better than the gap's near end", () => {
  const isAttainable = attainabilityOn(builtInProblem("dtlz7", 2));
  // The first piece ends at f1 = 0.25141, where f2 = 4 − f1 (1 + sin 3π f1) = 3.57329.
  expect([isAttainable([0.5, 3.5734]), isAttainable([0.5, 3.573])]).toEqual([true, false]);
});

test("on a table, a point is attainable exactly if a row is as good on every objective", () => {
  const point = fc.array(fc.integer({ min: 0, max: 10 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(point, { minLength: 1, maxLength: 40 }), point, (paretoFront, sent) => {
      const isAttainable = attainabilityOn(frontProblem({ ...numberedSpace([0, 0, 0], [10, 10, 10]), paretoFront }));
      expect(isAttainable(sent)).toBe(paretoFront.some((row) => row.every((level, axis) => level <= sent[axis])));
    }),
  );
});
