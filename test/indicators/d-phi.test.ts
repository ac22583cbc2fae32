import { expect, test } from "vitest";
import { dPhi } from "../../src/indicators/d-phi.js";
import { fixture } from "../support/api.js";
import { seeded } from "../support/numbers.js";

const { cases } = fixture("d-phi.json");

test("D-PHI is DESDEO's, also where a reservation equals its aspiration", () => {
  expect(cases).toHaveLength(24);
  for (const { rows, aspiration, reservation, dPhi: expected } of cases) {
    const { value, isEstimate } = dPhi(rows, aspiration, reservation, seeded(1));
    expect(isEstimate).toBe(false);
    expect(value / expected).toBeCloseTo(1, 9);
  }
});

test("D-PHI is 1.2 to the power k for a row at the aspiration, and 0 for no rows", () => {
  const [aspiration, reservation] = [0.2, 0.7].map((level) => [level, level, level]);
  expect(dPhi([aspiration], aspiration, reservation, seeded(1)).value).toBeCloseTo(1.2 ** 3, 12);
  expect(dPhi([], aspiration, reservation, seeded(1)).value).toBe(0);
});
