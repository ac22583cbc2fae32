import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { codes, plainStudies, worth } from "../support/studies.js";

const api = useApi();

const { define, summaryOf } = plainStudies(api);

describe("an unfinished study with failed runs", () => {
  let summary = {};
  beforeAll(async () => {
    await define("mixed", 5);
    const runs = { a: [[0.5, 0.96, 0.99], [0.6, 0.4, 0.95], [0.7]], b: [[0.97], [0.3, 0.5]] };
    for (const [method, tracks] of Object.entries(runs)) {
      for (const [index, track] of tracks.entries())
        await playRun(api, "mixed", method, index + 1, track.map(worth), { evaluations: 10 });
    }
    await playRun(api, "mixed", "b", 3, [worth(1)], { end: { failure: "out of memory" } });
    await playRun(api, "mixed", "b", 4, [worth(1)], { end: false });
    summary = await summaryOf("mixed");
  });

  test("takes accuracy within the horizon, and the target from any iteration", () => {
    const [a, b] = summary.methods;
    expectNear(a.accuracy, { count: 3, mean: 2.26 / 3, sd: Math.sqrt(0.0345333333333333), median: 0.7 });
    expectNear(a.iterationsToTarget, { count: 2, mean: 2.5, sd: Math.SQRT1_2, median: 2.5 });
    expect([a, b]).toMatchObject([
      { runs: 3, failures: 1, failedRuns: 0 },
      { runs: 2, failures: 1, failedRuns: 1 },
    ]);
    expectNear([a.evaluations.mean, a.poolSize.mean], [50 / 3, 1]);
    // A point (t, t) leaves 2 t (1 − t); in the second run the box asked about is then explored.
    expectNear(a.volume.mean, (2 * 0.05 * 0.95 + 0.41 * 0.59 + 2 * 0.31 * 0.69) / 3);
  });

  test("pairs only what both finished, and for the target only what both reached", () => {
    const [accuracy, speed] = summary.comparisons;
    expect(accuracy).toMatchObject({ methods: ["a", "b"], indicator: "accuracy", pairs: 2, pValue: 1 });
    expectNear([accuracy.meanDifference, accuracy.effectSize], [0.045, 1 / 3]);
    expect(speed).toMatchObject({ indicator: "iterationsToTarget", pairs: 1, meanDifference: 1 });
  });

  test("says what it left out", () => {
    expect(summary.complete).toBe(false);
    expect(summary.leftOut.map(Object.values)).toEqual([
      ["a", "missing", [4, 5]],
      ["b", "failed", [3]],
      ["b", "active", [4]],
      ["b", "missing", [5]],
    ]);
    expect(codes(summary)).toEqual(expect.arrayContaining(["runs-left-out", "ended-before-horizon"]));
    expect(JSON.stringify(summary.notes)).toContain("out of memory");
  });

  test("results.csv has every iteration, and numbers that read back exactly", async () => {
    const rows = parse(await api.get("/v1/studies/mixed/results.csv"), { columns: true });
    const session = await api.ok("PUT", "/v1/studies/mixed/methods/a/runs/1");
    const { iterations } = await api.get(`/v1/sessions/${session.id}/iterations`);
    const figures = (row) =>
      ["iteration", "value", "relativeValue", "volume", "poolSize"].map((column) => Number(row[column]));
    expect(rows.slice(0, 3).map(figures)).toEqual(iterations.map(figures));
    expect(rows.slice(-3).map(({ runStatus }) => runStatus)).toEqual(["finished", "failed", "active"]);
    expect(rows).toHaveLength(12);
  });
});

test("three methods get Holm's adjustment, identical ones p = 1, and the verdict claims no more", async () => {
  await define("three", 7, { horizon: 1 });
  for (const [method, lead] of Object.entries({ low: 0, same: 0, top: 0.01 })) {
    for (let instance = 1; instance <= 7; instance++)
      await playRun(api, "three", method, instance, [worth(0.5 + lead * instance)]);
  }
  const { comparisons, complete } = await summaryOf("three");
  expect(complete).toBe(true);
  expect(
    comparisons.slice(0, 3).map(({ pValue, adjustedPValue, effectSize }) => [pValue, adjustedPValue, effectSize]),
  ).toEqual([
    [1, 1, 0],
    [2 / 128, 6 / 128, -1],
    [2 / 128, 6 / 128, -1],
  ]);
  expect(comparisons[3]).toEqual({ methods: ["low", "same"], indicator: "iterationsToTarget", pairs: 0 });
  const markdown = await api.get("/v1/studies/three/summary.md");
  expect(markdown).toContain("low and same are identical in accuracy");
  expect(markdown).toContain(
    "top tends to come closer to the optimum than low in accuracy within 1 iteration; its mean lead is 4.0 percentage points (7 pairs, adjusted p = 0.047)",
  );
  expect(markdown).toContain("No run reached 95% of the optimum.");
});

test("with no optimum it uses the best found, and every output says so", async () => {
  await define("found", 1, { optimalValues: undefined });
  await playRun(api, "found", "a", 1, [worth(0.4)]);
  expect((await summaryOf("found")).methods[0].accuracy.mean).toBe(1);
  await playRun(api, "found", "b", 1, [worth(0.5), worth(0.6), worth(0.8)]);
  expectNear(
    (await summaryOf("found")).methods.map(({ accuracy }) => accuracy.mean),
    [0.5, 0.75],
  );
  for (const output of ["summary", "summary.md", "summary.tex", "results.csv", "report.html"]) {
    expect((await api.call("GET", `/v1/studies/found/${output}`)).text).toMatch(
      /best-found|best value that any method found/,
    );
  }
});

test("a study with no runs, and a run with no solutions, are summarised", async () => {
  await define("empty", 1);
  expect(await summaryOf("empty")).toMatchObject({ methods: [], complete: false, notes: [{ code: "no-runs" }] });
  await playRun(api, "empty", "idle", 1, []);
  expect((await summaryOf("empty")).methods).toMatchObject([
    { failures: 1, accuracy: { mean: 0 }, volume: { mean: 1 }, poolSize: { mean: 0 } },
  ]);
});

test("a grid's tables have the first weight down and the second across", async () => {
  await define("grid", 6, {
    instances: {
      grid: [
        [1, 2],
        [1, 2, 3],
      ],
    },
  });
  for (let instance = 1; instance <= 5; instance++)
    await playRun(api, "grid", "a", instance, [worth(0.92 + instance / 100)]);
  expect((await summaryOf("grid")).grid[3]).toMatchObject({
    method: "a",
    instance: 4,
    weights: [2, 1],
    iterationsToTarget: 1,
  });
  const markdown = await api.get("/v1/studies/grid/summary.md");
  expect(markdown).toContain("| 1 | a | 93.0% | 94.0% | 95.0% |\n| 2 | a | 96.0% | 97.0% |  |");
  expect(markdown).toContain("| 1 | a | – | – | 1 |");
});

test("users' names stay text in every export", async () => {
  const [study, method] = ["50% $_#", '=a|b,"c" \\x{}<i>&'];
  await define(study, 1);
  for (const name of [method, "- b"]) await playRun(api, study, name, 1, [worth(0.5)]);
  const get = (output) => api.get(`/v1/studies/${encodeURIComponent(study)}/${output}`);
  expect(parse(await get("results.csv")).map(([cell]) => cell)).toEqual(["method", "'- b", `'${method}`]);
  expect(await get("summary.md")).toContain('| - b | =a\\|b,"c" \\\\x{}&lt;i&gt;&amp; |');
  const latex = await get("summary.tex");
  expect(latex).toContain("=a\\textbar{}b,{''}c{''} \\textbackslash{}x\\{\\}\\textless{}i\\textgreater{}\\& \\\\");
  expect(latex).toMatch(/\\caption{Study 50\\% \\\$\\_\\#\..*Wilcoxon signed-rank.*\\toprule/s);
});

test("no name can drive a terminal, or run in a spreadsheet that splits on semicolons", async () => {
  await define("marks", 1, { label: "red\u001b[31m" });
  for (const name of ["a;=1+1", "b\u009b2J"]) await playRun(api, "marks", name, 1, [worth(0.5)]);
  for (const output of ["summary.md", "summary.tex", "results.csv"]) {
    expect(await api.get(`/v1/studies/marks/${output}`)).not.toMatch(/[^\P{Cc}\n]/u);
  }
  const pieces = (await api.get("/v1/studies/marks/results.csv")).split(/[;\n]/);
  expect(pieces.filter((piece) => piece.includes("=1+1"))).toEqual([expect.stringMatching(/^'=1\+1/)]);
});
