import { expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { seeded, times } from "../support/numbers.js";

const api = useApi();
const guessed = {
  label: "beam",
  objectives: [{ name: "cost" }, { name: "yield", sense: "max" }],
  ideal: [0, 50],
  nadir: [90, 0],
};

test("a suite gives the nondominated rows of all its methods and decision makers, ready to use as a problem", async () => {
  const { studies } = await api.ok("PUT", "/v1/suites/pilot", { problems: [guessed], instances: { count: 2 } });
  const random = seeded(1);
  const sent = [];
  for (const { name } of studies) {
    for (const method of ["a", "b"]) {
      const rows = times(30, () => Math.floor(40 * random())).map((cost) => [cost, Math.floor(cost * random())]);
      await playRun(api, name, method, 1, [rows.slice(0, 10), rows.slice(10)]);
      sent.push(...rows);
    }
  }
  const best = sent.filter(([cost, gain]) => !sent.some(([c, g]) => c <= cost && g >= gain && (c < cost || g > gain)));
  const [costs, gains] = [0, 1].map((axis) => best.map((row) => row[axis]));
  const { problems } = await api.get("/v1/suites/pilot/nondominated");
  expect(problems).toMatchObject([
    { label: "beam", ideal: [Math.min(...costs), Math.max(...gains)], nadir: [Math.max(...costs), Math.min(...gains)] },
  ]);
  expect(problems[0].paretoFront.map(String).sort()).toEqual([...new Set(best.map(String))].sort());

  const own = await api.get(`/v1/studies/${studies[0].name}/nondominated`);
  expect((await api.ok("PUT", "/v1/studies/real", { ...own, instances: { count: 1 } })).optimumSource).toBe(
    "pareto-front",
  );
  await api.ok("PUT", "/v1/suites/real", { problems, instances: { count: 1 } });
  await api.ok("PUT", "/v1/benchmarks/real", { like: "exact-1", problems, instanceCount: 1 });
});

test("too few solutions are refused, and a negated objective is doubted", async () => {
  await api.ok("PUT", "/v1/studies/few", { ...guessed, instances: { count: 3 } });
  for (const instance of [1, 2]) {
    expect((await api.call("GET", "/v1/studies/few/nondominated")).body).toMatchObject({
      status: 409,
      code: "front-not-found",
    });
    await playRun(api, "few", "a", instance, [[[instance, instance]]]);
  }
  await playRun(api, "few", "b", 1, [[[0, -20]]]);
  expect((await api.get("/v1/studies/few/nondominated")).frontWarnings).toMatchObject([{ code: "suspect-sign" }]);
});
