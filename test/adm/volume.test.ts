import { expect, test, vi } from "vitest";
import { emptyContext, learn } from "../../src/adm/context.js";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { Space } from "../../src/adm/space.js";
import { EstimatedShare } from "../../src/adm/volume/estimate.js";
import { ExactShare } from "../../src/adm/volume/exact.js";
import { WorkMeter } from "../../src/adm/volume/hypervolume.js";
import { inUserUnits, RegionShares } from "../../src/adm/volume/volume.js";
import { resolveSettings } from "../../src/run/settings.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

const regionShare = (space, context, seed) => new RegionShares(space, seed).of(context);
const estimatedShare = (space, { pool, explored }, seed) => new EstimatedShare(space, pool, seed).without(explored);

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
    const exact = new ExactShare(space, context.pool, new WorkMeter(Infinity)).without([]);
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

/** The contexts of a method that resends the same rows, with one new row in every `period` iterations. */
function resending(k, size, iterations, period = Infinity) {
  const decisionMaker = new DecisionMaker(resolveSettings(unitBox(k), 0));
  const random = seeded(k);
  const rows = spherePoints(size, k, random);
  let [context, memo] = [emptyContext(k), {}];
  const contexts = times(iterations, (index) => {
    ({ memo } = decisionMaker.ask(index + 1, context, memo));
    if ((index + 1) % period === 0) rows.push(...spherePoints(1, k, random));
    ({ context } = learn(decisionMaker.space, context, index + 1, rows, memo.box));
    return context;
  });
  return [decisionMaker.space, contexts];
}

test("measuring a session in order gives the very volumes that measuring each iteration alone does", () => {
  const [space, contexts] = resending(4, 12, 40, 7);
  const shares = new RegionShares(space, 1);
  expect(contexts.at(-1).explored.length).toBeGreaterThan(20);
  expect(contexts.map((context) => shares.of(context))).toEqual(
    contexts.map((context) => regionShare(space, context, 1)),
  );
});

test("so does an estimate that goes on from the one before", () => {
  const [space, { pool }] = contextOf(spherePoints(150, 3, seeded(1)));
  const slabs = times(3, (slab) => ({ lo: [slab / 4, 0, 0], hi: [(slab + 1) / 4, 1, 1] }));
  const contexts = times(4, (count) => ({ pool, explored: slabs.slice(0, count) }));
  const estimate = new EstimatedShare(space, pool, 1);
  const shares = contexts.map(({ explored }) => estimate.without(explored));
  expect(shares).toEqual(contexts.map((context) => estimatedShare(space, context, 1)));
  expect(shares[3].share).toBeLessThan(shares[0].share / 2);
});

test("an iteration that brings nothing new reads the pool once more, and not once for every explored box", () => {
  const [space, contexts] = resending(3, 100, 60);
  const looks = vi.spyOn(contexts[0].pool, "vertexOffset");
  const shares = new RegionShares(space, 1);
  for (const context of contexts) shares.of(context);
  expect(looks.mock.calls.length).toBe(60 * 100);
});
