import fc from "fast-check";
import { expect, test } from "vitest";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { benchmarkResults, limitedTo } from "../../src/benchmarks/results.js";
import { benchmarkFindings } from "../../src/reports/benchmark/report.js";
import { tablesIn } from "../../src/reports/report.js";
import { entry } from "../support/benchmark-results.js";
import { seeded, times } from "../support/numbers.js";

/** Each claim is read from the printed sentence, and looked up in the printed tables. Entries are called e0, e1 and so on. */

const BENCHMARKS = [
  ["exact-1", 1],
  ["exact-1", 4],
  ["exact-2", 1],
  ["exact-2", 6],
  ["exact-2", 10],
  ["exact-2", 20],
].map(([like, instanceCount]) => buildBenchmark("some", planOf({ like, instanceCount, problems: ["dtlz1", "zdt1"] })));

const methods = fc.record({
  level: fc.integer({ min: 0, max: 11 }),
  byModel: fc.oneof(
    fc.constant([0, 0, 0, 0, 0]),
    fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 5, maxLength: 5 }),
  ),
  spread: fc.constantFrom(0, 1, 6),
  isBaseline: fc.boolean(),
  isComplete: fc.constantFrom(true, true, true, false),
  isChosen: fc.constantFrom(true, true, true, false),
});
const cases = fc.record({
  benchmark: fc.nat(BENCHMARKS.length - 1),
  methods: fc.array(methods, { minLength: 1, maxLength: 7, size: "max" }),
  asked: fc.option(fc.nat(6)),
  seed: fc.nat(),
});

function findingsOf({ benchmark: index, methods, asked, seed }) {
  const benchmark = BENCHMARKS[index];
  const random = seeded(seed);
  const kinds = benchmarkResults(benchmark, []).instances.map(({ decisionMaker }) => decisionMaker?.kind);
  const models = [...new Set(kinds)];
  const entries = methods.map(({ level, byModel, spread, isBaseline, isComplete }, number) => {
    const run = (index) => Math.round(level + byModel[models.indexOf(kinds[index])] + spread * (random() - 0.5));
    const targets = times(kinds.length - (isComplete ? 0 : 1), (index) => Math.max(0, Math.min(11, run(index))));
    return entry(`e${number}`, targets, { isBaseline });
  });
  const chosen = entries.filter((_, number) => methods[number].isChosen).map(({ name }) => name);
  return benchmarkFindings(limitedTo(benchmarkResults(benchmark, entries), chosen), chosen[asked ?? -1]);
}

/** The rows of the tables whose captions begin so, each as an object by its column's heading. */
function rowsOf(report, start) {
  return tablesIn(report)
    .filter(({ caption }) => caption.startsWith(start))
    .flatMap(({ head, rows }) =>
      rows.map((row) => Object.fromEntries(head.map((title, index) => [title, row[index]]))),
    );
}

const namesIn = (text) => text.match(/\be\d\b/g) ?? [];
const MODEL = /[a-z]+-[a-z]+|satisficing/g;

function tablesOf(report) {
  const pairIn = (start) => (first, second) =>
    rowsOf(report, start).find(({ Entry, Against }) => Entry === first && Against === second);
  const [pair, leads] = [pairIn("Differences in score"), pairIn("Leads in score")];
  return {
    ranking: rowsOf(report, "Scores over"),
    pair,
    isAhead: (first, second) => Number(pair(first, second)?.p.replace("<", "") ?? 1) < 0.05,
    /** By column. */
    outcomes(first, second) {
      const { Entry: _, Against: __, ...cells } = leads(first, second) ?? leads(second, first);
      return Object.fromEntries(Object.entries(cells).map(([title, cell]) => [title, /\((\w+)\)/.exec(cell)[1]]));
    },
  };
}

/** What a passage such as "is shown with a and b; reversed with c. It holds at both levels of noise" claims, by column. */
function claimsIn(passage, columns) {
  const clauses = passage.matchAll(/(holds|shown|reversed|undecided) ((?:with|at) .*?)(?=;|\. |\.?$)/g);
  const claims = [...clauses].flatMap(([, word, people]) => {
    const titles = [
      ...(people.includes("every model") ? columns.filter((title) => !title.startsWith("noise")) : []),
      ...(people.includes("both levels") ? columns.filter((title) => title.startsWith("noise")) : []),
      ...(people.match(MODEL) ?? []),
      ...(people.match(/0\.\d+/g) ?? []).map((level) => `noise ${level}`),
    ];
    return titles.map((title) => [title, word === "holds" ? "shown" : word]);
  });
  expect(new Set(claims.map(([title]) => title)).size).toBe(claims.length);
  return Object.fromEntries(claims);
}

/** For each form of sentence, what the tables must show. */
const FORMS = [
  [
    /^(e\d) scores (\S+) \(95% interval (.*?)\)(?: and ranks (\d) of (\d): it is (.*))?\.$/,
    ({ ranking, pair, isAhead }, name, score, interval, rank = "1", count = "1", relations = "") => {
      const row = ranking.find(({ Entry }) => Entry.startsWith(name));
      expect([row.Score, row["95% interval"], row.Rank, ranking.length]).toEqual([score, interval, rank, +count]);
      for (const [, lead, side, other] of relations.matchAll(/(\S+) points (behind|ahead of) (e\d)/g)) {
        const order = side === "behind" ? [other, name] : [name, other];
        expect([pair(...order).Lead, isAhead(...order)]).toEqual([lead, true]);
      }
      const others = ranking.flatMap(({ Entry }) => namesIn(Entry)).filter((other) => other !== name);
      const level = others.filter((other) => !isAhead(name, other) && !isAhead(other, name));
      const named = namesIn(relations.split("not shown to differ")[1] ?? "");
      // A list is cut after three names, unless only one is left to name.
      expect([named.length, level]).toEqual([level.length > 4 ? 3 : level.length, expect.arrayContaining(named)]);
      expect(relations.includes("behind")).toBe(others.some((other) => isAhead(other, name)));
      expect(relations.includes("ahead")).toBe(others.some((other) => isAhead(name, other)));
    },
  ],
  [
    /^The lead of (e\d) over (e\d(?:(?:,| and) e\d)*)(, which is undecided overall,)? (.*)$/,
    ({ isAhead, outcomes }, name, rivals, isUndecided, passage) => {
      for (const rival of namesIn(rivals)) {
        const shown = outcomes(name, rival);
        expect([isAhead(name, rival), claimsIn(passage, Object.keys(shown))]).toEqual([!isUndecided, shown]);
        if (isUndecided) expect(passage).not.toContain("holds");
      }
    },
  ],
  [
    /^Between (e\d) and (.*), the lead is undecided with every model and at both levels of noise\.$/,
    ({ isAhead, outcomes }, name, rivals) => {
      for (const rival of namesIn(rivals)) {
        expect(isAhead(name, rival) || isAhead(rival, name)).toBe(false);
        expect(new Set(Object.values(outcomes(name, rival)))).toEqual(new Set(["undecided"]));
      }
    },
  ],
  [
    /^With exceptions, (e\d) is ahead of (.*)\.$/,
    ({ isAhead, outcomes }, name, list) => {
      for (const [, rival, passage] of list.matchAll(/(e\d) \((.*?)\)/g)) {
        const shown = outcomes(name, rival);
        const exceptions = Object.fromEntries(Object.entries(shown).filter(([, outcome]) => outcome !== "shown"));
        expect([isAhead(name, rival), claimsIn(passage, Object.keys(shown))]).toEqual([true, exceptions]);
      }
    },
  ],
  [
    /^The runs are too few to show a lead (with every model|at both levels of noise):/,
    ({ verdict }, people) => expect(verdict.filter((sentence) => sentence.includes(`holds ${people}`))).toEqual([]),
  ],
  [
    /^(e\d) has ended \d+ of its/,
    ({ ranking }, name) => expect(ranking.flatMap(({ Entry }) => namesIn(Entry))).not.toContain(name),
  ],
  [/^No method has entered yet\.$/, ({ ranking }) => expect(ranking).toEqual([])],
];

function checkWeakSpots(report, sentence) {
  const [name] = namesIn(sentence);
  const cells = rowsOf(report, "Scores by");
  const spots = [...sentence.matchAll(/(\d objectives|\S+) \(([\d.]+)(?:, against (\S+) for (e\d))?\)/g)];
  expect(spots.length).toBeGreaterThan(0);
  for (const [, title, score, best, rival] of spots) {
    const scores = new Map(cells.filter((row) => row[title]).map((row) => [row.Entry, Number.parseFloat(row[title])]));
    expect(scores.get(name)).toBe(+score);
    scores.delete(name);
    if (scores.size === 0) continue;
    expect([scores.get(rival), Math.max(...scores.values())]).toEqual([+best, +best]);
    expect(sentence.includes("weakest") ? +best - score : score - best).toBeGreaterThanOrEqual(0);
  }
}

test("no sentence of a benchmark's verdict disagrees with another, or with the tables", () => {
  const met = new Set();
  fc.assert(
    fc.property(cases, (given) => {
      const { report, summary } = findingsOf(given);
      const tables = { ...tablesOf(report), verdict: report.verdict };
      expect(new Set(report.verdict).size).toBe(report.verdict.length);
      for (const sentence of report.verdict) {
        const form = FORMS.find(([pattern]) => pattern.test(sentence));
        expect(form, sentence).toBeDefined();
        form[1](tables, ...form[0].exec(sentence).slice(1));
        met.add(form);
      }
      for (const { code, message } of summary.notes) {
        if (code === "weak-spots") checkWeakSpots(report, message);
        if (code === "too-few-runs") expect(report.verdict.join()).not.toMatch(/ahead|behind|holds/);
      }
    }),
    { numRuns: Math.max(400, fc.readConfigureGlobal().numRuns) },
  );
  expect(met.size).toBe(FORMS.length);
});
