// Zitzler, Deb and Thiele (2000), Evolutionary Computation 8(2).
import { sum } from "../../lists.js";
import { type Functions, sameBounds, unconstrained } from "./functions.js";

const VARIABLES = 30;

function zdt(shape: (f1: number, g: number) => number): Functions {
  return unconstrained(sameBounds(VARIABLES, 0, 1), ([f1, ...others]) => {
    const g = 1 + (9 * sum(others)) / others.length;
    return [f1, g * shape(f1, g)];
  });
}

export const zdt1 = zdt((f1, g) => 1 - Math.sqrt(f1 / g));
export const zdt3 = zdt((f1, g) => 1 - Math.sqrt(f1 / g) - (f1 / g) * Math.sin(10 * Math.PI * f1));
