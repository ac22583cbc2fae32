import { expect, test } from "vitest";
import {
  hasTooFewPairs,
  pairedDifferences,
  pairedTest,
  pairsNeeded,
  withAdjustedPValues,
} from "../../src/statistics/paired.js";
import { studentQuantile } from "../../src/statistics/student.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { times } from "../support/numbers.js";

const { interval, friedman } = fixture("statistics-cases.json");

// From scipy.stats.t.ppf(0.975, degrees).
test.each([
  [1, 12.706204736174694],
  [2, 4.302652729749462],
  [3, 3.1824463052837078],
  [29, 2.045229642132703],
  [499, 1.9647293909876886],
  [500, 1.9647198374673676],
  [9999, 1.960201263621357],
])("Student's quantile with %i degrees of freedom", (degrees, expected) =>
  expectNear(studentQuantile(degrees), expected, 1e-10),
);

test("the interval of a mean difference is SciPy's", () => {
  expectNear(Object.values(pairedTest(interval.differences).interval), interval.t95, 1e-12);
  expect(pairedTest([1]).interval).toBeUndefined();
});

test.each(Object.entries(friedman.wilcoxonPUnadjusted))("rounding breaks no tie between differences: %s", (pair, p) => {
  const [first, second] = pair.split("-").map((method) => friedman.scores.map((row) => row[method]));
  expectNear(pairedTest(pairedDifferences(first, second)).pValue, p);
});

test("figures that differ by rounding alone are the same, whatever their units", () => {
  for (const unit of [1e-200, 1, 1e200]) {
    const [first, second, third] = [0, 1e-15, 1e-6].map((gap) => times(30, (index) => unit * (index / 30 + gap)));
    expect(pairedTest(pairedDifferences(first, second, unit), unit)).toMatchObject({ pValue: 1, meanDifference: 0 });
    expect(pairedTest(pairedDifferences(first, third, unit), unit).pValue).toBeLessThan(0.001);
  }
});

test.each([1, 3, 6, 28])("%i tests need as many pairs as a clean sweep needs to be significant", (tests) => {
  const sweep = (pairs) => withAdjustedPValues(times(tests, () => pairedTest(times(pairs, (index) => index + 1))))[0];
  const [enough, tooFew] = [sweep(pairsNeeded(tests)), sweep(pairsNeeded(tests) - 1)];
  expect([enough.adjustedPValue < 0.05, tooFew.adjustedPValue < 0.05]).toEqual([true, false]);
  expect([enough, tooFew].map(hasTooFewPairs)).toEqual([false, true]);
});
