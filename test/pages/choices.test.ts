import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";

const api = useApi();

/** A page, whose links can be followed. */
async function visit(address) {
  const { document } = parseHTML(await api.get(address.split("#")[0]));
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((own) => own.textContent.trim());
  const target = (selector, index = 0) => new URL(all(selector).at(index).getAttribute("href"), `http://adm${address}`);
  const follow = (...link) => visit(target(...link).pathname + target(...link).search);
  const file = (name) => Buffer.from(target(`a[download="${name}"]`).href.split(",")[1], "base64").toString();
  return { all, texts, target, follow, file, text: document.querySelector("main").textContent };
}

const RUNS = "[aria-label=Runs] tbody";

describe("a suite of known values", () => {
  // Under equal linear weights the point (x, x) is worth 1 − x / 1.01 of the optimum, which is at (0, 0).
  const VALUES = { "a,b": [0.9, 0.5, 0.7], best: [0.95, 0.96, 0.97], "=other": [0.2, 0.3, 0.1] };
  let study = "";

  beforeAll(async () => {
    const suite = await api.ok("PUT", "/v1/suites/known", {
      problems: [{ ...unitBox(2), label: "square", paretoFront: [[0, 0]] }],
      decisionMakers: ["smooth-front"],
      valueFunction: { kind: "linear" },
      instances: { count: 3 },
    });
    study = suite.studies[0].name;
    for (const [method, values] of Object.entries(VALUES))
      for (const [index, value] of values.entries())
        await playRun(api, study, method, index + 1, [[[0.99, 0.99]], [times(2, () => 1.01 * (1 - value))]]);
  });

  test("a cell leads to its worst run, and the way back keeps every choice", async () => {
    const choices = "indicator=accuracy&reference=best&horizon=2&targetValue=0.8&methods=a%2Cb&methods=best";
    const suite = await visit(`/suites/known?${choices}`);
    expect(suite.texts("[aria-label='The table'] th")).toEqual(["Problem", "k", "best", "a,b"]);
    const runs = await suite.follow("a.cell", 1);
    expect(runs.texts("h1")).toEqual(["square with 2 objectives, under smooth-front"]);
    expect(runs.texts(`${RUNS} td:nth-child(2)`)).toEqual(["50.0% / –", "70.0% / –", "90.0% / 2"]);
    const run = await (await runs.follow(`${RUNS} a`)).follow("[aria-label=Iterations] a");
    expect(run.texts("h1")).toEqual(["a,b, instance 2"]);
    expect(run.text).toContain("worth 50.0% of the optimum, and came in iteration 2 of 2");
    expect(run.target(".trail a", 1).search).toBe(`?${choices}`);
    expect((await run.follow(".trail a", 2)).texts(`${RUNS} tr`)).toEqual(runs.texts(`${RUNS} tr`));
    expect(runs.target(".trail a", 1).search).toBe(`?${choices}`);
  });

  test("the form shows what was chosen, and offers the methods that were left out", async () => {
    const page = await visit("/suites/known?indicator=phi&reference=best&horizon=&methods=best&methods=%3Dother");
    const values = (selector) => page.all(selector).map((own) => own.getAttribute("value"));
    expect(values("[selected], [checked]")).toEqual(["phi", "best", "=other", "best"]);
    expect(values("[name=methods]")).toEqual(["=other", "a,b", "best"]);
  });

  test("the form puts only what was changed into the address", async () => {
    const submit = async (page, ticked) => {
      const methods = ticked.map((name) => `&methods=${encodeURIComponent(name)}`).join("");
      return (await api.call("GET", `${page}?indicator=&reference=&horizon=1&offered=3${methods}`)).headers.location;
    };
    for (const page of ["/suites/known", `/studies/${study}`]) {
      expect((await visit(page)).all("[name=offered]")[0].getAttribute("value")).toBe("3");
      expect(await submit(page, Object.keys(VALUES))).toBe(`${page}?horizon=1`);
      expect(await submit(page, ["a,b", "best"])).toBe(`${page}?horizon=1&methods=a%2Cb&methods=best`);
    }
  });

  test.each([
    ["reference=best&methods=a%2Cb", 400, /"best" is not among the methods/, ["best", "a,b"]],
    ["offered=3", 400, /Tick at least one/, []],
    ["methods=gone&methods=best", 404, /"gone"/, ["best"]],
  ])("choices that cannot be followed are explained in the form: %s", async (query, status, reason, kept) => {
    const answer = await api.call("GET", `/suites/known?${query}`, undefined, { accept: "text/html" });
    const form = parseHTML(answer.text).document.querySelector("form");
    expect(answer.status).toBe(status);
    expect(form.querySelector("[role=alert]").textContent).toMatch(reason);
    expect(
      [...form.querySelectorAll("[selected]:not([value='']), [checked]")].map((field) => field.getAttribute("value")),
    ).toEqual(kept);
  });

  test("a study that is reached from its suite leads with the suite's figure, on its page and in the report", async () => {
    const suite = await visit("/suites/known");
    // One iteration at 2.0% and nine at 96% on average; the accuracy would be 96.0%.
    expect(suite.texts("[aria-label='The table'] a.cell")[0]).toMatch(/^86.6%/);
    expect((await suite.follow("[aria-label=Studies] a")).texts("[aria-label=Order] a.cell")[0]).toMatch(/^86.6%/);
    expect((await visit("/v1/suites/known/report.html")).texts("#study-1 td")[1]).toMatch(/^86.6%/);
  });

  test("a run's page leads with the figure that led there, beside the other methods' with that person", async () => {
    for (const query of [
      "indicator=anytimeAccuracy&horizon=2",
      "by=volume",
      "by=chosenAccuracy",
      "by=phi",
      "by=targetScore",
      "by=pointsSeen",
    ]) {
      const runs = await visit(`/studies/${study}?sort=a,b&${query}`);
      const listed = runs.texts(`${RUNS} tr:first-child a`);
      const run = await runs.follow(`${RUNS} a`);
      expect(run.texts("#judgement")[0].split(": ")[1], query).toBe(listed[0]);
      expect(run.texts("[aria-label='With the same person'] td.figure").sort()).toEqual(listed.sort());
      expect(run.file("same-person.svg")).toContain("=other");
    }
    const worst = await (await visit(`/studies/${study}?sort=a,b&indicator=anytimeAccuracy&horizon=2`)).follow(
      `${RUNS} a`,
    );
    // The mean of 1 − 0.99 / 1.01 and 50%.
    expect(worst.texts("#judgement")).toEqual(["Its anytime accuracy: 26.0%"]);
    expect((await worst.follow("[aria-label='With the same person'] a")).texts("h1")).toEqual(["best, instance 2"]);
  });

  test("where less is better the highest figure is the worst, after the runs that lack it", async () => {
    const page = await visit(`/studies/${study}?targetValue=0.8&sort=a,b&by=iterationsToTarget&runs=9`);
    expect(page.texts(`${RUNS} td:nth-child(2)`)).toEqual(["–", "–", "2.0"]);
    expect(page.text).not.toContain("Page 9");
    const byVolume = await visit(`/studies/${study}?sort=a,b&by=volume`);
    const volumes = byVolume.texts(`${RUNS} td:nth-child(2)`).map(Number);
    expect([new Set(volumes).size, volumes]).toEqual([3, volumes.toSorted((a, b) => b - a)]);
  });

  test("a table downloads as the LaTeX that the summary has, and as CSV that runs no formula", async () => {
    const page = await visit("/suites/known?indicator=accuracy");
    const whole = await api.get("/v1/suites/known/summary.tex?indicator=accuracy");
    const floats = (latex) => latex.match(/\\begin{table\*}.*?\\end{table\*}/gs);
    expect(floats(page.file("suite-known-1.tex"))).toEqual(floats(whole).slice(0, 1));
    expect(floats(page.file("suite-known-2.tex"))[0]).toContain("\\label{tab:suite-known-2}");
    const [head, row] = parse(page.file("suite-known-1.csv"), { bom: true });
    expect(head).toContain("'=other");
    expect(row[head.indexOf("a,b")]).toMatch(/^70.0% \(20.0%\)/);
  });
});

describe("a benchmark", () => {
  test("a cell leads to that part's runs, whose mean it is, worst first", async () => {
    const page = await visit("/benchmarks/exact-1");
    const cell = "[aria-label='Where the score comes from'] a.cell";
    const scores = [];
    for (
      let runs = await page.follow(cell, 1);
      runs;
      runs = runs.all("[rel=next]")[0] && (await runs.follow("[rel=next]"))
    ) {
      expect(runs.texts(`${RUNS} td:nth-child(2)`).filter((problem) => !problem.endsWith("(5)"))).toEqual([]);
      scores.push(...runs.texts(`${RUNS} td:nth-child(4)`).map(Number));
    }
    expect(scores).toEqual(scores.toSorted((a, b) => a - b));
    expect(scores.reduce((a, b) => a + b) / scores.length).toBeCloseTo(Number.parseFloat(page.texts(cell)[1]), 0);
  });

  test("one's own is on the home page, and its page follows the runs as they end", async () => {
    await api.ok("PUT", "/v1/benchmarks/own", { like: "exact-1", problems: [{ problem: "dtlz2" }], instanceCount: 1 });
    const entry = "/v1/benchmarks/own/entries/mine";
    const end = async (run) =>
      api.ok("POST", `/v1/runs/${(await api.ok("PUT", `${entry}/runs/${run}`)).id}/finish`, {});
    const listed = async () => (await visit("/benchmarks/own?entry=mine")).texts(`${RUNS} a`);
    await api.ok("PUT", entry, {});
    await end(1);
    expect(await listed()).toEqual(["1"]);
    await api.ok("DELETE", entry);
    await api.ok("PUT", entry, {});
    await end(2);
    expect(await listed()).toEqual(["2"]);
    await end(1);
    expect(await listed()).toEqual(["1", "2"]);

    const home = async () => (await visit("/")).texts("[aria-label='Entries in benchmarks'] td");
    expect(await home()).toEqual(["mine", "2 of 3 runs", "own", expect.stringMatching(/^\d{4}-\d\d-\d\d /)]);
    const { id } = await api.ok("PUT", `${entry}/runs/3`);
    const solutions = [
      [0.6, 0.8, 0],
      [0, 0.6, 0.8],
      [0.8, 0, 0.6],
      [1, 0, 0],
    ];
    await api.ok("PUT", `/v1/runs/${id}/iterations/1`, { solutions });
    await end(3);
    const { score } = await api.get(entry);
    expect([score > 0, (await home())[1]]).toEqual([true, score.toFixed(1)]);

    const benchmark = await (await visit("/")).follow("[aria-label='Your own benchmarks'] a");
    const run = await (await benchmark.follow("a.cell")).follow(`${RUNS} a`);
    expect(run.texts("h1")).toEqual(["mine, run 1"]);
    expect(run.target(".trail a", 1).href).toBe("http://adm/benchmarks/own?entry=mine#runs");
  });
});

test("a page is not made again until something has been written", async () => {
  const ask = (etag) => api.call("GET", "/", undefined, { "if-none-match": etag });
  const { etag } = (await ask("")).headers;
  expect((await ask(etag)).status).toBe(304);
  await api.open();
  expect((await ask(etag)).status).toBe(200);
});
