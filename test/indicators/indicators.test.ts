import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hypervolume, WorkMeter } from "../../src/adm/volume/hypervolume.js";
import { estimatedUnion } from "../../src/indicators/covered.js";
import { phi } from "../../src/indicators/phi.js";
import { rMetric } from "../../src/indicators/r-metric.js";
import { indicatorValuesOf } from "../../src/indicators/table.js";
import { pairedTest } from "../../src/statistics/paired.js";
import { fixture } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { onSphere, seeded, spherePoints, times } from "../support/numbers.js";

const cases = fixture("indicator-cases.json");
const named = (list) => list.map((entry) => [entry.name, entry]);

describe("PHI", () => {
  test.each(named([...cases.phi, ...cases.phiEdges]))("%s", (name, { solutions, reference, bound, derived }) => {
    const found = phi(solutions, reference, seeded(1), bound);
    // desdeo-tools gives a number beyond the bound, but only when some row dominates the aspiration, which biases a mean.
    expectNear(
      found,
      /^reference (on|beyond) the bound/.test(name) ? undefined : { value: derived.phi, isEstimate: false },
      1e-12,
    );
  });

  test("is 0 for no rows, and another row that misses the aspiration never lowers it below 1", () => {
    expect(phi([], [0.5, 0.5], seeded(1)).value).toBe(0);
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 6 }), fc.nat(), (k, seed) => {
        const rows = spherePoints(6, k, seeded(seed));
        const aspiration = rows[0].map((level) => 0.8 * level);
        const [fewer, more] = [rows.slice(1), rows].map((some) => phi(some, aspiration, seeded(1)).value);
        expect(more).toBeGreaterThanOrEqual(fewer - 1e-12);
        expect(more).toBeLessThan(1);
      }),
    );
  });

  test("says when it is an estimate, and the same seed gives the same one", () => {
    const [rows, aspiration] = [spherePoints(200, 12, seeded(1)), times(12, () => 0.1)];
    expect(phi(rows, aspiration, seeded(2))).toEqual({ ...phi(rows, aspiration, seeded(2)), isEstimate: true });
  });

  test.each([4, 8, 20])("the estimate of a volume is near the exact one with %i objectives", (k) => {
    const corners = spherePoints(12, k, seeded(k)).map((row) => row.map((level) => 1.1 - level));
    expectNear(estimatedUnion(corners, seeded(1)) / hypervolume(corners, k, new WorkMeter(Infinity)), 1, 0.03);
  });
});

test.each(named(cases.rmetric.filter(({ rivals }) => rivals.length === 0)))(
  "the R-metric: %s",
  (_, { solutions, reference, delta, front, derived: { rIgd, rHv } }) => {
    const found = rMetric(solutions, reference, cases.fronts[front], seeded(1), delta / 2);
    expectNear(found, { rIgd, rHv, isEstimate: false }, 1e-12);
  },
);

test("rows that ignore the aspiration have a worse mean on all three than rows that follow it", () => {
  const random = seeded(3);
  const front = spherePoints(2000, 3, random);
  const leads = times(200, () => {
    const aspiration = spherePoints(1, 3, random)[0].map((level) => 0.9 * level);
    const near = times(5, () => onSphere(aspiration.map((level) => level + 0.2 * (random() - 0.5))));
    const [own, deaf] = [near, spherePoints(5, 3, random)].map((rows) => ({
      ...rMetric(rows, aspiration, front, random),
      phi: phi(rows, aspiration, random).value,
    }));
    return [own.phi - deaf.phi, own.rHv - deaf.rHv, deaf.rIgd - own.rIgd];
  });
  for (const indicator of [0, 1, 2])
    expect(pairedTest(leads.map((lead) => lead[indicator])).interval.low).toBeGreaterThan(0);
});

test("a run's figures are taken within the horizon, and a run that ended keeps its best", () => {
  const step = (relativeValue, rows, phase, phi) => ({
    relativeValue,
    rows,
    phase,
    closeness: { phi },
    poolSize: rows,
  });
  const steps = [step(-0.1, 1, "opening", 0.1), step(0.8, 2, "learning", 0.3), step(0.6, 3, "decision", 0.8)];
  const effort = [2, 4].map((iteration) => ({ iteration, queries: 1, points: 10 }));
  const both = { accuracy: 0.8, "phases.learning.phi": 0.3 };
  expectNear(indicatorValuesOf({ steps, effort }, 2), {
    ...both,
    ...{ anytimeAccuracy: 0.4, finalAccuracy: 0.8, pointsSeen: 13, queries: 1, poolSize: 2, phi: 0.2 },
    ...{ chosenAccuracy: 0.8, distinctPoints: 13 },
  });
  expectNear(indicatorValuesOf({ steps, effort }, 5), {
    ...both,
    ...{ anytimeAccuracy: 0.64, finalAccuracy: 0.6, pointsSeen: 26, queries: 2, poolSize: 3, phi: 0.4 },
    ...{ chosenAccuracy: 0.8, distinctPoints: 26 },
    "phases.decision.phi": 0.8,
  });
});
