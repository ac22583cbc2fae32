import { parse } from "csv-parse/sync";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { entry, filesOf, summaryOf } from "../support/benchmark-results.js";
import { times } from "../support/numbers.js";
import { FIFTH_MODEL, simulateLeads } from "../support/simulated-leads.js";

const standard = standardBenchmark("exact-2");
const pairOf = ({ comparisons }, names) => comparisons.find(({ entries }) => entries.join() === names);
const outcomes = (leads) => leads.map(({ outcome }) => outcome);

describe("the reference entries of exact-2", () => {
  test("have SciPy's leads with each model, with Holm's adjustment across the five", async () => {
    const { byModel } = pairOf(await summaryOf(standard, []), "rpm,nimbus");
    const expected = {
      "gradient-step": [1.7760942760942755, 0.39562202846803934],
      "potential-region": [1.6666666666666663, 0.39562202846803934],
      satisficing: [8.417508417508417, 2.3663918028271844e-5],
      "smooth-front": [2.247474747474748, 0.3432648398581766],
      "trade-off": [2.4831649831649845, 0.30780294243728074],
    };
    expect(byModel.map(({ model }) => model).sort()).toEqual(Object.keys(expected).sort());
    for (const { model, runCount, meanDifference, adjustedPValue, outcome } of byModel) {
      const [lead, p] = expected[model];
      expect([runCount, outcome]).toEqual([108, p >= 0.05 ? "undecided" : lead > 0 ? "shown" : "reversed"]);
      expect(meanDifference).toBeCloseTo(lead, 9);
      expect(adjustedPValue / p).toBeCloseTo(1, 8);
    }
  });

  test("have the scores by model and by noise that results.csv gives", async () => {
    const files = await filesOf(standard, [], {}, ["summary", "results.csv"]);
    const rows = parse(files["results.csv"], { columns: true, cast: true }).filter((row) => row.entry === "asf");
    const { byModel, byNoise } = JSON.parse(files.summary).entries.find(({ name }) => name === "asf");
    expect([byModel.length, byNoise.map(({ noise }) => noise)]).toEqual([5, [0.15, 0.6]]);
    for (const { model, noise, score } of [...byModel, ...byNoise]) {
      const part = rows.filter((row) => row.model === model || row.noise === noise);
      expect(score).toBeCloseTo((100 * part.reduce((sum, row) => sum + row.targetScore, 0)) / part.length, 9);
    }
  });
});

describe("a lead", () => {
  const benchmark = buildBenchmark("some", planOf({ like: "exact-2", instanceCount: 10, problems: ["zdt1", "zdt2"] }));
  const rival = entry(
    "rival",
    times(60, () => 5),
  );
  const people = async () =>
    parse((await filesOf(benchmark, [rival], {}, ["results.csv"]))["results.csv"], { columns: true });
  const leading = async (name, leads) =>
    entry(
      name,
      (await people()).map(({ model }) => 5 + (leads[model] ?? 4)),
    );

  test("holds with every model only if each shows it", async () => {
    const entries = [rival, await leading("all", {}), await leading("some", { "trade-off": 0, satisficing: -1 })];
    const summary = await summaryOf(benchmark, entries, { entry: "all" });
    expect(pairOf(summary, "all,rival")).toMatchObject({ holdsWithEveryModel: true, holdsAtEveryNoise: true });
    expect(summary.verdict).toContain("The lead of all over rival holds with every model and at both levels of noise.");

    const partial = await summaryOf(benchmark, entries, { entry: "some" });
    const pair = pairOf(partial, "some,rival");
    expect([pair.ahead, pair.holdsWithEveryModel]).toEqual(["some", false]);
    expect(outcomes(pair.byModel)).toEqual(["shown", "shown", "undecided", "shown", "reversed"]);
    expect(partial.verdict.join()).toMatch(
      /some over rival is shown with [^;]*; reversed with satisficing; undecided with trade-off\./,
    );
  });

  test("is drawn in ink, with a shape for each outcome, and is in the LaTeX", async () => {
    const entries = [rival, await leading("some", { "trade-off": 0, satisficing: -1 })];
    const files = await filesOf(benchmark, entries, {}, ["charts", "summary.tex"]);
    const { svg } = JSON.parse(files.charts).charts.find(({ name }) => name === "leads-by-person");
    expect(new Set(svg.match(/#[0-9a-f]{3,6}(?=")/g))).toEqual(new Set(["#000", "#fff"]));
    const drawn = new DOMParser().parseFromString(svg, "image/svg+xml");
    const texts = [...drawn.querySelectorAll("text")].map(({ textContent }) => textContent);
    expect(texts).toEqual(expect.arrayContaining(["rival", "satisficing", "noise 0.6", "Behind"]));
    // Five leads are shown and one is undecided. The legend has one of each.
    expect(drawn.querySelectorAll("circle").length).toBe(5 + 1 + 2);
    expect(files["summary.tex"]).toMatch(
      /some & rival & 36\.4 \(shown\) .* 0\.0 \(undecided\) .*\$-\$9\.1 \(reversed\)/,
    );
  });

  test("is not judged by model where a model has a run or two, and the verdict says why", async () => {
    const tiny = buildBenchmark("tiny", planOf({ like: "exact-2", instanceCount: 1, problems: ["zdt1", "zdt2"] }));
    const entries = [
      entry(
        "a",
        times(6, () => 9),
      ),
      entry(
        "b",
        times(6, () => 1),
      ),
    ];
    const files = await filesOf(tiny, entries, {}, ["summary", "page", "summary.tex"]);
    const summary = JSON.parse(files.summary);
    expect(summary.comparisons[0]).toMatchObject({ ahead: "a", holdsWithEveryModel: false });
    expect(summary.verdict.filter((sentence) => /too few .* every model.* 1 run, and 8/.test(sentence))).toHaveLength(
      1,
    );
    expect(Object.values(files).join()).not.toMatch(/\bNaN\b|>undefined/);
  });

  test("is compared by model only within 20 places, and the verdict claims no more", async () => {
    const entries = times(23, (index) =>
      entry(
        `e${index + 10}`,
        times(60, (run) => (run < 2 * index ? 0 : 9)),
      ),
    );
    const { comparisons, verdict } = await summaryOf(benchmark, entries, { entry: "e10" });
    const unparted = comparisons.filter(({ byModel }) => !byModel).map((pair) => pair.entries.join());
    expect(unparted).toEqual(["e10,e31", "e10,e32", "e11,e32"]);
    expect(verdict.join()).not.toMatch(/e3[12]/);
  });

  test("has no parts where all people are alike", async () => {
    const { entries, comparisons, verdict } = await summaryOf(standardBenchmark("exact-1"), [], { entry: "rpm" });
    const [{ score, interval, byModel, byNoise }] = entries;
    expect([byModel, byNoise]).toEqual([
      [{ model: "smooth-front", score, interval }],
      [{ noise: 0.15, score, interval }],
    ]);
    expect([comparisons[0].byModel, comparisons[0].holdsWithEveryModel, verdict.length]).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });
});

describe("with a real lead for four models, in 1,000 simulated benchmarks", () => {
  const sharesFor = (fifth) => simulateLeads(FIFTH_MODEL[fifth], 42, 1000);

  test.each(["a tie of like methods", "a tie with skewed differences"])("%s is seldom decided", (tie) => {
    for (const share of Object.values(sharesFor(tie))) expect([share > 0.005, share <= 0.05]).toEqual([true, true]);
  });

  test("a real lead or loss with the fifth is mostly found", () => {
    expect(sharesFor("a real lead of 10 points").holds).toBeGreaterThan(0.9);
    expect(sharesFor("a real loss of 10 points").reversed).toBeGreaterThan(0.9);
  });
});
