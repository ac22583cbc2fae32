import fc from "fast-check";
import { expect, test } from "vitest";
import { regretOf, regretsOf, TARGETS, targetScore } from "../../src/indicators/regret.js";

const SCALE = { optimum: 3, median: 1 };

test("a run's score is the share of its 110 pairs of an iteration and a target", () => {
  expect(targetScore([0.5, 0.2, 0.05, 0.05, 0.02, 0.004, 0.004, 0.004, 0.0009, 0.0009])).toBe(60 / 110);
  expect(targetScore(new Array(10).fill(0))).toBe(1);
  expect(targetScore(new Array(10).fill(0.317))).toBe(0);
  expect(targetScore([TARGETS[10]])).toBe(1);
  expect([TARGETS[0] ** 2, TARGETS[10]]).toEqual([expect.closeTo(0.1, 15), expect.closeTo(0.001, 15)]);
});

test("regret is 0 at the optimum and 1 at the median, and stays between 0 and 100", () => {
  expect([4, 3, 2, 1, -1000, -Infinity].map((score) => regretOf(score, SCALE))).toEqual([0, 0, 0.5, 1, 100, 100]);
  expect([3, 2.999].map((score) => regretOf(score, { optimum: 3, median: 3 }))).toEqual([0, 100]);
});

test("regret is that of the best so far, and the last is carried forward", () => {
  expect(regretsOf([undefined, 1, 2, 1.5, undefined], SCALE, 7)).toEqual([100, 1, 0.5, 0.5, 0.5, 0.5, 0.5]);
  expect(regretsOf([], SCALE, 2)).toEqual([100, 100]);
});

test("regret does not depend on the unit or the origin of the scores", () => {
  const real = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(real(-10, 5), real(0.01, 100), real(-50, 50), (score, unit, origin) => {
      const moved = (u) => origin + unit * u;
      expect(regretOf(moved(score), { optimum: moved(3), median: moved(1) })).toBeCloseTo(regretOf(score, SCALE), 9);
    }),
  );
});
