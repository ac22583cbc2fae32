import fc from "fast-check";
import { expect, test } from "vitest";
import { describe } from "../../src/statistics/describe.js";
import { holm } from "../../src/statistics/holm.js";
import { signedRankTest } from "../../src/statistics/wilcoxon.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";

const { cases } = fixture("wilcoxon.json");

test.each(["plain", "ties", "zeros", "ties and zeros"])("agree with SciPy on 5 to 200 pairs: %s", (kind) => {
  const own = cases.filter((entry) => entry.kind === kind);
  expect(own).toHaveLength(30);
  for (const { differences, pValue, effectSize, mean, sd, median } of own) {
    const result = signedRankTest(differences);
    expectNear([result.pValue / pValue, result.effectSize], [1, effectSize], 1e-11, `${differences.length} pairs`);
    expectNear(describe(differences), { count: differences.length, mean, sd, median }, 1e-12);
  }
});

test("identical results give p = 1", () => expect(signedRankTest([0, 0, 0])).toEqual({ pValue: 1, effectSize: 0 }));

test("swapping the methods keeps p and negates the effect", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 80 }), (differences) => {
      const { pValue, effectSize } = signedRankTest(differences);
      expectNear(signedRankTest(differences.map((x) => -x)), { pValue, effectSize: -effectSize }, 0);
    }),
  );
});

test("Holm's method steps down, never lowers a later p, and stops at 1", () => {
  expectNear(holm([0.04, 0.01, 0.03, 0.6, 0.7]), [0.12, 0.05, 0.12, 1, 1]);
});

test("what cannot be computed is left out, and huge volumes do not overflow", () => {
  expect([describe([]), describe([2])]).toEqual([{ count: 0 }, { count: 1, mean: 2, median: 2 }]);
  expectNear(describe([1e300, 3e300]).sd / 1e300, Math.SQRT2);
});
