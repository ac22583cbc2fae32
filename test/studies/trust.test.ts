import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { onSphere, seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { codes, plainStudies, worth } from "../support/studies.js";

const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);
const accuracies = ({ methods }) => methods.map(({ accuracy }) => accuracy.mean);

test("runs that are left out do not set the best-found optimum", async () => {
  await define("found", 1, { optimalValues: undefined });
  await playRun(api, "found", "sound", 1, [worth(0.5)]);
  await playRun(api, "found", "broken", 1, [worth(0.9)], { end: { failure: "diverged" } });
  await playRun(api, "found", "hanging", 1, [worth(0.9)], { end: false });
  expect(accuracies(await summaryOf("found"))).toEqual([undefined, undefined, 1]);
});

test("warnings that come with a front reach the summary, and are no part of the definition", async () => {
  const plain = { ...unitBox(2), paretoFront: worth(0.5), instances: { count: 1 } };
  const frontWarnings = [{ code: "infeasible-rows", message: "One row may be infeasible." }];
  expect((await api.call("PUT", "/v1/studies/read", { ...plain, frontWarnings })).status).toBe(201);
  expect((await api.call("PUT", "/v1/studies/read", plain)).status).toBe(200);
  expect((await summaryOf("read")).cautions).toEqual(frontWarnings);
  await api.ok("DELETE", "/v1/studies/read");
  const { status, body } = await api.call("PUT", "/v1/studies/frontless", { ...unitBox(2), frontWarnings });
  expect([status, body.errors[0].pointer]).toEqual([400, "/frontWarnings"]);
});

test("a wrong sign is said by method, before the verdict, in every export", async () => {
  await define("signs", 6, { optimalValues: undefined });
  await playAll("signs", "sound", 6, () => [[[0.4, 0.6]]]);
  await playAll("signs", "negated", 6, () => [[[-0.4, -0.6]]]);
  const summary = await summaryOf("signs");
  expect(summary.methods.map(({ warnings }) => warnings)).toEqual([
    ["beyond-ideal", "suspect-sign"].map((code) => ({ code, runs: 6 })),
    [],
  ]);
  expect(summary.verdict[0]).toMatch(
    /^Caution: Values that look negated came from "negated" \(6 of 6 runs\).*set the optimum/,
  );
  for (const output of ["summary.md", "report.html"]) {
    expect(await api.get(`/v1/studies/signs/${output}`)).toMatch(/^(?:(?!tends to).)*look negated.*negated tends to/s);
  }
  expect(await api.get("/v1/studies/signs/summary.tex")).toContain("look negated");
});

test("rows beyond the nadir are worth no less than none", async () => {
  await define("sigmoid", 1, { valueFunction: { kind: "sigmoid" } });
  await playRun(api, "sigmoid", "far", 1, [[[3, 3]]]);
  await playRun(api, "sigmoid", "idle", 1, [[]]);
  const { methods } = await summaryOf("sigmoid");
  expect(methods.flatMap((own) => [own.accuracy.mean, own.anytimeAccuracy.mean, own.finalAccuracy.mean])).toEqual(
    times(6, () => 0),
  );
});

test("rows that differ in their last digit are identical", async () => {
  await define("digits", 20, { stop: { maxIterations: 1 } });
  for (const [method, gap] of Object.entries({ a: 0, b: 2e-16 })) {
    await playAll("digits", method, 20, (index) => [[[0.3 + index / 100 + gap, 0.6 + gap]]]);
  }
  const { comparisons, verdict } = await summaryOf("digits");
  expect(new Set(comparisons.filter(({ pairs }) => pairs > 0).map(({ pValue }) => pValue))).toEqual(new Set([1]));
  expect(verdict[1]).toContain("identical");
});

describe("a study's front", () => {
  const paretoFront = [
    [0, 1],
    [0.4, 0.4],
    [1, 0],
    [0.9, 0.9],
  ];

  test("is kept once, and its digest stands for it under any name", async () => {
    const { definition, instances } = await api.ok("PUT", "/v1/studies/front", {
      ...unitBox(2),
      paretoFront,
      instances: { count: 2 },
    });
    expect((await api.call("PUT", "/v1/studies/front", definition)).status).toBe(200);
    expect(await api.call("PUT", "/v1/studies/copy", definition)).toMatchObject({ status: 201, body: { instances } });
    expect(api.store.db.prepare("SELECT count(*) FROM fronts").pluck().get()).toBe(1);
    await api.ok("DELETE", "/v1/studies/front");
    expect(await api.get("/v1/studies/copy/front")).toEqual({ paretoFront });

    const refusal = async (body) => (await api.call("PUT", "/v1/studies/other", { ...definition, ...body })).body;
    expect(await refusal({ paretoFrontDigest: "0" })).toMatchObject({ status: 400, code: "front-not-found" });
    expect((await refusal({ paretoFront: paretoFront.slice(1) })).detail).toContain("stands for another front");
  });

  test("has its doubts repeated before the verdict", async () => {
    await playRun(api, "copy", "a", 1, [[[0.4, 0.4]]]);
    expect((await summaryOf("copy")).verdict[0]).toMatch(/^Caution: 1 of the front's 4 rows is dominated/);
    await api.ok("PUT", "/v1/studies/loose", {
      ideal: [0, 0],
      nadir: [10, 10],
      paretoFront: paretoFront.slice(0, 3),
      instances: { count: 1 },
    });
    expect((await summaryOf("loose")).cautions).toMatchObject([{ code: "loose-nadir" }]);
  });

  test("may be only a digest, and is kept when it is next sent", async () => {
    const { definition } = await api.get("/v1/studies/copy");
    api.store.db.exec("DELETE FROM fronts; DELETE FROM figures");
    const [before] = (await summaryOf("copy")).methods;
    expect([before.accuracy.mean, before.phi.count, before.rHv]).toEqual([1, 1, undefined]);
    expect((await api.call("PATCH", "/v1/studies/copy", { instanceCount: 3 })).body.code).toBe("front-not-found");
    await api.ok("PUT", "/v1/studies/copy", { ...definition, paretoFront });
    // The aspiration is (0.5, 0.5), so the row is its own pivot, 2.1 from the worst point on both axes.
    expectNear((await summaryOf("copy")).methods[0].rHv.mean, 2.1 ** 2);
  });
});

test("simplex weights sum to the number of objectives, and are uniform there", async () => {
  const put = (name, instances) => api.call("PUT", `/v1/studies/${name}`, { ...unitBox(3), instances });
  const { instances } = (await put("simplex", { count: 2000, distribution: "simplex" })).body;
  expect(instances.every(({ weights: [a, b, c] }) => Math.abs(a + b + c - 3) < 1e-12)).toBe(true);
  // One share of a uniform point on the triangle is above a half with the chance 1/4.
  expectNear(instances.filter(({ weights }) => weights[2] > 1.5).length / 2000, 0.25, 0.03);
  expect((await put("range", { count: 1, distribution: "range" })).body.definition.instances).toEqual({
    count: 1,
    weightRange: [1, 2],
  });
  expect((await put("both", { distribution: "simplex", weightRange: [1, 3] })).status).toBe(400);
});

test("instances that one solution would satisfy, and the paper's model with many objectives, are noted", async () => {
  const notesOf = async (name, definition) => {
    await api.ok("PUT", `/v1/studies/${name}`, definition);
    await playRun(api, name, "a", 1, []);
    return summaryOf(name);
  };
  const alike = await notesOf("alike", { problem: "three-wells", instances: { count: 20 } });
  expect(alike.notes.find(({ code }) => code === "instances-alike").message).toMatch(/score 9[89]\.\d%/);
  expect(codes(alike)).not.toContain("weak-steering");
  const five = { problem: "dtlz2", objectiveCount: 5, instances: { count: 20, distribution: "simplex" } };
  expect(codes(await notesOf("five", five)).filter((code) => /alike|steering/.test(code))).toEqual(["weak-steering"]);
  expect(codes(await notesOf("smooth", { ...five, decisionMaker: { kind: "smooth-front" } }))).not.toContain(
    "weak-steering",
  );
});

test("under reference-vector the verdict rests on closeness, and a method that does not listen loses", async () => {
  await api.ok("PUT", "/v1/studies/phased", {
    problem: "dtlz2",
    instances: { count: 8 },
    decisionMaker: { kind: "reference-vector" },
  });
  const random = seeded(1);
  const methods = {
    deaf: () => spherePoints(5, 3, random),
    listening: (aspiration) => times(5, () => onSphere(aspiration.map((level) => level + 0.1 * random()))),
  };
  for (const [method, derive] of Object.entries(methods)) {
    for (let instance = 1; instance <= 8; instance++) {
      let session = await api.ok("PUT", `/v1/studies/phased/methods/${method}/runs/${instance}`);
      while (session.preference) session = await api.send(session, derive(session.preference.aspiration));
    }
  }
  const summary = await summaryOf("phased");
  expect(summary.verdict.join(" ")).toMatch(
    /listening tends to do better than deaf in R-HV.*listening tends to do better than deaf in R-IGD/,
  );
  expect(summary.verdict.join(" ")).not.toMatch(/accuracy|optimum/);
  expect(summary.comparisons.map(({ indicator }) => indicator)).toContain("phases.decision.rHv");

  const rows = parse(await api.get("/v1/studies/phased/results.csv"), { columns: true });
  const deciding = rows.filter(({ method, phase }) => method === "deaf" && phase === "decision");
  expect(deciding).toHaveLength(24);
  expectNear(summary.methods[0].phases.decision.phi.mean, deciding.reduce((sum, { phi }) => sum + Number(phi), 0) / 24);
});

test("points in queries count as seen, and the rankings route is named", async () => {
  await define("asked", 1);
  const { id } = await playRun(api, "asked", "asker", 1, [worth(0.5)], { end: false });
  const points = [0.2, 0.4, 0.6].flatMap(worth);
  for (const n of [1, 2]) await api.ok("PUT", `/v1/sessions/${id}/queries/${n}`, { kind: "choice", points });
  await api.ok("POST", `/v1/sessions/${id}/rankings`, { solutions: points });
  await api.ok("POST", `/v1/sessions/${id}/finish`);
  expect(await summaryOf("asked")).toMatchObject({
    methods: [{ queries: { mean: 2 }, pointsSeen: { mean: 7 } }],
    cautions: [{ code: "uncounted-rankings", message: expect.stringContaining('"asker" (1 call)') }],
  });
});

test("a script's instances that all give one difference are named, and those that vary are not", async () => {
  await define("script", 8, { decisionMaker: { kind: "scripted", aspirations: [[0.3, 0.3]] } });
  await playAll("script", "near", 8, () => [[[0.4, 0.4]]]);
  await playAll("script", "far", 8, () => [[[0.6, 0.6]]]);
  await playAll("script", "varied", 8, (index) => [[[0.7 + index / 100, 0.7]]]);
  expect((await summaryOf("script")).cautions).toEqual([
    { code: "instances-identical", message: expect.stringContaining('between "far" and "near". ') },
  ]);
});

describe("a verdict on closeness", () => {
  const script = {
    kind: "scripted",
    aspirations: [
      [0.5, 0.5],
      [0.1, 0.1],
    ],
  };
  const answer = (index) => [[0.501 + index / 1000, 0.5]];
  const cautionsOf = async (path) => (await api.ok("GET", path)).cautions;

  test("names a method that wins by stopping before the hard aspiration, unless the horizon evens that out", async () => {
    await define("quit", 8, { decisionMaker: script });
    await playAll("quit", "stayer", 8, (index) => [answer(0), answer(index)]);
    await playAll("quit", "quitter", 8, (index) => [answer(index)]);
    const { orders, cautions } = await summaryOf("quit");
    expect(orders[0].methods.map(({ name }) => name)).toEqual(["quitter", "stayer"]);
    expect(cautions).toEqual([
      { code: "unequal-lengths", message: expect.stringContaining('Runs of "quitter" (8 of 8 runs) ended') },
    ]);
    expect(await cautionsOf("/v1/studies/quit/summary?horizon=1")).toEqual([]);
  });

  test("names a method that follows the answers to its queries, also where a suite chooses that indicator", async () => {
    for (const [name, decisionMaker] of Object.entries({ told: script, asking: { kind: "smooth-front" } })) {
      await define(name, 1, { decisionMaker });
      const { id } = await playRun(api, name, "asker", 1, [answer(0)], { end: false });
      await api.ok("PUT", `/v1/sessions/${id}/queries/1`, { kind: "choice", points: [0.2, 0.4].flatMap(worth) });
      await api.ok("POST", `/v1/sessions/${id}/finish`);
    }
    const caution = [{ code: "queries-unjudged", message: expect.stringContaining('from "asker" (1 of 1 runs)') }];
    expect(await cautionsOf("/v1/studies/told/summary")).toEqual(caution);
    expect(await cautionsOf("/v1/studies/asking/summary")).toEqual([]);
    await api.ok("PUT", "/v1/suites/asking", { studies: ["asking"] });
    expect(await cautionsOf("/v1/suites/asking/summary")).toEqual([]);
    expect(await cautionsOf("/v1/suites/asking/summary?indicator=rHv")).toEqual(caution);
  });
});
