import fc from "fast-check";
import { expect, test } from "vitest";
import { cliquesOf, unbarredOf } from "../../src/pages/suite/critical-difference.js";
import { summariseSuite } from "../../src/reports/suite/report.js";
import { suiteVerdict } from "../../src/reports/suite/verdict.js";
import { times } from "../support/numbers.js";
import { suiteOfScores } from "../support/simulation.js";

const MODELS = ["smooth-front", "potential-region"];

/** `tables` has a table of scores for each decision maker, with a row for each problem. */
function summaryOf(tables, listening = []) {
  const methods = [..."ABCDE"].slice(0, tables[0][0].length);
  const byKind = Object.fromEntries([...tables.map((table, at) => [MODELS[at], table]), ["random", [tables[0][0]]]]);
  const summary = summariseSuite(suiteOfScores(methods, byKind));
  return { ...summary, listening, rankings: summary.rankings.map((own) => ({ ...own, studyVerdict: undefined })) };
}

const verdictOn = (...tables) => suiteVerdict(summaryOf(tables)).join(" ");
const repeated = (count, row) => times(count, (index) => row.map((score) => score * (1 + index)));

test.each([
  ["too few problems", [repeated(5, [2, 1])], /is A \(1.00\) and B \(2.00\);.* 5 problems are too few.*at least 6/],
  ["one problem", [repeated(1, [1, 2, 3])], /on 1 problem is C .* instances are too few.*at least 7/],
  ["two methods", [repeated(6, [2, 1])], /tests show A ahead of B \(adjusted p = 0.031\)/],
  ["all ties", [repeated(9, [1, 1, 1])], /A, B and C have the same average place.*so there is no order/],
  [
    "one order",
    [repeated(7, [3, 2, 1]), repeated(7, [3, 2, 1])],
    /better than the next.*same under every decision maker\./,
  ],
  ["a reversal", [repeated(6, [2, 1]), repeated(6, [1, 2])], /not the same.*show the reversal for A against B/],
])("the verdict on %s", (_, tables, words) => expect(verdictOn(...tables)).toMatch(words));

test("no sentence of a verdict contradicts the figures, nor does a bar of the diagram", () => {
  const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
  const table = (m, n) =>
    fc
      .tuple(exactly(m, fc.nat(8)), exactly(n, exactly(m, fc.oneof(fc.nat(3), fc.nat(3), fc.nat(3), fc.nat(40)))))
      .map(([skill, luck]) => luck.map((row) => row.map((own, method) => own + skill[method])));
  const suites = fc
    .tuple(fc.integer({ min: 2, max: 5 }), fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 2 }))
    .chain(([m, n, count]) => fc.tuple(exactly(count, table(m, n)), exactly(m, fc.integer({ min: -3, max: 3 }))));
  let claims = 0;
  fc.assert(
    fc.property(suites, ([tables, gains]) => {
      const listening = gains.map((gain, at) => ({
        method: "ABCDE"[at],
        decisionMaker: MODELS[0],
        indicator: "accuracy",
        meanGain: gain / 100,
        interval: { low: (gain - 1) / 100, high: (gain + 1) / 100 },
      }));
      const summary = summaryOf(tables, listening);
      const text = suiteVerdict(summary).join(" ");
      expect(text).not.toMatch(/undefined|NaN/);
      const parts = text.split(/(?=Under )/);
      // For each decision maker and method: the comparisons won less those lost, which orders as the mean rank does.
      const wins = tables.map((rows) =>
        rows[0].map((_, own) => rows.flatMap((row) => row.map((x) => Math.sign(row[own] - x))).reduce((a, b) => a + b)),
      );
      summary.rankings.forEach((ranking, at) => {
        const [part, column] = [parts[at], (name) => "ABCDE".indexOf(name)];
        const order = [...part.matchAll(/([A-E]) \(\d\.\d\d\)/g)].map(([, name]) => wins[at][column(name)]);
        expect(order).toEqual(new Set(wins[at]).size > 1 ? wins[at].toSorted((a, b) => b - a) : []);
        const said = [...part.matchAll(/\b([A-E]) ahead of ([A-E])/g)];
        for (const [, winner, loser] of said) {
          const pair = ranking.pairs.find(({ methods }) => methods.includes(winner) && methods.includes(loser));
          expect(pair.adjustedPValue).toBeLessThan(0.05);
          expect(tables[at].reduce((sum, row) => sum + row[column(winner)] - row[column(loser)], 0)).toBeGreaterThan(0);
        }
        claims += said.length;
        expect(said.length > 0).toBe(ranking.pairs.some(({ ahead }) => ahead));
        if (part.includes("problems are too few"))
          expect(tables[at].length).toBeLessThan(Number(/at least (\d+)/.exec(part)[1]));
        if (part.includes("better than the next")) expect(cliquesOf(ranking)).toEqual([]);
        const names = ranking.methods.map(({ name }) => name);
        for (const { methods, ahead } of ranking.pairs) {
          const [first, second] = methods.map((name) => names.indexOf(name));
          const isJoined = cliquesOf(ranking).some(([from, to]) => from <= first && second <= to);
          const isDotted = unbarredOf(ranking).some(([from, ...to]) => from === first && to.includes(second));
          expect(isJoined || isDotted).toBe(!ahead);
        }
      });
      const pattern = (own) => String(own.flatMap((a) => own.map((b) => Math.sign(a - b) + 0)));
      if (tables.length > 1 && wins.flat().some(Boolean))
        expect(text.includes("is the same under")).toBe(pattern(wins[0]) === pattern(wins[1]));
      for (const { method, interval } of listening) {
        const clause = parts
          .at(-1)
          .split(";")
          .find((own) => own.includes(`${method} (`));
        expect([clause.includes("no gain"), clause.includes("a loss")]).toEqual([interval.low <= 0, interval.high < 0]);
      }
    }),
  );
  expect(claims).toBeGreaterThan(30);
});
