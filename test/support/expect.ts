import { expect } from "vitest";

/** Deep equality, with numbers within `tolerance`. */
export function expectNear(actual, expected, tolerance = 1e-9, path = "value") {
  if (typeof expected === "number") {
    expect(Math.abs(actual - expected), `${path}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
  } else if (typeof expected === "object" && expected !== null) {
    const keys = (object) =>
      Object.keys(object ?? {})
        .filter((key) => object[key] !== undefined)
        .sort();
    expect(keys(actual), path).toEqual(keys(expected));
    for (const key of keys(expected)) expectNear(actual[key], expected[key], tolerance, `${path}.${key}`);
  } else {
    expect(actual, path).toBe(expected);
  }
}
