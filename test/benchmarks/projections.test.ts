import fc from "fast-check";
import { expect, test } from "vitest";
import { solverFor } from "../../src/baselines/solver.js";
import { builtInProblem } from "../../src/problems/catalogue.js";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const api = useApi();
const address = (problem) => `/v1/problems/${problem}/projections`;
const project = async (problem, subproblems, objectiveCount) =>
  (await api.ok("POST", address(problem), { objectiveCount, subproblems })).solutions;
const near = (point) => ({ objectives: point.map((level) => expect.closeTo(level, 9)) });

test("on the plane where the objectives add up to 0.5, it heeds weights and bounds", async () => {
  const reference = [0.1, 0.2, 0.5];
  const solutions = await project("dtlz1", [
    { reference },
    { reference, weights: [4, 2, 2] },
    { reference, weights: [4e-30, 2e-30, 2e-30] },
    { reference: [0, 0, 0], bounds: [0.1, 1e308, 0.5] },
    { reference: [0, 0, 0], weights: [1, 1, 0], bounds: [1, 1, 0.3] },
    { reference, bounds: [0.1, 0.1, 0.1] },
  ]);
  const points = [
    [0, 0.1, 0.4],
    [0.04, 0.08, 0.38],
    [0.04, 0.08, 0.38],
    [0.1, 0.2, 0.2],
    [0.1, 0.1, 0.3],
  ];
  expect(solutions).toEqual([...points.map(near), {}]);
});

test.each([
  ["dtlz7", 8, times(8, (axis) => 0.1 * axis)],
  ["river-pollution", 5, [6, 3.3, 6, -2, 0.2]],
])(
  "on %s it is the baselines' own solver, in the problem's signs, alone or on a thread",
  async (problem, objectiveCount, aspiration) => {
    const step = { method: "rpm", preference: { iteration: 1, aspiration }, most: 1, seed: 1 };
    const [own] = solverFor(builtInProblem(problem, objectiveCount))(step);
    for (const count of [1, 60])
      expect(
        await project(
          problem,
          times(count, () => ({ reference: aspiration })),
          objectiveCount,
        ),
      ).toEqual(times(count, () => own));
  },
);

test("any reference and weights lead to the sphere", async () => {
  const vector = (number) => fc.array(number, { minLength: 4, maxLength: 4 });
  const level = fc.oneof(fc.double({ min: -1, max: 2, noNaN: true }), fc.integer({ min: -1e6, max: 1e6 }));
  const weights = vector(fc.double({ min: 0, max: 1e20, noNaN: true })).filter((own) =>
    own.some((weight) => weight > 0),
  );
  const subproblems = fc.sample(fc.record({ reference: vector(level), weights }), 1000);
  const solutions = await project("dtlz2", subproblems, 4);
  expect(subproblems.filter((_, index) => !(Math.abs(Math.hypot(...solutions[index].objectives) - 1) < 1e-8))).toEqual(
    [],
  );
});

test("it takes a vector by name, and a lone subproblem", async () => {
  expect(await project("dtlz1", { reference: { f2: 0.3, f1: 0 } }, 2)).toEqual([near([0.1, 0.4])]);
});

test.each([
  ["dtlz2", { subproblems: [{ reference: [0, 0] }] }, "/subproblems/0/reference"],
  ["dtlz2", { subproblems: [{ reference: [0, 0, null] }] }, "/subproblems/0/reference/2"],
  ["dtlz2", { subproblems: [{ reference: [0, 0, 1e300] }] }, "/subproblems/0/reference"],
  ["dtlz2", { subproblems: [{ reference: [0, 0, 0], weights: [0, 0, 0] }] }, "/subproblems/0/weights"],
  ["dtlz2", { subproblems: [{ reference: [0, 0, 0], weights: [1, -1, 1] }] }, "/subproblems/0/weights/1"],
  ["dtlz2", { subproblems: [{ reference: [0, 0, 0], bounds: [1, 1] }] }, "/subproblems/0/bounds"],
  ["dtlz2", { subproblems: times(1001, () => ({ reference: [0, 0, 0] })) }, "/subproblems"],
  ["dtlz2", { reference: [0, 0, 0] }, "/reference"],
  ["zdt1", { objectiveCount: 3, subproblems: [] }, "/objectiveCount"],
])("bad input %# is refused", async (problem, request, pointer) => {
  const { status, body } = await api.call("POST", address(problem), request);
  expect([status, body.errors[0].pointer]).toEqual([400, pointer]);
});

test("an unknown problem is not found", async () => {
  expect((await api.call("POST", address("dtlz22"), { subproblems: [] })).body.code).toBe("problem-not-found");
});
