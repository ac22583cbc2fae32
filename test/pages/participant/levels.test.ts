import fc from "fast-check";
import { expect, test } from "vitest";
import {
  goalsOf,
  middleOf,
  positionOf,
  readLevel,
  written,
  writtenExactly,
} from "../../../src/pages/participant/levels.js";

const goal = (best, worst, decimals = 2, unit = undefined) => ({ name: "cost", best, worst, decimals, unit });

test.each([
  ["5,5", 5.5],
  [" 5.50 ", 5.5],
  [",5", 0.5],
  ["5.", 5],
  ["+3", 3],
  ["−4,85", -4.85],
  ["– 4.85", -4.85],
  ["５．５", 5.5],
  ["1e-3", 0.001],
  ["5,5 mg/L", 5.5],
  ["3,149", 3.149],
  ["0,125", 0.125],
])("%j is %d between -10 and 10", (typed, level) => {
  expect(readLevel(goal(-10, 10, 2, "mg/L"), typed)).toBe(level);
});

test.each([
  ["70 000", 70_000],
  ["70\u202f000", 70_000],
  ["70'000", 70_000],
  ["70,000", 70_000],
  ["70.000", 70_000],
  ["$70,000.50", 70_000.5],
  ["70.000,50 $", 70_000.5],
  ["1,200,000", 1_200_000],
  ["1.200.000", 1_200_000],
  ["59,000", 59_000],
])("%j is %d between 60 000 and 2 000 000", (typed, level) => {
  expect(readLevel(goal(60_000, 2e6, 0, "$"), typed)).toBe(level);
});

test.each(["", " ", "five", "5-6", "1,2,3", "5..5", "0x10", "Infinity", "1e999", "5 kg", "--5"])(
  "%j is no number",
  (typed) => {
    expect(readLevel(goal(0, 10), typed)).toBe("Type a number, such as 5.00.");
  },
);

test("where the range allows both readings, the person is offered two that it does not", () => {
  const loss = goal(7, 25_000, 0);
  for (const [typed, large, small] of [
    ["12,500", 12_500, 12.5],
    ["12.345", 12_345, 12.345],
  ]) {
    const offered = /either (\S+) or (\S+)\.$/.exec(readLevel(loss, typed)).slice(1);
    expect(offered.map((text) => readLevel(loss, text))).toEqual([large, small]);
  }
});

test("a field gives back exactly the level that it was filled with", () => {
  const typedLike = fc
    .tuple(fc.integer({ min: -3e6, max: 3e6 }), fc.nat(5))
    .map(([digits, shift]) => digits / 10 ** shift);
  const number = fc.oneof(typedLike, fc.double({ noNaN: true, noDefaultInfinity: true }));
  fc.assert(
    fc.property(typedLike, typedLike, fc.nat(15), number, (best, worst, decimals, level) => {
      const some = goal(best, worst, decimals, "m/s²");
      expect(readLevel(some, writtenExactly(some, level)) + 0).toBe(level + 0);
    }),
    { numRuns: 3000 },
  );
});

test("levels are written with a true minus, grouped by spaces, and never as -0", () => {
  expect([-1234567.891, 1695.2, -0.001].map((level) => written(goal(0, 1), level))).toEqual([
    "−1\u202f234\u202f567.89",
    "1695.20",
    "0.00",
  ]);
});

test("the best level is on the right in either sense, and a control starts inside the range", () => {
  expect([0, 2.5, 10, 11].map((level) => positionOf(goal(0, 10), level))).toEqual([100, 75, 0, 0]);
  expect([-10, -2.5, 1].map((level) => positionOf(goal(0, -10), level))).toEqual([0, 75, 100]);
  expect([middleOf(goal(6.34, 4.751)), middleOf(goal(0.25, 0.375, 0))]).toEqual([5.55, 0.3125]);
});

test("only an ordinary word gets a capital", () => {
  const objectives = ["flood damage", "pH", "f1", "kWh used"].map((name) => ({ name }));
  expect(goalsOf({ objectives, ideal: [], nadir: [] }).map(({ name }) => name)).toEqual([
    "Flood damage",
    "pH",
    "f1",
    "kWh used",
  ]);
});
