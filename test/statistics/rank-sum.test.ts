import { expect, test } from "vitest";
import { normal, randomFor } from "../../src/adm/random.js";
import { rankSumTest } from "../../src/statistics/rank-sum.js";
import { fixture } from "../support/api.js";

test("Mann and Whitney's test is SciPy's, with and without ties", () => {
  for (const { first, second, statistic, pValue } of fixture("trial-statistics.json").rankSum) {
    const found = rankSumTest([first], [second]);
    expect(found.pValue / Math.max(pValue, found.leastPValue)).toBeCloseTo(1, 9);
    expect(found.effectSize).toBeCloseTo((2 * statistic) / (first.length * second.length) - 1, 12);
  }
});

test("three against three is never significant, though with ties the approximation says 0.047", () => {
  expect(rankSumTest([[7, 7, 7]], [[1, 1, 1]]).pValue).toBeCloseTo(2 / 20, 12);
  expect(rankSumTest([[4, 4]], [[4, 4]])).toMatchObject({ pValue: 1, effectSize: 0 });
});

test("strata of one size change nothing, and those of other sizes weigh alike", () => {
  const [a, b] = [
    [1, 3, 4, 4, 6, 9],
    [2, 2, 5, 7],
  ];
  expect(rankSumTest([a.slice(0, 3), a.slice(3)], [b.slice(0, 2), b.slice(2)])).toEqual(rankSumTest([a], [b]));

  const random = randomFor(3, "seeds");
  const sample = (length, mean) => Array.from({ length }, () => mean + normal(random));
  const ties = Array.from({ length: 300 }, () => [
    [sample(20, 0), sample(5, 1)],
    [sample(5, 0), sample(20, 1)],
  ]);
  const leads = (pValueOf) => ties.filter((sides) => pValueOf(...sides) < 0.05).length;
  expect(leads((first, second) => rankSumTest(first, second).pValue)).toBeLessThan(22);
  expect(leads((first, second) => rankSumTest([first.flat()], [second.flat()]).pValue)).toBeGreaterThan(90);
});
