import { expect, test } from "vitest";
import { emptyContext, learn } from "../../src/adm/context.js";
import { Space } from "../../src/adm/space.js";
import { Meter } from "../../src/adm/volume/hypervolume.js";
import { estimatedShare, exactShare, inUserUnits, regionShare } from "../../src/adm/volume/volume.js";
import { resolveSettings } from "../../src/sessions/settings.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

function contextOf(rows, box = unitBox(rows[0].length)) {
  const space = new Space(resolveSettings(box, 0));
  return [space, learn(space, emptyContext(space.k), 1, rows).context];
}

test("n evenly spaced points on a line leave n + 1 equal squares", () => {
  const rows = times(999, (index) => [(index + 1) / 1000, 1 - (index + 1) / 1000]);
  expectNear(regionShare(...contextOf(rows), 0), { share: 1 / 1000 }, 1e-13);
});

test.each([
  [3, 10_000],
  [6, 200],
])("it is exact with %i objectives and %i solutions, and agrees with sampling", (k, size) => {
  const [space, context] = contextOf(spherePoints(size, k, seeded(1)));
  const exact = regionShare(space, context, 0);
  const estimate = estimatedShare(space, context, 0);
  expect(exact.error).toBeUndefined();
  expectNear(exact.share, estimate.share, 3 * estimate.error);
});

test("where the exact volume is too dear it is an estimate, the same for the same seed", () => {
  const [space, context] = contextOf(spherePoints(275, 10, seeded(1)));
  const estimate = regionShare(space, context, 7);
  expect(estimate.error).toBeGreaterThan(0);
  expect(regionShare(space, context, 7)).toEqual(estimate);
  expect(regionShare(space, context, 8).share).not.toBe(estimate.share);
});

test("the standard error is honest: errors, in its units, have mean 0 and spread 1", () => {
  const scores = [4, 7].flatMap((k) => {
    const [space, context] = contextOf(spherePoints(25, k, seeded(k)));
    const exact = exactShare(space, context, new Meter(Infinity));
    return times(40, (seed) => estimatedShare(space, context, seed)).map(({ share, error }) => (share - exact) / error);
  });
  expectNear(scores.reduce((a, b) => a + b) / 80, 0, 3 / Math.sqrt(80));
  expectNear(Math.hypot(...scores) / Math.sqrt(80), 1, 0.25);
});

test("the error does not vanish when no sample falls in a cone", () => {
  const { share, error } = estimatedShare(...contextOf([times(32, () => 0.5)]), 0);
  expect(share).toBe(1);
  expect(error).toBeGreaterThan(2 * 0.5 ** 32);
});

test("a volume that no double can hold is left out, not made infinite or 0", () => {
  const spaceOf = (nadir) => contextOf([nadir], { ideal: nadir.map(() => 0), nadir })[0];
  expect(inUserUnits(spaceOf(times(32, () => 1e10)), 0.5)).toBeUndefined();
  expect(inUserUnits(spaceOf(times(32, () => 1e-11)), 0.5)).toBeUndefined();
  expectNear(inUserUnits(spaceOf([1e140, 1e140, 1e140, 1e-140, 1e-140, 1e-140]), 0.5), 0.5);
});
