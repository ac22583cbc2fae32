// Deb, Thiele, Laumanns and Zitzler (2005), with the numbers of variables that they advise.
import { sum } from "../../lists.js";
import { type Functions, onSphere, sameBounds, unconstrained } from "./functions.js";

/** g, which is 0 on the front. */
type Distance = (variables: number[]) => number;
/** A point of the front, for the first k − 1 variables. */
type Shape = (positions: number[], g: number) => number[];

const quadratic: Distance = (variables) => sum(variables.map((x) => (x - 0.5) ** 2));
const multimodal: Distance = (variables) =>
  100 * sum(variables.map((x) => 1 + (x - 0.5) ** 2 - Math.cos(20 * Math.PI * (x - 0.5))));
const tenthRoots: Distance = (variables) => sum(variables.map((x) => x ** 0.1));

const onPlane: Shape = (positions) => {
  let left = 0.5;
  const levels = positions.map((share) => {
    const level = left * (1 - share);
    left *= share;
    return level;
  });
  return [left, ...levels.reverse()];
};

/** On the front, every angle but the first is half a right angle. */
const onArc: Shape = ([first, ...others], g) =>
  onSphere([first, ...others.map((x) => (1 + 2 * g * x) / (2 * (1 + g)))]);

function dtlz(distanceCount: number, distance: Distance, shape: Shape): (k: number) => Functions {
  return (k) =>
    unconstrained(sameBounds(k - 1 + distanceCount, 0, 1), (variables) => {
      const g = distance(variables.slice(k - 1));
      return shape(variables.slice(0, k - 1), g).map((level) => (1 + g) * level);
    });
}

export const dtlz1 = dtlz(5, multimodal, onPlane);
export const dtlz2 = dtlz(10, quadratic, onSphere);
export const dtlz3 = dtlz(10, multimodal, onSphere);
export const dtlz4 = dtlz(10, quadratic, (positions) => onSphere(positions.map((x) => x ** 100)));
// With more than three objectives, the arc is only a part of these two fronts.
export const dtlz5 = dtlz(10, quadratic, onArc)(3);
export const dtlz6 = dtlz(10, tenthRoots, onArc)(3);

/** Jain and Deb (2014). */
export const invertedDtlz1 = dtlz(5, multimodal, (positions, g) => onPlane(positions, g).map((level) => 0.5 - level));
export const invertedDtlz2 = dtlz(10, quadratic, (positions) => onSphere(positions).map((level) => 1 - level));

/** Deb and Jain (2014). */
export function convexDtlz2(k: number): Functions {
  const { bounds, evaluate } = dtlz2(k);
  return unconstrained(bounds, (variables) =>
    evaluate(variables).objectives.map((level, axis) => level ** (axis < k - 1 ? 4 : 2)),
  );
}

export function dtlz7(k: number): Functions {
  return unconstrained(sameBounds(k + 19, 0, 1), (variables) => {
    const [first, others] = [variables.slice(0, k - 1), variables.slice(k - 1)];
    const g = 1 + (9 * sum(others)) / others.length;
    return [...first, k * (1 + g) - sum(first.map((f) => f * (1 + Math.sin(3 * Math.PI * f))))];
  });
}
