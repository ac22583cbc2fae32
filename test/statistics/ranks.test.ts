import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { normal } from "../../src/adm/random.js";
import { rankingOf } from "../../src/analysis/suite/rankings.js";
import { chiSquaredTail } from "../../src/statistics/chi-squared.js";
import { friedmanTest, ranksOf } from "../../src/statistics/friedman.js";
import { pooledMean } from "../../src/statistics/pooled.js";
import { studentTail } from "../../src/statistics/student.js";
import { fixture } from "../support/api.js";
import { seeded, times } from "../support/numbers.js";
import { suiteOfScores } from "../support/simulation.js";

const cases = fixture("statistics-cases.json");

describe("Friedman's test", () => {
  const { scores, meanRanks, chiSquare, p, wilcoxonPUnadjusted } = cases.friedman;

  test("matches SciPy, with a tie", () =>
    expect(friedmanTest(scores)).toEqual({
      meanRanks,
      statistic: expect.closeTo(chiSquare, 10),
      pValue: expect.closeTo(p, 12),
    }));

  test("is followed by SciPy's Wilcoxon tests, of which Holm's method lets two stand", () => {
    const results = suiteOfScores([..."0123"], { "smooth-front": scores });
    const { methods, pairs } = rankingOf(results.studies, results);
    expect(methods.map(({ name }) => name)).toEqual([..."0132"]);
    const byPair = Object.fromEntries(pairs.map((pair) => [pair.methods.toSorted().join("-"), pair.pValue]));
    expect(byPair).toEqual(wilcoxonPUnadjusted);
    const shown = { ahead: "0", adjustedPValue: 6 * 0.0078125 };
    expect(pairs.filter(({ ahead }) => ahead)).toMatchObject([shown, shown]);
  });

  test("is the textbook's formula", () => {
    const tables = fc
      .integer({ min: 2, max: 5 })
      .chain((m) => fc.array(fc.array(fc.nat(3), { minLength: m, maxLength: m }), { minLength: 2 }));
    fc.assert(
      fc.property(tables, (rows) => {
        const [n, m] = [rows.length, rows[0].length];
        const count = (row, holds) => row.filter(holds).length;
        const rankIn = (row, own) => count(row, (x) => x > own) + (count(row, (x) => x === own) + 1) / 2;
        const means = times(m, (j) => rows.reduce((sum, row) => sum + rankIn(row, row[j]), 0) / n);
        const ties = rows.flatMap((row) => row.map((own) => count(row, (x) => x === own) ** 2 - 1));
        const correction = 1 - ties.reduce((a, b) => a + b) / (n * m * (m * m - 1));
        const plain = ((12 * n) / (m * (m + 1))) * means.reduce((sum, mean) => sum + (mean - (m + 1) / 2) ** 2, 0);
        expect(friedmanTest(rows).statistic).toBeCloseTo(correction === 0 ? 0 : plain / correction, 9);
      }),
    );
  });

  test("takes a solver's noise for a tie, and gives no p for one problem", () => {
    expect(ranksOf([0.5, 0.9, 0.9 + 1e-12])).toEqual([3, 1.5, 1.5]);
    expect(friedmanTest([[1, 2]])).toEqual({ meanRanks: [2, 1] });
  });
});

test("the tails of chi-squared and of Student's t match SciPy", () => {
  const chiSquared = [
    [0, 1, 1.0],
    [2, 2, 0.36787944117144245],
    [11.5, 4, 0.021483770376440253],
    [60, 7, 1.5095553022989154e-10],
    [120, 99, 0.07424385580596692],
  ];
  const student = [
    [12.7, 1, 0.050024327689344165],
    [2.5, 2, 0.12961172022151082],
    [6, 29, 1.5927908426174689e-6],
    [1.9, 9999, 0.0574618597014679],
  ];
  for (const [x, degrees, p] of chiSquared) expect(chiSquaredTail(x, degrees) / p).toBeCloseTo(1, 9);
  for (const [t, degrees, p] of student) expect(studentTail(t, degrees) / p).toBeCloseTo(1, 6);
});

describe("a mean over problems", () => {
  const stratum = (values, weight = 1, seed = "") => ({
    weight,
    figures: new Map(values.map((value, index) => [`${seed} ${index}`, value])),
  });
  const { differences, mean, t95 } = cases.interval;

  test("has an interval that holds Student's, and is not much wider", () => {
    const { interval, ...rest } = pooledMean([stratum(differences)]);
    expect(rest.mean).toBeCloseTo(mean, 12);
    expect(interval.low).toSatisfy((low) => low <= t95[0] + 1e-12 && low > t95[0] - 0.01);
    expect(interval.high).toBeCloseTo(t95[1], 9);
  });

  test("gains no certainty from a problem that repeats another on the same instances, and does from new instances", () => {
    const width = (strata) => pooledMean(strata).interval.high - mean;
    const one = width([stratum(differences)]);
    expect(width(times(4, () => stratum(differences)))).toBeCloseTo(one, 12);
    expect(width(times(4, (seed) => stratum(differences, 1, seed)))).toBeLessThan(one / 2);
  });

  test("weighs problems, not instances", () =>
    expect(pooledMean([stratum([1, 1, 1, 1]), stratum([0, 0], 3)]).mean).toBe(0.25));

  test("finds a gain in noise at most about one time in twenty, and its p agrees with its interval", () => {
    const random = seeded(3);
    const results = times(240, (trial) => {
      const shared = times(2 + (trial % 12), () => normal(random));
      return pooledMean(times(3, () => stratum(shared.map((luck) => luck + normal(random)))));
    });
    for (const { interval, pValue } of results) expect(interval.low > 0 || interval.high < 0).toBe(pValue < 0.05);
    expect(results.filter(({ pValue }) => pValue < 0.05).length).toSatisfy((count) => count > 0 && count <= 16);
  });
});
