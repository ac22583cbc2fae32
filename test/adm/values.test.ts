import fc from "fast-check";
import { expect, test } from "vitest";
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
