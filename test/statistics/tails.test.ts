import fc from "fast-check";
import { expect, test } from "vitest";
import { chiSquaredTail } from "../../src/statistics/chi-squared.js";
import { floorOnP, pairsNeeded } from "../../src/statistics/paired.js";
import { studentTail } from "../../src/statistics/student.js";
import { signedRankTest } from "../../src/statistics/wilcoxon.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";

const cases = fixture("tails.json");
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

test.each([
  ["student", studentTail],
  ["chiSquared", chiSquaredTail],
  ["signedRank", (pairs) => signedRankTest(upTo(pairs)).pValue],
])("the tail of %s has SciPy's digits, however small it is", (name, tail) => {
  expect(Math.min(...cases[name].map((row) => row.at(-1)))).toBeLessThan(1e-290);
  for (const row of cases[name]) expectNear(tail(...row.slice(0, -1)) / row.at(-1), 1, 1e-9, row.join());
});

test("Student's tail has Cauchy's closed form where t² overflows, and its limits at both ends", () => {
  expectNear(studentTail(1e299, 1) / (2 / Math.PI / 1e299), 1, 1e-12);
  expect([studentTail(0, 7), studentTail(Infinity, 7), chiSquaredTail(0, 5), chiSquaredTail(0, 4)]).toEqual([
    1, 0, 1, 1,
  ]);
});

test("Student's tail falls as t grows", () => {
  const t = fc.double({ min: 0.001, max: 30, noNaN: true });
  fc.assert(
    fc.property(t, fc.integer({ min: 1, max: 5000 }), (t, degrees) => {
      expect(studentTail(t * 1.0001, degrees)).toBeLessThan(studentTail(t, degrees));
    }),
  );
});

test("the pairs needed are the fewest whose floor on p survives Holm's method", () => {
  for (const tests of upTo(200)) {
    const best = (pairs) => tests * signedRankTest(upTo(pairs)).pValue;
    expect([best(pairsNeeded(tests) - 1) < 0.05, best(pairsNeeded(tests)) < 0.05]).toEqual([false, true]);
  }
  expect([0, 1, 6].map(floorOnP)).toEqual([1, 1, signedRankTest(upTo(6)).pValue]);
});
