import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const api = useApi();
const COUNT = 8;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** One iteration on the line x + y = 1, in which the person's optimum for Cobb-Douglas has x = w₂ / (w₁ + w₂). */
const onLine = (x) => [[x, 1 - x]];
const line = (label) => ({ label, ideal: [0, 0], nadir: [1, 1] });

/** `answer` is given the study and the instance, and returns one iteration's rows; none marks the run as failed. */
async function play(suite, method, answer, isPlayed = () => true) {
  const { studies } = await api.get(`/v1/suites/${suite}`);
  const runs = studies.filter(isPlayed).map(async (study) => {
    const { instances } = await api.get(`/v1/studies/${study.name}`);
    const one = (instance) => {
      const rows = answer(study, instance);
      const end = rows ? undefined : { failure: "broke" };
      return playRun(api, study.name, method, instance.instance, rows ? [rows] : [], { end: end ?? false });
    };
    await Promise.all(instances.map(one));
  });
  await Promise.all(runs);
}

const makeSuite = (name, problems, count, more = {}) =>
  api.ok("PUT", `/v1/suites/${name}`, { problems, instances: { count }, horizon: 1, ...more });
const listener = ({ decisionMaker }, { weights }) => onLine(decisionMaker === "random" ? 0.95 : weights[1] / 2);
const DEAF = "=deaf, <b>";

describe("a suite with a method that listens and a control that does not", () => {
  const summary = {};
  beforeAll(async () => {
    const paretoFront = times(101, (index) => onLine(index / 100)[0]);
    // The second has no known optimum, so each of its studies takes the best that was found in it.
    await makeSuite("main", [{ ...line("known"), paretoFront }, line("unknown & <i>")], COUNT);
    await play("main", "listener", listener);
    await play("main", DEAF, () => onLine(0.9));
    Object.assign(summary, await api.get("/v1/suites/main/summary?reference=listener"));
  });

  test("has each study's own figures and test in its row", async () => {
    for (const row of summary.rows) {
      const { methods, comparisons } = await api.get(`/v1/studies/${row.study}/summary`);
      const { adjustedPValue } = comparisons.find(({ indicator }) => indicator === "anytimeAccuracy");
      const [deaf, own] = methods.map(({ name, anytimeAccuracy: { mean, sd } }) => ({ name, mean, sd }));
      expect(row.methods).toMatchObject([{ ...deaf, adjustedPValue }, own]);
    }
    expect(summary.rows.map(({ methods }) => methods.map(({ sign }) => sign).join(""))).toEqual(["-", "+", "-", "+"]);
  });

  test("keeps the placebo out of the ranks", () => {
    const methods = [
      { name: "listener", meanRank: 1 },
      { name: DEAF, meanRank: 2 },
    ];
    expect(summary.rankings).toMatchObject([{ decisionMaker: "smooth-front", problemCount: 2, methods, statistic: 2 }]);
  });

  test("shows the one a gain and the control none, even where the placebo's best is lower", async () => {
    const rows = parse(await api.get("/v1/suites/main/results.csv"), { columns: true });
    expect(rows).toHaveLength(8 * COUNT);
    expect(rows[0]).toMatchObject({ problem: "known", objectiveCount: "2", method: `'${DEAF}`, volume: "" });
    const own = rows.filter(({ method }) => method === "listener");
    const gains = own
      .filter(({ decisionMaker }) => decisionMaker !== "random")
      .map(({ problem, instance, value, relativeValue }) => {
        const placebo = own.findLast((row) => row.problem === problem && row.instance === instance);
        return ((value - placebo.value) * relativeValue) / value;
      });
    expect(summary.listening).toMatchObject([
      { method: DEAF, meanGain: 0, interval: { low: 0, high: 0 }, pValue: 1 },
      { method: "listener", meanGain: expect.closeTo(mean(gains), 9), pairs: 2 * COUNT },
    ]);
    expect(summary.verdict.at(-2)).toMatch(/a gain from listening is shown for listener .*; no gain .* for =deaf/);
  });

  test("takes options, and says so", async () => {
    const query = `methods=${encodeURIComponent(`${DEAF},listener`)}&indicator=volume&horizon=2`;
    const { given, notes, rows } = await api.get(`/v1/suites/main/summary?${query}`);
    expect(given).toEqual({ methods: [DEAF, "listener"], indicator: "volume", horizon: 2 });
    expect(notes).toContainEqual({ code: "options-given", message: expect.stringContaining("a horizon of 2") });
    const study = await api.get(`/v1/studies/${rows[0].study}/summary?horizon=2`);
    expect(rows[0].methods[0].mean).toBe(study.methods[0].volume.mean);
    expect((await api.get("/v1/suites/main/summary?methods=listener")).listening).toHaveLength(1);
  });

  test.each([
    ["indicator=acuracy", 400, /Did you mean "accuracy"/],
    ["indicator=poolSize", 400, /cannot be ranked/],
    ["indicators=phi", 400, /no parameter/],
    ["methods=listner", 404, /Did you mean "listener"/],
    ["reference=nobody", 404, /no runs of "nobody"/],
    [`methods=listener&reference=${encodeURIComponent(DEAF)}`, 400, /not among the methods/],
  ])("refuses %s", async (query, status, detail) =>
    expect((await api.call("GET", `/v1/suites/main/summary?${query}`)).body).toMatchObject({
      status,
      detail: expect.stringMatching(detail),
    }),
  );

  test("exports the table with the best in bold, the signs counted and a legend", async () => {
    const markdown = await api.get("/v1/suites/main/summary.md?reference=listener");
    expect(markdown).toMatch(/\| known \| 2 \| [\d.]+% \([\d.]+%\) − \| \*\*99.9% \(\S+\)\*\* \|/);
    expect(markdown).toMatch(/\+ marks a method that is better than listener.*\| 0 \/ 2 \/ 0 \| reference \|/s);
    expect(await api.get("/v1/suites/main/summary.tex")).toContain("unknown \\& \\textless{}i\\textgreater{}");
  });

  test("has a page and a report with every chart and a link to each study, and one line on the home page", async () => {
    const visit = async (url) => {
      const { document } = parseHTML(await api.get(url));
      expect(document.querySelector("main b, main i")).toBeNull();
      const all = (selector, field) => [...document.querySelectorAll(selector)].map((own) => own.getAttribute(field));
      return { all, links: all("td a:not(.cell)", "href") };
    };
    const [page, report, home] = await Promise.all(["/suites/main", "/v1/suites/main/report.html", "/"].map(visit));
    const charts = ["critical-difference", "listening", "runs-reached", "targets-reached"];
    for (const { all } of [page, report])
      expect(all("figure a[download$='.svg']", "download")).toEqual(charts.map((chart) => `${chart}-smooth-front.svg`));
    expect(page.links).toEqual(summary.rows.map(({ study }) => `/studies/${study}?indicator=anytimeAccuracy`));
    expect(report.links).toEqual(report.all("details [id]", "id").map((id) => `#${id}`));
    expect(home.links).toEqual(["/suites/main"]);
  });
});

test("cautions come first, once each, and a method with a missing cell is set apart", async () => {
  await makeSuite("gaps", ["a", "b", "c"].map(line), 2, { decisionMakers: ["smooth-front"] });
  await play("gaps", "negated", () => [[-0.5, -0.5]]);
  const fails = ({ label }, { instance }) => (label === "a" && instance === 1 ? undefined : onLine(0.6));
  await play("gaps", "shaky", fails, ({ label }) => label !== "c");
  const { verdict, rankings, cautions, complete } = await api.get("/v1/suites/gaps/summary");
  expect([complete, ...cautions.map(({ code }) => code)]).toEqual([
    false,
    "suspect-sign",
    "beyond-ideal",
    "runs-failed",
    "suite-incomplete",
  ]);
  expect(verdict[0]).toMatch(/^Caution: In all 3 studies.*negated/);
  expect(rankings).toMatchObject([{ problemCount: 3, setApart: [{ name: "shaky", finished: 3, runs: 6 }] }]);
  expect(verdict.join(" ")).toMatch(/Set apart.*shaky \(3 of 6.*add the decision maker random/);
  expect(await api.get("/v1/suites/gaps/summary.md")).toMatch(/%†.*\| c \| 2 \|[^\n]* – .*† marks|† marks.*%\**†/s);
});

test("a lead that one lucky instance gives on every problem is not named", async () => {
  await makeSuite("luck", [..."abcdef"].map(line), 2, { decisionMakers: ["potential-region"] });
  await play("luck", "lucky", (_, { instance }) => (instance === 1 ? [[0.1, 0.1]] : [[0.51, 0.51]]));
  await play("luck", "steady", () => [[0.501, 0.501]]);
  const { rankings, verdict } = await api.get("/v1/suites/luck/summary");
  expect(rankings[0].pairs).toMatchObject([{ withheld: "lead-unconfirmed" }]);
  expect(rankings[0].pairs[0].ahead).toBeUndefined();
  expect(verdict[0]).toMatch(/^Caution: .*"lucky" and "steady".*does not confirm/);
});

test("a longer run gains nothing by its length, and a model that ignores its value function is no test of listening", async () => {
  const kinds = { long: ["smooth-front", 2], short: ["random", 1], phased: ["reference-vector", 2] };
  for (const [name, [kind, maxIterations]] of Object.entries(kinds)) {
    const definition = { problem: "zdt1", decisionMaker: { kind }, instances: { count: 2 }, stop: { maxIterations } };
    await api.ok("PUT", `/v1/studies/${name}`, definition);
    const iterations = [[[0.81, 0.1]], [[0.25, 0.5]]].slice(0, maxIterations);
    for (const instance of [1, 2]) await playRun(api, name, "deaf", instance, iterations, { end: false });
  }
  await api.ok("PUT", "/v1/suites/lengths", { studies: Object.keys(kinds) });
  const { listening, verdict } = await api.get("/v1/suites/lengths/summary");
  expect(listening.map(({ meanGain }) => meanGain)).toEqual([0, 0]);
  expect(verdict.join(" ")).toMatch(/^Caution: .*reference-vector.*no fair test.*does not measure listening/);
});

test("problems with one front count once for the server's baselines, and apart for a real solver", async () => {
  const problems = ["dtlz2", "dtlz3", "wfg4", "dtlz1"].map((problem) => ({ problem, objectiveCount: 2 }));
  await makeSuite("fronts", problems, 1, { decisionMakers: ["potential-region"] });
  for (const method of ["rpm", "asf"]) while (!(await api.ok("PUT", `/v1/suites/fronts/baselines/${method}`)).done);
  await play("fronts", "mine", ({ problem }) => [[0.4, { dtlz2: 0.95, dtlz3: 0.99 }[problem] ?? 0.45]]);
  const of = (methods) => api.get(`/v1/suites/fronts/summary?methods=${methods}`);
  expect(await of("rpm,asf")).toMatchObject({
    rankings: [{ problemCount: 2 }],
    notes: expect.arrayContaining([{ code: "same-front", message: expect.stringContaining("dtlz3 (2) and wfg4 (2)") }]),
  });
  expect(await of("rpm,mine")).toMatchObject({ reference: "mine", rankings: [{ problemCount: 4 }] });
});
