import { describe, expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { times, unitBox } from "../support/numbers.js";

const api = useApi();
const BOX = unitBox(2);
const define = (name, definition) => api.call("PUT", `/v1/studies/${name}`, { ...BOX, ...definition });

describe("a definition", () => {
  test("is created once and joined by any number of workers, with or without its defaults", async () => {
    const answers = await Promise.all(times(4, () => define("shared", { instances: { count: 3 } })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 201]);
    expect(await define("shared", answers[0].body.definition)).toMatchObject({ status: 200, body: answers[0].body });
  });

  test("that differs is refused, naming the difference", async () => {
    const paretoFront = [[0.4, 0.6]];
    await define("fixed", { paretoFront });
    const detailOf = async (change) => (await define("fixed", { paretoFront, ...change })).body.detail;
    expect(await detailOf({ decisionMaker: { optimism: 0.7 } })).toContain(
      "decisionMaker.optimism is 0.5 there, and 0.7 here",
    );
    expect(await detailOf({ nadir: [1, 2] })).toContain("nadir[1] is 1 there, and 2 here");
    expect(await detailOf({ paretoFront: [[0.4, 0.5]] })).toContain("paretoFront");
  });

  test("draws weights from its seed, each instance the same however many there are", async () => {
    const weightsOf = async (name, count, seed) =>
      (await define(name, { instances: { count, weightRange: [2, 4] }, seed })).body.instances.map(
        ({ weights }) => weights,
      );
    const many = await weightsOf("many", 500, 0);
    expect(await weightsOf("few", 3, 0)).toEqual(many.slice(0, 3));
    expect(await weightsOf("other", 3, 1)).not.toEqual(many.slice(0, 3));
    expectNear(
      times(4, (part) => many.flat().filter((weight) => Math.floor(2 * (weight - 2)) === part).length),
      times(4, () => 250),
      45,
    );
  });

  test("lays a grid with the last objective fastest, also as MATLAB writes it", async () => {
    expect(
      (
        await define("grid", {
          instances: {
            grid: [
              [1, 2],
              [3, 4],
            ],
          },
        })
      ).body.instances.map(({ weights }) => weights),
    ).toEqual([
      [1, 3],
      [1, 4],
      [2, 3],
      [2, 4],
    ]);
    expect((await define("matlab", { instances: { grid: [[1, 2], 1] } })).body.definition.instances.grid).toEqual([
      [1, 2],
      [1],
    ]);
    expect((await define("one", { instances: { weights: [1, 2] }, optimalValues: 0.5 })).body.instances).toMatchObject([
      { weights: [1, 2], optimalValue: 0.5 },
    ]);
  });

  test("that names a problem gets its space and each instance's optimum", async () => {
    const { definition, instances } = await api.ok("PUT", "/v1/studies/named", {
      problem: "three-wells",
      instances: { weights: [[1, 1, 1]] },
    });
    expect(definition).toMatchObject({ ideal: [-1, -1, -1], nadir: (await api.get("/v1/problems/three-wells")).nadir });
    expectNear(instances[0].optimalValue, 0.12730728);
    const sphere = await api.ok("PUT", "/v1/studies/sphere", {
      problem: "dtlz2",
      objectiveCount: 5,
      instances: { count: 1 },
    });
    expect(await api.call("PUT", "/v1/studies/sphere", sphere.definition)).toMatchObject({
      status: 200,
      body: { definition: unitBox(5) },
    });
    expect((await api.get("/v1/problems")).problems).toHaveLength(26);
  });

  test.each([
    [{ instances: { count: 2, grid: [[1], [1]] } }, /only one of/],
    [{ instances: { count: 10_001 } }, /10,000/],
    [{ instances: { grid: times(2, () => times(101, (level) => level + 1)) } }, /10,000/],
    [{ instances: { weights: [[1, 1, 1]] } }, /row 1 has 3 values/],
    [{ instances: { count: 2 }, optimalValues: [1] }, /one for each instance/],
    [{ valueFunction: { weights: [1, 2] } }, /each instance has its own weights/],
    [{ optimalValue: 1 }, /Did you mean "optimalValues"/],
    [{ stop: { targetValue: 0.9 } }, /share of the optimum/],
    [{ problem: "dtlz" }, /Did you mean "dtlz2"/],
    [{ problem: "three-wells" }, /has its own ideal/],
    [{ nadir: null }, /nadir is missing/],
  ])("%j is refused", async (definition, detail) => {
    expect((await define("refused", definition)).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(detail),
    });
    expect((await api.call("GET", "/v1/studies/refused")).status).toBe(404);
  });
});

describe("runs", () => {
  test("racing workers get one session, a crashed one resumes it, and all methods meet the same decision maker", async () => {
    await define("runs", { instances: { count: 2 }, decisionMaker: { kind: "reference-vector" } });
    const open = (method, instance = 1) => api.ok("PUT", `/v1/studies/runs/methods/${method}/runs/${instance}`);
    const sessions = await Promise.all(times(5, () => open("a")));
    expect(new Set(sessions.map(({ id }) => id)).size).toBe(1);
    expect((await open("b")).preference).toEqual(sessions[0].preference);
    expect((await open("b", 2)).preference).not.toEqual(sessions[0].preference);
    const moved = await api.send(sessions[0], [[0.4, 0.6]]);
    expect(await open("a")).toEqual(moved);
    expect((await api.call("PUT", "/v1/studies/runs/methods/a/runs/3")).body.detail).toMatch(/from 1 to 2/);
  });

  test("that are deleted in mid-play take no more iterations", async () => {
    await define("gone", { instances: { count: 1 } });
    const { id } = await playRun(api, "gone", "a", 1, [[[0.4, 0.6]]], { end: false });
    await api.ok("DELETE", "/v1/studies/gone");
    expect((await api.call("PUT", `/v1/sessions/${id}/iterations/2`, { solutions: [] })).status).toBe(404);
  });

  test("of one method can be deleted and tried again, and go with their study", async () => {
    await define("again", { instances: { count: 1 } });
    const [kept] = [
      await playRun(api, "again", "kept", 1, []),
      await playRun(api, "again", "a/b c", 1, [[[0.4, 0.6]]]),
    ];
    await api.ok("DELETE", "/v1/studies/again/methods/a%2Fb%20c");
    expect((await api.get("/v1/studies?limit=1")).studies[0].progress).toEqual([
      { method: "kept", finished: 1, failed: 0, active: 0, missing: 0 },
    ]);
    expect((await playRun(api, "again", "a/b c", 1, [], { end: false })).completedIterations).toBe(0);
    expect((await api.get("/v1/sessions?study=again")).total).toBe(2);
    await api.ok("DELETE", "/v1/studies/again");
    expect((await api.call("GET", `/v1/sessions/${kept.id}`)).status).toBe(404);
  });
});
