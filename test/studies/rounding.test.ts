import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { closenessOf } from "../../src/indicators/closeness.js";
import { regretsOf, targetScore } from "../../src/indicators/regret.js";
import { packageFile } from "../../src/package-files.js";
import { sendArchive, verified } from "../archive/helpers.js";
import { useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";
import { seeded } from "../support/numbers.js";
import { plainStudies } from "../support/studies.js";

const api = useApi();
const { define, summaryOf, playAll } = plainStudies(api);

test("on a front of one row, a method that adds 3e-16 differs in no indicator", async () => {
  await define("one-row", 12, { optimalValues: undefined, paretoFront: [[0.35, 0.6]] });
  await playAll("one-row", "exact", 12, () => [[[0.35, 0.6]]]);
  await playAll("one-row", "rounded", 12, () => [[[0.35 + 3e-16, 0.6 + 3e-16]]]);
  const { methods, comparisons } = await summaryOf("one-row");
  expect(methods.map((method) => method.targetScore.mean)).toEqual([1, 1]);
  expect(comparisons.length).toBeGreaterThan(10);
  expect(comparisons.filter(({ pValue }) => pValue !== 1)).toEqual([]);
});

const onGrid = fc.integer({ min: 0, max: 10 }).map((step) => step / 10);
const point = fc.tuple(onGrid, onGrid);
const rounding = fc.constantFrom(-3e-16, 3e-16);

test("rows on a grid, which meet every edge, have the same closeness after a rounding", () => {
  const rows = fc.array(fc.tuple(point, fc.tuple(rounding, rounding)), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(rows, point, point, (rows, aspiration, other) => {
      const reservation = aspiration.map((level, axis) => Math.max(level, other[axis]));
      const front = [
        [0, 1],
        [0.3, 0.7],
        [0.4, 0.6],
        [1, 0],
      ];
      const of = (rows) => closenessOf({ rows, aspiration, reservation, front, random: seeded(1) });
      const rounded = rows.map(([row, errors]) => row.map((level, axis) => level + errors[axis]));
      expectNear(of(rounded), of(rows.map(([row]) => row)), 1e-12);
    }),
    { numRuns: 1000 },
  );
});

test("a score on a target, or on a front with no spread, keeps its targets after a rounding", () => {
  for (const [score, median, reached] of [
    [0.9, 0, 3],
    [0.99, 0, 7],
    [1, 1, 11],
    [1, 1 - 1e-15, 11],
    [0.999, 1, 0],
  ])
    for (const error of [-3e-16, 0, 3e-16])
      expect(targetScore(regretsOf([score + error], { optimum: 1, median }, 1))).toBe(reached / 11);
});

test("a released archive whose figures were corrected verifies, names them, and imports", async () => {
  const archive = readFileSync(packageFile("test/fixtures/archives/corrected-0.3.jsonl.gz"));
  const corrected = (await verified(archive)).caveats.filter((caveat) => caveat.includes("corrected"));
  expect(corrected.map((caveat) => /targetScore|rHv|rIgd|dPhi|titles|orders|p-values/.exec(caveat)[0]).sort()).toEqual([
    "rHv",
    "rIgd",
    "targetScore",
    "titles",
  ]);
  expect((await sendArchive(api, archive)).body.warnings).toEqual([]);
  const unaffected = await verified(readFileSync(packageFile("test/fixtures/archives/2.jsonl.gz")));
  expect(unaffected.caveats.join()).not.toContain("corrected");
});
