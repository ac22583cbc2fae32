import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { warningsAboutFront } from "../../src/input/front-warnings.js";
import { nondominatedRows } from "../../src/problems/dominance.js";

const frontWarnings = (space, rows) => warningsAboutFront(space, rows, nondominatedRows(space, rows));

const objectivesOf = (senses) => senses.map((sense, axis) => ({ name: `f${axis + 1}`, sense }));
const LINE = Array.from({ length: 11 }, (_, index) => [index, 10 - index]);

function plainly(senses, rows) {
  const points = rows.map((row) => row.map((value, axis) => (senses[axis] === "max" ? -value : value)));
  const dominates = (a, b) => a.every((value, axis) => value <= b[axis]) && a.some((value, axis) => value < b[axis]);
  return rows.filter((_, row) => !points.some((other) => dominates(other, points[row])));
}

describe("the nondominated rows are those of a comparison of all pairs", () => {
  test("with ties, repeats and both senses", () => {
    const value = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.constantFrom(-0, 1e300, -1e300, 5e-324));
    const cases = fc.array(fc.constantFrom("min", "max"), { minLength: 2, maxLength: 5 }).chain((senses) => {
      return fc.tuple(fc.constant(senses), fc.array(fc.tuple(...senses.map(() => value)), { maxLength: 30 }));
    });
    fc.assert(
      fc.property(cases, ([senses, rows]) => {
        expect(nondominatedRows({ objectives: objectivesOf(senses) }, rows)).toEqual(plainly(senses, rows));
      }),
    );
  });

  test.each([2, 3, 8, 32])("near a front of %i objectives that fills several leaves", (k) => {
    const draws = fc.sample(fc.noBias(fc.nat(2000)), { seed: k, numRuns: 600 * k });
    const surface = Array.from({ length: 600 }, (_, row) => {
      const point = draws.slice(row * k, (row + 1) * k);
      return point.map((value) => Math.round((1e4 * value) / Math.hypot(...point)));
    });
    const rows = [
      ...surface,
      ...surface.slice(0, 300).map((row, index) => row.with(index % k, row[index % k] + (index % 3) - 1)),
    ];
    const senses = Array(k).fill("min");
    const kept = nondominatedRows({ objectives: objectivesOf(senses) }, rows);
    expect(kept).toEqual(plainly(senses, rows));
    expect(kept.length).toBeLessThanOrEqual(700);
  });
});

describe.each([
  ["min", 1],
  ["max", -1],
])("under %s, a front's warnings", (sense, sign) => {
  const signed = (row) => row.map((value) => sign * value);
  const warnings = (rows, ideal, nadir) =>
    frontWarnings(
      { objectives: objectivesOf(ideal.map(() => sense)), ideal: signed(ideal), nadir: signed(nadir) },
      rows.map(signed),
    );

  test.each([
    ["a clean front", LINE, [0, 0], [10, 10], []],
    ["repeats", [...LINE, ...LINE], [0, 0], [10, 10], []],
    ["a nadir that is a fair estimate", LINE, [0, 0], [15, 9.5], []],
    ["one row that gives the optimum", [[1, 1]], [0, 0], [100, 100], []],
    ["a dominated penalty row", [...LINE, [1e30, 1e30]], [0, 0], [10, 10], ["dominated-rows"]],
    ["a nondominated one", [...LINE, [-1, 1e6]], [-1, 0], [10, 1e6], ["outlying-row"]],
    ["a row that is far too good", [...LINE, [-999, 11]], [-999, 0], [10, 11], ["outlying-row"]],
    [
      "several among few",
      [
        [0, 1e30],
        [-1, 2e30],
        [1, 3],
        [2, 2],
        [3, 1],
      ],
      [-1, 1],
      [3, 2e30],
      ["outlying-row"],
    ],
    ["a violation that is mostly 0", LINE.map((row) => [...row, row[0] > 8 ? 50 : 0]), [0, 0, 0], [10, 10, 50], []],
    [
      "a penalty in such a violation",
      LINE.map((row) => [...row, row[0] > 9 ? 1e9 : 0]),
      [0, 0, 0],
      [10, 10, 1e9],
      ["outlying-row"],
    ],
    ["a nadir ten times the front's", LINE, [0, 0], [100, 100], ["loose-nadir"]],
    ["a nadir far too near", LINE, [0, 0], [10, 1], ["front-out-of-bounds"]],
    ["an ideal that the front passes", LINE, [1, 0], [10, 10], ["front-out-of-bounds"]],
    [
      "few rows in bounds of their own",
      [
        [1, 2, 3],
        [3, 2.5, 1],
      ],
      [0, 0, 0],
      [4, 4, 4],
      [],
    ],
  ])("for %s", (_, rows, ideal, nadir, codes) => {
    expect(warnings(rows, ideal, nadir).map(({ code }) => code)).toEqual(codes);
  });

  test("give their figures in the user's signs", () => {
    expect(warnings(LINE, [0, 0], [10, 100])[0].message).toContain(`: ${sign * 100} against ${sign * 10} for "f2".`);
    expect(warnings([...LINE, [-1, 1e6]], [-1, 0], [10, 1e6])[0].message).toContain(
      `"f2" reaches ${sign * 1e6} (1 row; the others end at ${sign * 10})`,
    );
  });
});
