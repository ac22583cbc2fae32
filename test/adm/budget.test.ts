import { expect, test } from "vitest";
import { emptyContext, learn } from "../../src/adm/context.js";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { bestBoxes } from "../../src/adm/search/search.js";
import { resolveSettings } from "../../src/run/settings.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

function search(rows, budget, settings = {}) {
  const { space, truth } = new DecisionMaker(resolveSettings({ ...unitBox(rows[0].length), ...settings }, 0));
  const { context } = learn(space, emptyContext(space.k), 1, rows);
  return { ...bestBoxes(truth, context, 0.5, 1, budget), pool: context.pool };
}

const rows = spherePoints(100, 8, seeded(3));

test("past its budget the search says so, and gives the same real box every time", () => {
  const { boxes, truncated, pool, work } = search(rows, 100_000);
  expect(truncated).toBe(true);
  expect(work).toBeLessThan(130_000);
  expect(pool.cuts(boxes[0])).toBe(false);
  expect(search(rows, 100_000).boxes).toEqual(boxes);
});

test("a larger budget never gives a worse box, and a large one gives the exact answer", () => {
  const results = [1e4, 1e5, 1e6, 1e9].map((budget) => search(rows, budget));
  const scores = results.map(({ boxes }) => boxes[0].score);
  expect(scores).toEqual(scores.toSorted((a, b) => a - b));
  expect(results.map(({ truncated }) => truncated)).toEqual([true, true, true, false]);
});

test("a search that runs out before its first box still finds one", () => {
  const { boxes, truncated, pool } = search(spherePoints(2000, 32, seeded(1)), 5000);
  expect(truncated).toBe(true);
  expect(pool.cuts(boxes[0])).toBe(false);
});

test("10,000 rows in sorted order, which make the tree a chain, are searched exactly", () => {
  const sorted = times(10_000, (index) => [Math.sin((index + 0.5) / 6400), Math.cos((index + 0.5) / 6400)]);
  // With two objectives the boxes lie between neighbours.
  const corners = [[0, 1], ...sorted, [1, 0]];
  const midpoints = corners.slice(1).map(([x, y], index) => [(x + corners[index][0]) / 2, (y + corners[index][1]) / 2]);
  const value = ([x, y]) => (1.01 - x) ** 1.2 * (1.01 - y);
  const { boxes, truncated } = search(sorted, 9e7, { tolerance: 0, valueFunction: { weights: [1.2, 1] } });
  expect(truncated).toBe(false);
  expect(boxes[0].point).toEqual(midpoints.reduce((best, next) => (value(next) > value(best) ? next : best)));
});

test("32 objectives with a value function full of ties are searched exactly", () => {
  const { boxes, truncated } = search([times(32, () => 0.5)], 9e7, { valueFunction: { kind: "linear" } });
  expect(truncated).toBe(false);
  expect(boxes[0].point).toEqual([...times(31, () => 0.25), 0.75]);
});
