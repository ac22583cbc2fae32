import { expect, test } from "vitest";
import { normal, randomFor } from "../../src/adm/random.js";
import { energyDistance, energyTest } from "../../src/statistics/energy.js";
import { fixture } from "../support/api.js";

test("the energy distance is SciPy's, and p is within sampling error of the exact one", () => {
  for (const { first, second, distance, pValue } of fixture("trial-statistics.json").energy) {
    expect(energyDistance(first, second)).toBeCloseTo(distance, 12);
    const error = 4 * Math.sqrt((pValue * (1 - pValue)) / 999) + 0.001;
    expect(Math.abs(energyTest(first, second, randomFor(1, "seeds")) - pValue)).toBeLessThan(error);
  }
});

test("samples of one distribution are seldom said to differ, and equal points never", () => {
  const random = randomFor(2, "seeds");
  const sample = (length) => Array.from({ length }, () => [normal(random), normal(random) ** 2]);
  const pValues = Array.from({ length: 200 }, () => energyTest(sample(6), sample(20), random));
  expect(pValues.filter((p) => p < 0.05).length).toBeLessThan(18);
  expect(pValues.filter((p) => p < 0.5).length).toBeGreaterThan(80);
  expect(energyTest([[1], [1]], [[1], [1], [1]], random)).toBe(1);
});
