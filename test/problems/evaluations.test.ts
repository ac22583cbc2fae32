import { expect, test } from "vitest";
import { fixture, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { times } from "../support/numbers.js";

const api = useApi();
const post = (name, body) => api.call("POST", `/v1/problems/${name}/evaluations`, body);
const { evaluations } = fixture("problem-cases.json");

test.each(["wfg6", "river-pollution", "car-side-impact"])(
  "%s is evaluated in its own bounds and signs",
  async (name) => {
    const { variables, objectives, constraints, bounds } = evaluations.find(({ problem }) => problem === name);
    const { body } = await post(name, { objectiveCount: objectives[0].length, variables });
    expectNear(body, { objectives, ...(constraints[0].length > 0 && { constraints }), variableBounds: bounds }, 1e-9);
    expect("constraints" in body).toBe(name === "car-side-impact");
  },
);

test("no points give the bounds, one bare row is a point, and a large batch gives what a small one does", async () => {
  const empty = await post("dtlz2", { objectiveCount: 5, variables: [] });
  expect(empty.body).toEqual({ objectives: [], variableBounds: times(14, () => [0, 1]) });
  const row = [0.25, ...times(29, () => 0)];
  expect((await post("zdt1", { variables: row })).body.objectives).toEqual([[0.25, 0.5]]);
  const large = await post("zdt1", { variables: times(2000, () => row) });
  expect(large.body.objectives).toEqual(times(2000, () => [0.25, 0.5]));
});

test.each([
  ["river-pollution", { variables: [[0.5, 0.5], [0.5]] }, 400, "/variables/1"],
  ["river-pollution", { variables: [[0.5, 0.29]] }, 400, "/variables/0/1"],
  ["river-pollution", { variables: [[1.01, 0.5]] }, 400, "/variables/0/0"],
  ["river-pollution", { variables: [[0.5, null]] }, 400, "/variables/0/1"],
  ["river-pollution", '{"variables": [[0.5, NaN]]}', 400, expect.anything()],
  ["river-pollution", '{"variables": [[0.5, 1e999]]}', 400, "/variables/0/1"],
  ["water", { objectiveCount: 3, variables: [] }, 400, "/objectiveCount"],
  ["three-wells", { variables: [] }, 404, "problem-not-evaluable"],
  ["dtlz99", { variables: [] }, 404, "problem-not-found"],
])("%s refuses %j", async (name, request, status, cause) => {
  const answer = await post(name, request);
  expect([answer.status, answer.body.errors?.[0].pointer ?? answer.body.code]).toEqual([status, cause]);
});
