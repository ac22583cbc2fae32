import { parse } from "csv-parse/sync";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { compareAll } from "../../src/analysis/benchmark/comparisons.js";
import { reachedBy } from "../../src/analysis/benchmark/scores.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { referenceEntries } from "../../src/benchmarks/references.js";
import { planOf } from "../../src/benchmarks/request.js";
import { benchmarkResults } from "../../src/benchmarks/results.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { benchmarkWriter } from "../../src/exports/tasks.js";
import { seeded, times } from "../support/numbers.js";

const standard = standardBenchmark("exact-1");
const problems = [2, 3].map((objectiveCount) => ({ problem: "dtlz1", objectiveCount }));
const small = buildBenchmark("small", planOf({ like: "exact-1", instanceCount: 2, problems }));
const reference = (name) => referenceEntries("exact-1").find((entry) => entry.name === name);

/** A regret that reaches exactly this many targets. */
const reaching = (targets) => 0.9 * 10 ** (-0.25 - targets / 4);

/** Each run is a number of targets, for all its iterations or for each. */
function entry(name, runs, more = {}) {
  const regretsOf = (run) => (Array.isArray(run) ? run : times(10, () => run)).map(reaching);
  const ended = runs.map((run, index) => ({ run: index + 1, regrets: regretsOf(run) }));
  return { name, answers: "aspirations", isReference: false, restarts: 0, runs: ended, ...more };
}

async function filesOf(benchmark, entries, options, files) {
  const write = benchmarkWriter(benchmarkResults(benchmark, entries), options);
  return Object.fromEntries(await Promise.all(files.map(async (file) => [file, await write(file)])));
}

async function summaryOf(benchmark, entries, options = {}) {
  return JSON.parse((await filesOf(benchmark, entries, options, ["summary"])).summary);
}

const codesOf = (notes) => notes.map(({ code }) => code);
const near = (figure) => expect.closeTo(figure, 8);
const a = entry("a", [11, 9, 7, 10, 6, 8, 11, 5, 9, 10, 7, 8]);
const b = entry("b", [9, 9, 5, 7, 7, 6, 8, 5, 6, 9, 4, 8]);

describe("scores", () => {
  test("intervals and the paired test agree with SciPy's ttest_1samp and ttest_rel", async () => {
    const { entries, comparisons } = await summaryOf(small, [b, a]);
    expect(entries[0]).toMatchObject({
      name: "a",
      rank: 1,
      score: near(76.515151515),
      interval: { low: near(65.37509006), high: near(87.65521297) },
    });
    expect(comparisons).toEqual([
      {
        entries: ["a", "b"],
        meanDifference: near(13.636363636),
        interval: { low: near(5.284154091), high: near(21.988573181) },
        pValue: near(0.004217883),
        adjustedPValue: near(0.004217883),
        ahead: "a",
      },
    ]);
  });

  test("each part of the benchmark has its own score", async () => {
    const isBest = ({ problem, valueFunction }) => problem === 1 && valueFunction.kind === "ces";
    const late = [0, 0, 0, 0, 11, 11, 11, 11, 11, 11];
    const [own] = (
      await summaryOf(small, [
        entry(
          "a",
          small.runs.map((run) => (isBest(run) ? late : 0)),
        ),
      ])
    ).entries;
    const scores = (parts) => parts.map(({ score }) => score);
    expect(own.score).toBeCloseTo(10);
    expect(scores(own.byObjectiveCount)).toEqual([0, near(20)]);
    expect(scores(own.byValueFunction)).toEqual([0, 0, near(30)]);
    expect(scores(own.withinIterations)).toEqual([0, near(20 / 6)]);
    expect(own.byObjectiveCount[1].targetsReached.slice(3, 5)).toEqual([0, near(100 / 3)]);
    expect(own.interval.low).toBe(0);
  });

  test("an entry's figures are the same whoever else has entered", async () => {
    const figuresAmong = async (entries) => {
      const { rank: _, ...figures } = (await summaryOf(small, entries)).entries.find(({ name }) => name === "b");
      return figures;
    };
    expect(
      await figuresAmong([
        a,
        entry(
          "best",
          times(12, () => 11),
        ),
        b,
        entry("begun", [3]),
      ]),
    ).toEqual(await figuresAmong([b]));
  });

  test("an incomplete entry is listed apart, and equal scores share a rank", async () => {
    const summary = await summaryOf(small, [b, a, { ...a, name: "twin" }, entry("begun", [11, 11, 11])]);
    expect(summary.entries.map(({ name, rank }) => [name, rank])).toEqual([
      ["a", 1],
      ["twin", 1],
      ["b", 3],
    ]);
    expect(summary.incompleteEntries).toMatchObject([{ name: "begun", finished: 3, score: 25 }]);
    expect(summary.comparisons.map(({ ahead }) => ahead)).toEqual([undefined, "a", "twin"]);
    expect(summary.comparisons[0]).toMatchObject({ meanDifference: 0, pValue: 1 });
    expect(summary.comparisons[1].adjustedPValue).toBeCloseTo(3 * summary.comparisons[1].pValue, 12);
  });

  test.each([540, 12])("in a true tie of %i runs, about one test in 20 or fewer names a winner", (count) => {
    // Two real entries' runs are dealt to two sides by coins, so that neither side is better.
    const hands = ["rpm", "deaf-trained"].map((name) => reachedBy(reference(name)));
    const random = seeded(1);
    const verdicts = times(400, () => {
      const deals = times(count, () => ({ run: Math.floor(540 * random()), coin: +(random() < 0.5) }));
      const side = (own) => ({ name: `${own}`, reached: deals.map(({ run, coin }) => hands[coin ^ own][run]) });
      return compareAll([side(0), side(1)])[0].ahead;
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(8);
    expect(verdicts.filter(Boolean).length).toBeLessThan(32);
  });

  test("three runs that differ alike show no lead", () => {
    const contenders = [entry("a", [5, 5, 5]), entry("b", [4, 4, 4])].map((own) => ({
      ...own,
      reached: reachedBy(own),
    }));
    expect(compareAll(contenders)[0]).toMatchObject({ pValue: 0.25, ahead: undefined });
  });
});

describe("notes and verdict", () => {
  test("the standard lists its reference entries, within 2 points of an independent trial", async () => {
    const summary = await summaryOf(standard, []);
    const trial = { rpm: 58.8, nimbus: 52.8, asf: 42.4, "deaf-trained": 32.2, tchebycheff: 27.8, deaf: 17.5 };
    for (const [name, score] of Object.entries(trial))
      expect(Math.abs(summary.entries.find((own) => own.name === name).score - score)).toBeLessThan(2);
    expect(summary).toMatchObject({ isStandard: true, digest: standard.digest, control: "deaf-trained", cautions: [] });
    expect(summary.notes[0]).toEqual({ code: "first-iteration-lead", message: expect.stringMatching(/^rpm.*nimbus/) });
  });

  test("a lead that lasts is not put down to the first iteration", async () => {
    const climb = (start, step) => times(12, () => times(10, (index) => Math.min(11, start + step * index)));
    const notesFor = async (leader) =>
      codesOf((await summaryOf(small, [entry("a", leader), entry("b", climb(0, 1))])).notes);
    expect(await notesFor(climb(1, 1))).toContain("first-iteration-lead");
    expect(await notesFor(climb(4, 1))).not.toContain("first-iteration-lead");
    expect(await notesFor(climb(0, 2))).not.toContain("first-iteration-lead");
  });

  test("failures, restarts and a benchmark of one's own are cautions", async () => {
    const failing = { ...a, restarts: 2, runs: a.runs.with(3, { ...a.runs[3], failure: "" }) };
    const summary = await summaryOf(small, [failing]);
    expect(codesOf(summary.cautions)).toEqual(["not-standard", "failed-runs", "runs-restarted"]);
    expect(summary.entries).toMatchObject([{ finished: 11, failed: 1, restarts: 2, score: near(76.515151515) }]);
  });

  test("the verdict says where an entry stands, and whether it beats never listening", async () => {
    const copy = (name, of) => ({ ...reference(of), name, isReference: false });
    const entries = [copy("good", "nimbus"), copy("poor", "deaf")];
    const { verdict } = await summaryOf(standard, entries);
    expect(verdict).toEqual([
      expect.stringMatching(/^good scores 52.5 .* ranks 2 of 10: .* behind rpm, .* ahead of asf and .* from nimbus\.$/),
      expect.stringMatching(/^poor scores 17.2 .* no better than deaf-trained/),
    ]);
    expect((await summaryOf(standard, entries, { entry: "poor" })).verdict).toEqual([verdict[1]]);
    await expect(summaryOf(standard, entries, { entry: "god" })).rejects.toMatchObject({ code: "entry-not-found" });
  });

  test("a baseline that is played again is listed once", async () => {
    const summary = await summaryOf(standard, [{ ...reference("rpm"), isReference: false }]);
    expect(summary.entries).toEqual((await summaryOf(standard, [])).entries);
    expect(codesOf(summary.notes)).toContain("reference-replayed");
  });
});

describe("files", () => {
  const SUMMARIES = ["summary", "summary.md", "summary.tex", "summary.txt", "results.csv", "report.html", "page"];

  test("each has the digest, and keeps a name as text", async () => {
    const name = '=<script>"&\\';
    const files = await filesOf(small, [{ ...a, name, about: name }, b], {}, [...SUMMARIES, "charts"]);
    for (const file of SUMMARIES) expect(files[file], file).toContain(small.digest);
    for (const file of ["summary.md", "summary.tex", "report.html", "charts"])
      expect(files[file]).not.toContain("<script>");

    const rows = parse(files["results.csv"], { columns: true }).filter((row) => row.entry === `'${name}`);
    expect(rows.reduce((total, row) => total + (100 * row.targetScore) / 12, 0)).toBeCloseTo(76.515151515, 8);
    const { charts } = JSON.parse(files.charts);
    expect(charts.map((chart) => chart.name)).toEqual(["targets-reached", "scores"]);
    const drawn = new DOMParser().parseFromString(charts[0].svg, "image/svg+xml");
    const texts = [...drawn.querySelectorAll("text")].map(({ textContent }) => textContent);
    expect(texts).toEqual(expect.arrayContaining([name, "2 objectives", "3 objectives"]));
  });

  test("all can be made before anyone has entered", async () => {
    const files = await filesOf(small, [], {}, [...SUMMARIES, "charts"]);
    expect(Object.values(files).join()).not.toMatch(/NaN|undefined"|>undefined/);
    expect(JSON.parse(files.charts)).toEqual({ charts: [] });
  });
});
