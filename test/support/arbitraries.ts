import fc from "fast-check";

const spread = (from, to) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((step) => from + ((to - from) * step) / 1e9);

/** Sixteenths, so that coordinates are shared and values tie; or any number. Some lie outside the unit box. */
const coordinate = (onGrid) =>
  onGrid ? fc.integer({ min: -1, max: 17 }).map((step) => step / 16) : spread(-0.05, 1.05);

export const vector = (k, item) => fc.array(item, { minLength: k, maxLength: k });

/** Most rows are moved onto a plane, so that they do not simply dominate one another. */
const row = (k, onGrid) =>
  fc.tuple(vector(k, coordinate(onGrid)), fc.integer({ min: 0, max: 3 })).map(([values, free]) => {
    const shift = free === 0 ? 0 : Math.round(16 * (0.5 - values.reduce((a, b) => a + b) / k)) / 16;
    return values.map((value) => value + shift);
  });

export const valueFunction = (k) =>
  fc
    .tuple(
      fc.constantFrom(
        { kind: "cobb-douglas" },
        { kind: "linear" },
        { kind: "chebyshev" },
        { kind: "ces", exponent: -3 },
        { kind: "ces", exponent: 0.5 },
        { kind: "ces", exponent: 2 },
        { kind: "sigmoid", threshold: 0.4, level: 0.5, alpha: 5, beta: 3 },
        { kind: "distance" },
        { kind: "distance", exponent: 1 },
        { kind: "distance", exponent: 2.5 },
      ),
      fc.oneof(vector(k, fc.constant(1)), vector(k, spread(0.3, 3))),
    )
    .map(([form, weights]) => ({ ...form, weights }));

/** A session on the unit box, with the rows of each iteration. Some iterations are empty, and some repeat the last. */
export const script = ({ onGrid = fc.boolean(), most = 5 } = {}) =>
  fc.tuple(fc.integer({ min: 2, max: most }), onGrid).chain(([k, grid]) =>
    fc.record({
      k: fc.constant(k),
      valueFunction: valueFunction(k),
      optimism: fc.constantFrom(0.5, 0.5, 0.25, 0.9),
      iterations: fc
        .tuple(
          fc.array(row(k, grid), { minLength: 1, maxLength: 3 }),
          fc.array(fc.option(fc.array(row(k, grid), { maxLength: 4 }), { freq: 5 }), { minLength: 2, maxLength: 7 }),
        )
        .map(([first, rest]) => [first, ...rest.map((rows) => rows ?? first)]),
    }),
  );
