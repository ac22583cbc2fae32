import { parse } from "csv-parse/sync";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { unbarredOf } from "../../src/pages/suite/critical-difference.js";
import { suiteCharts } from "../../src/pages/suite/page.js";
import { summariseSuite } from "../../src/reports/suite/report.js";
import { playRun, useApi } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";
import { suiteOfScores } from "../support/simulation.js";
import { definitionsOf } from "../support/suites.js";

const api = useApi();
const own = (label) => ({ label, ...unitBox(2) });
const put = (name, request) =>
  api.ok("PUT", `/v1/suites/${name}`, {
    horizon: 1,
    decisionMakers: ["smooth-front"],
    instances: { count: 2 },
    ...request,
  });

/** `rowsIn` is given the study, its place and the instance from 0. */
const play = ({ studies }, method, rowsIn) =>
  Promise.all(
    studies.flatMap((study, place) =>
      times(study.instanceCount, (index) =>
        playRun(api, study.name, method, index + 1, [rowsIn(study, place, index)], { end: false }),
      ),
    ),
  );

describe("independent people", () => {
  const weightsIn = async ({ studies }) =>
    Promise.all(
      studies.map(async ({ name }) =>
        JSON.stringify((await api.get(`/v1/studies/${name}`)).instances.map(({ weights, seed }) => [weights, seed])),
      ),
    );

  test("differ between problems, but not between decision makers, suites or places in the list", async () => {
    const request = { decisionMakers: ["smooth-front", "random"], instances: { count: 2, independent: true } };
    const suite = await put("apart", { ...request, problems: [own("a"), own("b")] });
    const [a, aPlacebo, b] = await weightsIn(suite);
    expect([a === aPlacebo, a === b]).toEqual([true, false]);
    expect((await weightsIn(await put("later", { ...request, problems: [own("b")] })))[0]).toBe(b);
    expect((await weightsIn(await put("reseeded", { ...request, problems: [own("b")], seed: 2 })))[0]).not.toBe(b);
    for (const method of ["x", "y"]) await play(suite, method, () => [[0.6, 0.6]]);
    const { rankings, verdict } = await api.get("/v1/suites/apart/summary");
    expect([rankings[0].sharesPeople, verdict.join(" ").includes("those people")]).toEqual([false, false]);
  });

  test("leave a definition without them as it was, and cannot be listed", async () => {
    const problems = [own("a")];
    expect(definitionsOf({ problems, instances: { independent: false } })).toEqual(definitionsOf({ problems }));
    const listed = { problems, instances: { weights: [[1, 2]], independent: true } };
    expect((await api.call("PUT", "/v1/suites/listed", listed)).body).toMatchObject({
      status: 400,
      errors: [{ pointer: "/instances" }],
    });
  });
});

test("value functions are ranked apart, under the problems' own titles", async () => {
  const suite = await put("values", {
    problems: [own("a"), own("b")],
    valueFunctions: ["linear", { kind: "ces", exponent: -4 }],
  });
  await play(suite, "extreme", () => [
    [0, 0.99],
    [0.99, 0],
  ]);
  await play(suite, "balanced", () => [[0.55, 0.55]]);
  const { rankings, rows, verdict } = await api.get("/v1/suites/values/summary");
  expect(rankings.map(({ valueFunction, methods }) => [valueFunction, methods[0].name])).toEqual([
    ["linear", "extreme"],
    ["ces", "balanced"],
  ]);
  expect(rows.map(({ title }) => title)).toEqual([..."aabb"]);
  expect(verdict.join(" ")).toMatch(
    /not the same under every decision maker and value function.*holds for those people/,
  );
  const lines = parse(await api.get("/v1/suites/values/results.csv"), { columns: true });
  expect(new Set(lines.map(({ valueFunction }) => valueFunction))).toEqual(new Set(["linear", "ces"]));

  const refusal = async (request) =>
    (await api.call("PUT", "/v1/suites/bad", { problems: ["dtlz2"], ...request })).body.errors[0].pointer;
  expect(await refusal({ valueFunctions: ["linear", { kind: "linear" }] })).toBe("/valueFunctions/1");
  expect(await refusal({ valueFunctions: ["linear", "lineer"] })).toBe("/valueFunctions/1/kind");
  expect(await refusal({ valueFunctions: ["linear"], valueFunction: { kind: "ces" } })).toBe("/valueFunction");
});

test("your own methods are no baselines, whatever they are called", async () => {
  const problems = ["dtlz2", "dtlz3", "dtlz4", "wfg4", "wfg5", "wfg6"].map((problem) => ({
    problem,
    objectiveCount: 2,
  }));
  const suite = await put("named", { problems });
  for (const [method, level] of Object.entries({ rpm: 0.75, nimbus: 0.85 }))
    await play(suite, method, ({ problem }, place) => [
      (problem.startsWith("wfg") ? [2, 4] : [1, 1]).map((side) => side * (level + place / 100)),
    ]);
  const { rankings, baselines } = await api.get("/v1/suites/named/summary");
  expect([baselines, rankings[0].problemCount, rankings[0].pairs[0].pValue]).toEqual([[], 6, 2 / 2 ** 6]);
});

describe("a suite of one problem", () => {
  test("has its study's verdict, by the suite's indicator", async () => {
    const suite = await put("one", { problems: [own("a")], instances: { count: 8 }, maxSolutions: 2 });
    await play(suite, "a", (_, __, index) => [
      [0.3, 0.4 + index / 100],
      [0.9, 0.1],
    ]);
    await play(suite, "b", () => [[0.55, 0.6]]);
    await play(suite, "a,b", () => [[0.7, 0.7]]);
    const [study, whole] = await Promise.all(
      [`studies/${suite.studies[0].name}`, "suites/one"].map((path) =>
        api.get(`/v1/${path}/summary${path === "suites/one" ? "" : "?indicator=anytimeAccuracy"}`),
      ),
    );
    expect(whole.verdict).toEqual(
      expect.arrayContaining(study.verdict.filter((sentence) => !sentence.includes("95% of the optimum"))),
    );
    expect(whole.rankings[0].pairs[0]).toMatchObject({ ahead: "a", pValue: 2 / 2 ** 8 });
  });

  test("does not advise a limit that is set", async () => {
    const { cautions } = await api.get("/v1/suites/one/summary");
    expect(cautions).toEqual([
      { code: "unequal-effort", message: expect.stringMatching(/2.0 against 1.0.*kept to the limits\.$/) },
    ]);
  });

  test.each([
    ["methods=b,a", ["a", "b"]],
    ["methods=a,b", ["a,b"]],
    ["methods=a&methods=b", ["a", "b"]],
    ["methods=b&methods=a,b", ["a,b", "b"]],
    ["methods=&horizon=&indicator=&_=1&nocache=2", ["a", "a,b", "b"]],
  ])("reads ?%s as its study does", async (query, expected) => {
    const { rows } = await api.get(`/v1/suites/one/summary?${query}`);
    const study = await api.get(`/v1/studies/${rows[0].study}/summary?${query}`);
    for (const { methods } of [rows[0], study]) expect(methods.map(({ name }) => name)).toEqual(expected);
  });

  test.each([
    "hoirzon=1",
    "Horizon=1",
    "method=a",
    "methods[]=a",
    "target=0.5",
    "indicater=phi",
    "indicator=fi",
    "refrence=a",
  ])("refuses ?%s as its study does", async (query) => {
    const [{ name }] = (await api.get("/v1/suites/one")).studies;
    for (const path of ["/v1/suites/one/summary", `/v1/studies/${name}/results.csv`, `/studies/${name}`])
      expect((await api.call("GET", `${path}?${query}`)).status).toBe(400);
  });

  test("gives its charts and its study's as SVG files", async () => {
    const [{ name }] = (await api.get("/v1/suites/one")).studies;
    const [ofSuite, ofStudy] = await Promise.all(
      ["suites/one", `studies/${name}`].map((path) => api.get(`/v1/${path}/charts`)),
    );
    expect(ofSuite.charts[0].name).toBe("critical-difference-smooth-front");
    expect(ofStudy.charts.map((chart) => chart.name)).toContain("best-value");
    for (const { svg } of [...ofSuite.charts, ...ofStudy.charts]) {
      const { documentElement } = new DOMParser().parseFromString(svg, "image/svg+xml");
      expect(documentElement.getAttribute("xmlns")).toBe("http://www.w3.org/2000/svg");
      expect(documentElement.querySelectorAll("text").length).toBeGreaterThan(2);
    }
  });
});

test("restarts are added up over the studies, and outlive a study that is deleted and made again", async () => {
  const request = { problems: [..."abc"].map(own) };
  const suite = await put("again", request);
  await play(suite, "mine", () => [[0.6, 0.6]]);
  await api.ok("DELETE", `/v1/studies/${suite.studies[0].name}`);
  for (const { name } of suite.studies.slice(1)) await api.ok("DELETE", `/v1/studies/${name}/methods/mine`);
  await play(await put("again", request), "mine", () => [[0.6, 0.6]]);
  expect((await api.get("/v1/suites/again/summary")).cautions).toEqual([
    { code: "runs-restarted", message: expect.stringContaining('6 of "mine"') },
  ]);
});

test("the diagram joins a pair that no test separates, even where no bar can", () => {
  const scores = times(10, (at) => [0.52, 0.5, at < 3 ? 0.7 + at / 100 : 0.4 - at / 100]);
  const results = suiteOfScores([..."ABC"], { "smooth-front": scores });
  const summary = summariseSuite(results);
  expect(summary.rankings[0].pairs.map(({ ahead }) => ahead)).toEqual(["A", undefined, undefined]);
  expect(unbarredOf(summary.rankings[0])).toEqual([[0, 2]]);
  expect(suiteCharts(results, summary).diagrams[0].caption).toContain("do not separate A from C");
});
