import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Store } from "../../src/store/store.js";
import { openApi, playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";
import { codes, plainStudies, worth } from "../support/studies.js";

afterAll(cleanUp);
const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);

test("added instances are those of a larger study, and a worker with the earlier definition still joins", async () => {
  const put = (name, count) => api.call("PUT", `/v1/studies/${name}`, { problem: "dtlz2", instances: { count } });
  const grow = (instanceCount) => api.call("PATCH", "/v1/studies/small", { instanceCount });
  await put("small", 2);
  const run = await playRun(api, "small", "a", 2, [[[0, 0, 1]]]);
  await Promise.all([grow(5), grow(4), grow(5)]);
  const { definition, instances } = (await put("large", 5)).body;
  expect(await grow(5)).toMatchObject({
    status: 200,
    body: { definition, instances, progress: [{ finished: 1, missing: 4 }] },
  });
  expect((await api.ok("PUT", "/v1/studies/small/methods/a/runs/2")).id).toBe(run.id);
  const joined = await Promise.all([1, 2, 5, 6].map((count) => put("small", count)));
  expect(joined.map(({ status }) => status)).toEqual([409, 200, 200, 409]);
  expect(codes(await summaryOf("small"))).toContain("instances-added");

  expect((await grow(3)).body.detail).toContain("none can be taken away");
  await define("listed", 1);
  expect((await api.call("PATCH", "/v1/studies/listed", { instanceCount: 2 })).body.detail).toContain(
    "lists its weights",
  );
});

describe("a summary's options", () => {
  test("choose the methods, and adjust the tests across those alone", async () => {
    await define("options", 7);
    for (const [method, lead] of Object.entries({ a: 0, "b, c": 0.01, d: 0.02 })) {
      await playAll("options", method, 7, (index) => [worth(0.5 + lead * (index + 1)), worth(0.9)]);
    }
    const [all, two] = await Promise.all(
      ["", `&methods=${encodeURIComponent("b, c,a")}`].map((more) => summaryOf("options", `?horizon=1${more}`)),
    );
    expect([all, two].map(({ comparisons }) => comparisons[0].adjustedPValue)).toEqual([6 / 128, 2 / 128]);
    expect(two).toMatchObject({ given: { methods: ["a", "b, c"], horizon: 1 }, definition: { horizon: 2 } });
  });

  test("move the horizon and the target, and every export says so", async () => {
    const figures = ({ methods: [a] }) => [a.accuracy.mean, a.failures];
    expectNear(figures(await summaryOf("options")), [0.9, 7]);
    expectNear(figures(await summaryOf("options", "?horizon=1&targetValue=0.8")), [0.5, 0]);
    for (const path of ["summary.md", "summary.tex", "report.html"]
      .map((file) => `/v1/studies/options/${file}`)
      .concat("/studies/options")) {
      expect(await api.get(`${path}?targetValue=0.8`)).toContain("was given a target of 0.8");
    }
    expect((await api.get("/v1/studies/options/results.csv?methods=d")).trim().split("\n")).toHaveLength(15);
  });

  test.each([
    ["methods=a,e", 404, /no runs of "e"/],
    ["method=a", 400, /no parameter "method"/],
    ["horizon=0", 400, /at least 1/],
    ["targetValue=95", 400, /at most 1/],
  ])("%s is refused", async (query, status, detail) => {
    expect((await api.call("GET", `/v1/studies/options/summary?${query}`)).body).toMatchObject({
      status,
      detail: expect.stringMatching(detail),
    });
  });
});

test("a run can be tried again, and every way of deleting one leaves a trace", async () => {
  await define("again", 2);
  const play = () => playAll("again", "lucky", 2, () => [worth(0.5)]);
  const [first, second] = await play();
  await api.ok("DELETE", "/v1/studies/again/methods/lucky/runs/1");
  expect((await api.call("DELETE", "/v1/studies/again/methods/lucky/runs/1")).body.code).toBe("run-not-found");
  await api.ok("DELETE", `/v1/sessions/${second.id}`);
  expect((await play())[0].id).not.toBe(first.id);
  await api.ok("DELETE", "/v1/studies/again/methods/lucky");
  await play();
  const { methods, verdict } = await summaryOf("again");
  expect([methods[0].restarts, verdict[0]]).toEqual([4, expect.stringContaining('4 of "lucky"')]);
});

test("a study whose deletion was cut off is out of sight, and the next start removes the rest", async () => {
  const file = join(scratchFolder(), "adm.sqlite");
  const before = await openApi({ file });
  const definition = { ...unitBox(2), paretoFront: worth(0.5), instances: { count: 1 } };
  await before.ok("PUT", "/v1/studies/half", definition);
  const run = await playRun(before, "half", "a", 1, [worth(0.5)], { end: false });
  await before.store.write(() => before.store.trash.discardStudy(before.store.studies.byName("half").key));
  expect([await before.get("/v1/studies"), await before.get("/v1/sessions")]).toMatchObject([
    { total: 0 },
    { total: 0 },
  ]);
  expect((await before.call("PUT", `/v1/sessions/${run.id}/iterations/2`, { solutions: [] })).status).toBe(404);
  await before.close();

  const rowsIn = ({ db }) =>
    ["studies", "sessions", "iterations", "fronts"].map((table) =>
      db.prepare(`SELECT count(*) FROM ${table}`).pluck().get(),
    );
  const left = Store.open(file);
  expect(rowsIn(left)).toEqual([1, 1, 1, 1]);
  left.close();
  const after = await openApi({ file });
  await expect.poll(() => rowsIn(after.store), { timeout: 30_000 }).toEqual([0, 0, 0, 0]);
  expect((await after.call("PUT", "/v1/studies/half", definition)).status).toBe(201);
  await after.close();
});
