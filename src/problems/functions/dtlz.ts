// Deb, Thiele, Laumanns and Zitzler (2005), with the numbers of variables that they advise.
import { sum } from "../../lists.js";
import { type Functions, onSphere, sameBounds, unconstrained } from "./functions.js";

export function dtlz2(k: number): Functions {
  return unconstrained(sameBounds(k + 9, 0, 1), (variables) => {
    const g = sum(variables.slice(k - 1).map((x) => (x - 0.5) ** 2));
    return onSphere(variables.slice(0, k - 1)).map((level) => (1 + g) * level);
  });
}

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
