import { parse } from "csv-parse/sync";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { compareAll } from "../../src/analysis/benchmark/comparisons.js";
import { reachedBy } from "../../src/analysis/benchmark/scores.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { referenceEntries } from "../../src/benchmarks/references.js";
import { planOf } from "../../src/benchmarks/request.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { listed } from "../../src/text/words.js";
import { codesOf, entry, filesOf, summaryOf } from "../support/benchmark-results.js";
import { seeded, times } from "../support/numbers.js";

const standard = standardBenchmark("exact-1");
const problems = [2, 3].map((objectiveCount) => ({ problem: "dtlz1", objectiveCount }));
const small = buildBenchmark("small", planOf({ like: "exact-1", instanceCount: 2, problems }));
const reference = (name) => referenceEntries("exact-1").find((entry) => entry.name === name);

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

  test("the verdict is about all the user's entries, and baselines are marked", async () => {
    const baselines = ["rpm", "nimbus", "asf", "guess"].map((name) => ({ ...a, name, isBaseline: true }));
    const mine = times(4, (index) => ({ ...b, name: `mine${index}` }));
    const files = await filesOf(small, [...baselines, ...mine], {}, ["summary", "summary.txt"]);
    const subjects = ({ verdict, cautions }) =>
      verdict.slice(cautions.length).map((sentence) => sentence.split(" ")[0]);
    expect(subjects(JSON.parse(files.summary))).toEqual(["mine0", "mine1", "mine2", "mine3"]);
    expect(files["summary.txt"].match(/\w+(?= \* {2})/g)).toEqual(["asf", "guess", "nimbus", "rpm"]);
    expect(subjects(await summaryOf(small, baselines))).toEqual(["asf", "guess", "nimbus"]);
  });

  test("a rival that a client plays with the reference entry's settings is a baseline", async () => {
    const [{ about, citation }] = referenceEntries("black-box-1");
    const blackBox = buildBenchmark("box", planOf({ like: "black-box-1", instanceCount: 4, problems: ["zdt1"] }));
    const { entries, verdict } = await summaryOf(blackBox, [{ ...a, about }, b]);
    expect(entries.map((one) => [one.isBaseline, one.citation])).toEqual([
      [true, citation],
      [undefined, undefined],
    ]);
    expect(verdict.slice(1)).toEqual([expect.stringMatching(/^b scores/)]);
  });

  test("an entry's weak spots are where it is furthest behind, and not where all score least", async () => {
    const by = (targetsFor) => small.runs.map(({ problem, valueFunction }) => targetsFor(problem, valueFunction.kind));
    const rival = entry(
      "rival",
      by((problem) => (problem === 0 ? 11 : 2)),
    );
    const mine = entry(
      "mine",
      by((problem, kind) => (problem === 1 ? 2 : kind === "ces" ? 0 : 11)),
    );
    const { notes } = await summaryOf(small, [rival, mine], { entry: "mine" });
    expect(notes.find(({ code }) => code === "weak-spots").message).toMatch(
      /ces \(9\.1, against 59\.1 for rival\) and with 2 objectives \(66\.7, against 100\.0 for rival\)\.$/,
    );
  });

  test("a baseline that is played again is listed once", async () => {
    const summary = await summaryOf(standard, [{ ...reference("rpm"), isReference: false }]);
    expect(summary.entries).toEqual((await summaryOf(standard, [])).entries);
    expect(codesOf(summary.notes)).toContain("reference-replayed");
  });
});

describe("few runs", () => {
  const three = buildBenchmark("three", planOf({ like: "exact-1", instanceCount: 1, problems: ["dtlz1"] }));

  test("are named as the reason, with a number that would do", async () => {
    const apart = (count) =>
      ["a", "b", "c"].map((name, index) =>
        entry(
          name,
          times(count, () => 11 - 5 * index),
        ),
      );
    const { cautions, comparisons } = await summaryOf(three, apart(3));
    expect(comparisons.map(({ ahead }) => ahead)).toEqual([undefined, undefined, undefined]);
    // 3 × 2 / 2⁷ is the first such figure under 0.05.
    expect(cautions[1]).toEqual({
      code: "too-few-runs",
      message: expect.stringMatching(/least 7 runs, which 3 instances/),
    });
    const nine = buildBenchmark("nine", planOf({ like: "exact-1", instanceCount: 3, problems: ["dtlz1"] }));
    const enough = await summaryOf(nine, apart(9));
    expect([codesOf(enough.cautions), enough.comparisons.map(({ ahead }) => ahead)]).toEqual([
      ["not-standard"],
      ["a", "a", "b"],
    ]);
  });

  test("are named where most runs tie, and the interval leaves out 0", async () => {
    const entries = [
      entry(
        "a",
        times(12, (run) => (run < 5 ? 11 : 0)),
      ),
      entry(
        "b",
        times(12, () => 0),
      ),
    ];
    const { cautions, comparisons } = await summaryOf(small, entries);
    expect([comparisons[0].pValue, comparisons[0].interval.low > 0]).toEqual([1 / 16, true]);
    expect(cautions[1]).toEqual({ code: "too-few-differences", message: expect.stringContaining("a from b in 5") });
  });

  test("do not put a floor under the p of many runs", async () => {
    const { comparisons } = await summaryOf(standard, []);
    const logOf = (pair) => Math.log10(comparisons.find(({ entries }) => entries.join() === pair).pValue);
    // SciPy's ttest_rel. The second is under the chance that all 540 differences have one sign.
    expect(logOf("asf,tchebycheff")).toBeCloseTo(Math.log10(5.097507707887718e-35), 9);
    expect(logOf("rpm,deaf")).toBeCloseTo(Math.log10(1.4324746305698536e-172), 9);
  });

  test("a difference that is the same in every run has the p of its signs, and none from rounding", () => {
    const side = (name, lift) => ({ name, reached: times(24, (run) => [(run % 9) + lift, 3, 7]) });
    expect(compareAll([side("a", 1), side("b", 0)])[0].pValue).toBe(2 ** -23);
  });
});

describe("chosen entries", () => {
  const sweep = times(8, (index) =>
    entry(
      `sweep, ${index}`,
      times(12, (run) => 5 + ((run * index) % 4)),
    ),
  );
  const all = [a, b, ...sweep];

  test("have the figures that they would have alone, in every file", async () => {
    const files = await filesOf(small, all, { entries: "a,b" }, [
      "summary",
      "results.csv",
      "summary.tex",
      "charts",
      "report.html",
    ]);
    const [limited, alone, whole] = [
      JSON.parse(files.summary),
      await summaryOf(small, [a, b]),
      await summaryOf(small, all),
    ];
    for (const field of ["entries", "comparisons", "verdict"]) expect(limited[field]).toEqual(alone[field]);
    expect(
      [limited, whole].map(({ comparisons }) => comparisons.find(({ entries }) => entries.join() === "a,b").ahead),
    ).toEqual(["a", undefined]);
    expect(limited.notes).toContainEqual({ code: "entries-chosen", message: expect.stringContaining("2 of the 10") });
    for (const text of Object.values(files)) expect(text).not.toContain("sweep");
  });

  test("include `entry`, may have commas or be reference entries, and must exist", async () => {
    const names = async (benchmark, entries, options) =>
      (await summaryOf(benchmark, entries, options)).entries.map(({ name }) => name).sort();
    expect(await names(small, all, { entries: "sweep, 3,a", entry: "b" })).toEqual(["a", "b", "sweep, 3"]);
    expect(await names(standard, [], { entries: "asf\nrpm" })).toEqual(["asf", "rpm"]);
    await expect(summaryOf(small, all, { entries: "a,c" })).rejects.toMatchObject({ code: "entry-not-found" });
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

  test.each(["exact-2", "black-box-1"])(
    "those of %s give each rival's full name, settings and source",
    async (name) => {
      const files = await filesOf(standardBenchmark(name), [], {}, [
        "summary",
        "summary.md",
        "summary.tex",
        "report.html",
      ]);
      const letters = (text) => text.replace(/&#\d+;|&\w+;|\\[a-zA-Z]{2,}/g, "").replace(/[^a-z]/g, "");
      const cited = referenceEntries(name).filter(({ citation }) => citation);
      expect(cited.length).toBeGreaterThan(4);
      for (const [file, text] of Object.entries(files).map(([file, text]) => [file, letters(text)]))
        for (const { title, about, citation } of cited)
          for (const part of [title, about, citation.slice(-60)]) expect(text, file).toContain(letters(part));
    },
  );

  test("a reference entry's list of runs promises pages only if the server can play it", async () => {
    const promises = async (benchmark, entry) =>
      (await filesOf(standardBenchmark(benchmark), [], { entry }, ["page"])).page.includes("--methods");
    expect([
      await promises("exact-1", "rpm"),
      await promises("exact-1", "deaf-trained"),
      await promises("black-box-1", "random search"),
    ]).toEqual([true, false, false]);
  });

  test("all can be made before anyone has entered", async () => {
    const files = await filesOf(small, [], {}, [...SUMMARIES, "charts"]);
    expect(Object.values(files).join()).not.toMatch(/NaN|undefined"|>undefined/);
    expect(JSON.parse(files.charts)).toEqual({ charts: [] });
  });
});

test("a list in a verdict names its last item rather than counting it", () => {
  expect([..."abcde"].map((_, at, all) => listed(all.slice(0, at + 1), "or", 3)).slice(3)).toEqual([
    "a, b, c or d",
    "a, b, c or 2 more",
  ]);
});
