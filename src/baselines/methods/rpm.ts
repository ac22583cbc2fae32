import { type Method, referenceOf, solveFreely, withinLimit } from "./method.js";

/** Wierzbicki's reference point method: project the aspiration, and k copies of it that are shifted by the distance. */
export const rpm: Method = {
  derive(preference, problem, scales, situation) {
    const { space, weights } = scales;
    const reference = referenceOf(preference, scales);
    const first = solveFreely(problem, { reference, weights });
    const distance = Math.hypot(...reference.map((level, axis) => level - first.point[axis]));
    const shifted = reference.map((level, axis) => reference.with(axis, level + distance));
    const others = shifted.map((copy) => solveFreely(problem, { reference: copy, weights }));
    // Where not all fit, the objectives take turns, so that their order favours none.
    const room = (situation?.most ?? Infinity) - 1;
    const start = room < space.k ? ((preference.iteration - 1) * room) % space.k : 0;
    return withinLimit([first, ...others.slice(start), ...others.slice(0, start)], scales, situation);
  },
};
