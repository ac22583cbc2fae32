import fc from "fast-check";
import { expect, test } from "vitest";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { BestRows } from "../../src/problems/best-rows.js";
import { resolveSettings } from "../../src/run/settings.js";
import { valueFunction } from "../support/arbitraries.js";
import { seeded, spherePoints, unitBox } from "../support/numbers.js";

test("the candidates hold the very score that a look at every row finds", () => {
  const cases = fc
    .integer({ min: 2, max: 8 })
    .chain((k) => fc.tuple(fc.constant(k), valueFunction(k), fc.nat(), fc.constantFrom(8, 1e9)));
  fc.assert(
    fc.property(cases, ([k, form, seed, steps]) => {
      const settings = resolveSettings({ ...unitBox(k), valueFunction: form }, 0);
      const { space, truth } = new DecisionMaker(settings);
      const rows = spherePoints(300, k, seeded(seed)).map((row) =>
        row.map((level) => Math.round((1.3 * level - 0.1) * steps) / steps),
      );
      const highest = (some) => Math.max(...some.map((row) => truth.score(row)));
      const candidates = new BestRows(space, settings.valueFunction, rows).candidates(truth, form.weights);
      expect(highest(candidates)).toBe(highest(rows));
      expect(candidates.length).toBeLessThan(150);
    }),
  );
});
