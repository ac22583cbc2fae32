import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { valueFunction, vector } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { times, unitBox } from "../support/numbers.js";
import { plainValue } from "../support/plain.js";

const point = vector(3, fc.double({ min: -1, max: 3, noNaN: true }));
const valuesOf = (settings, rows) => openSession({ ...unitBox(rows[0].length), ...settings }).rank(rows).values;

test("every kind gives its formula's value, inside and outside the box", () => {
  fc.assert(
    fc.property(valueFunction(3), point, (form, z) => {
      expectNear(valuesOf({ valueFunction: form }, [z]), [plainValue(form, [0, 0, 0], [1, 1, 1], z)], 1e-11);
    }),
  );
});

test("a value never falls when an objective improves", () => {
  fc.assert(
    fc.property(valueFunction(3), point, fc.nat(2), (form, z, axis) => {
      const [before, after] = valuesOf({ valueFunction: form }, [z, z.with(axis, z[axis] - 0.1)]);
      // A distance can rest on one deviation, wholly or to all the digits that there are.
      if (form.kind === "distance") expect(after).toBeGreaterThanOrEqual(before);
      else expect(after).toBeGreaterThan(before);
    }),
  );
});

test("beyond the nadir h is 0.01 / (1 − 100 g)", () => {
  expectNear(valuesOf({}, [[1.5, 0]]), [(0.01 / 51) * 1.01], 1e-16);
});

test("the sigmoid is 0 at the nadir, its level at the threshold and 1 at the ideal", () => {
  const form = { kind: "sigmoid", threshold: 0.3, level: 0.45 };
  expectNear(
    valuesOf({ valueFunction: form }, [
      [1, 1],
      [0.7, 0.7],
      [0, 0],
    ]),
    [0, 0.45, 1],
  );
});

test("ces tends to the geometric mean near 0, and to the worst objective far below it", () => {
  const at = (exponent) => valuesOf({ valueFunction: { kind: "ces", exponent } }, [[0.2, 0.99]])[0];
  expectNear(at(1e-12), Math.sqrt(0.81 * 0.02), 1e-11);
  expectNear(at(-1000), 0.02 * 2 ** 0.001, 1e-12);
});

test("products that underflow still rank, and still give a relative value", () => {
  const rows = [times(32, () => 0.9), times(32, (axis) => (axis === 0 ? 0.899 : 0.9))];
  const session = openSession({
    ...unitBox(32),
    valueFunction: { weights: times(32, () => 100) },
    paretoFront: rows,
    stop: { maxIterations: 1 },
  });
  expect(session.rank(rows)).toMatchObject({ values: [0, 0], ranks: [2, 1] });
  expectNear(session.send([rows[0]]).best.relativeValue, (0.11 / 0.111) ** 100);
});

test("a penalty value far beyond the nadir is merely bad, and one far beyond the ideal is refused", () => {
  expect(
    openSession(unitBox(2)).rank([
      [1e308, 0.5],
      [2, 0.5],
    ]).ranks,
  ).toEqual([2, 1]);
  expect(() => openSession(unitBox(2)).send([[-1e200, -1e200]])).toThrow(/row 1 is so far beyond the ideal/);
});

describe("distance", () => {
  const at = (rows, form) => valuesOf({ valueFunction: { kind: "distance", weights: [3, 4], ...form } }, rows);

  test("is 1.01 at the ideal and 0.01 at the nadir, with the weights on the deviations", () => {
    const rows = [
      [0, 0],
      [1, 1],
      [0.4, 0.125],
    ];
    expectNear(at(rows, { exponent: 2 }), [1.01, 0.01, 1.01 - 1.3 / 5]);
    expectNear(at(rows, { exponent: 1 }), [1.01, 0.01, 1.01 - 1.7 / 7]);
    expectNear(at(rows, {}), [1.01, 0.01, 1.01 - 1.2 / 4]);
    expectNear(at(rows, { exponent: 1e6 }), at(rows, {}));
  });

  test.each([undefined, 1, 2, 50])(
    "with exponent %s it stays positive and rises through the box and beyond",
    (exponent) => {
      const values = at(
        [1e6, 3, 1.1, 1, 0.5, 0, -0.1, -3].map((level) => [level, level]),
        { exponent },
      );
      expect(values[0]).toBeGreaterThan(0);
      expect(values.slice(1).every((value, index) => value > values[index])).toBe(true);
    },
  );

  test("passing the ideal on one objective is a gain, not a deviation", () => {
    const [atIdeal, beyond] = at(
      [
        [0, 0.5],
        [-0.2, 0.5],
      ],
      { exponent: 2 },
    );
    expect(beyond).toBeGreaterThan(atIdeal);
  });

  test("only the ratios of the weights count, however large the power", () => {
    const rows = [[0.3, 0.2]];
    for (const scale of [1e-12, 1e11]) {
      expectNear(at(rows, { exponent: 400, weights: [3 * scale, 4 * scale] }), [1.01 - 0.9 / 4]);
    }
  });

  test.each([0, -2, 0.5])("refuses the exponent %s", (exponent) => {
    expect(() => at([[0, 0]], { exponent })).toThrow(/needs an exponent of at least 1/);
  });
});

describe("chebyshev", () => {
  const rank = (weights, rows, imperfections) =>
    openSession({
      ...unitBox(2),
      valueFunction: { kind: "chebyshev", weights },
      decisionMaker: { imperfections },
      seed: 1,
    }).rank(rows);
  // The first two tie on the smallest h / w, and the third is a little better there and much worse in sum.
  const rows = [
    [0, 0.5],
    [0.1, 0.5],
    [0.8, 0.499],
  ];

  test.each([1e-12, 1e-6, 1e-3, 1, 25, 26, 1e3, 1e6, 1e11])("ranks alike with weights of (1, 4) times %s", (scale) => {
    expect(rank([scale, 4 * scale], rows).ranks).toEqual([2, 3, 1]);
    expect(rank([scale, 4 * scale], rows, { noise: 0.1 }).ranks).toEqual([2, 3, 1]);
  });

  test.each([[[1, 4]], [[0.5, 2]], [[0.001, 0.001]], [[30, 100]]])(
    "keeps the plain formula's every digit with %j",
    (weights) => {
      const plain = rows.map((row) => plainValue({ kind: "chebyshev", weights }, [0, 0], [1, 1], row));
      expect(rank(weights, rows).values).toEqual(plain);
    },
  );
});
