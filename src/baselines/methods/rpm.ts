import { type Method, solveFreely } from "./method.js";

/** Wierzbicki's reference point method: project the aspiration, and k copies of it that are shifted by the distance. */
export const rpm: Method = {
  derive({ aspiration }, problem, { space, weights }) {
    const reference = space.flip(aspiration);
    const first = solveFreely(problem, { reference, weights });
    const distance = Math.hypot(...reference.map((level, axis) => level - first.point[axis]));
    const shifted = reference.map((level, axis) => reference.with(axis, level + distance));
    return [first, ...shifted.map((copy) => solveFreely(problem, { reference: copy, weights }))];
  },
};
