// Zitzler, Deb and Thiele (2000), Evolutionary Computation 8(2). ZDT5 is left out, since its variables are bits.
import { average, sum } from "../../lists.js";
import { type Functions, sameBounds, unconstrained } from "./functions.js";

type Shape = (f1: number, g: number) => number;

const convex: Shape = (f1, g) => 1 - Math.sqrt(f1 / g);
const concave: Shape = (f1, g) => 1 - (f1 / g) ** 2;

function withLinearDistance(shape: Shape): Functions {
  return unconstrained(sameBounds(30, 0, 1), ([f1, ...others]) => {
    const g = 1 + (9 * sum(others)) / others.length;
    return [f1, g * shape(f1, g)];
  });
}

export const zdt1 = withLinearDistance(convex);
export const zdt2 = withLinearDistance(concave);
export const zdt3 = withLinearDistance((f1, g) => convex(f1, g) - (f1 / g) * Math.sin(10 * Math.PI * f1));

export const zdt4 = unconstrained([[0, 1], ...sameBounds(9, -5, 5)], ([f1, ...others]) => {
  const g = 1 + sum(others.map((x) => 10 + x * x - 10 * Math.cos(4 * Math.PI * x)));
  return [f1, g * convex(f1, g)];
});

export const zdt6 = unconstrained(sameBounds(10, 0, 1), ([first, ...others]) => {
  const f1 = 1 - Math.exp(-4 * first) * Math.sin(6 * Math.PI * first) ** 6;
  const g = 1 + 9 * average(others) ** 0.25;
  return [f1, g * concave(f1, g)];
});
