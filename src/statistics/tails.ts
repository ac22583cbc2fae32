import { erfc } from "./wilcoxon.js";

/** The chance that χ² with a whole number of degrees of freedom exceeds x: Abramowitz and Stegun 26.4.4 and 26.4.5. */
export function chiSquaredTail(x: number, degrees: number): number {
  const isOdd = degrees % 2 === 1;
  let tail = isOdd ? erfc(Math.sqrt(x / 2)) : 0;
  let term = Math.exp(-x / 2) * (isOdd ? Math.sqrt((2 * x) / Math.PI) : 1);
  for (let order = isOdd ? 3 : 2; order <= degrees; order += 2) {
    tail += term;
    term *= x / order;
  }
  return Math.min(1, tail);
}

const STEPS = 4000;

/** The chance that Student's |T| exceeds t. The angle whose tangent is T / √ν has a density in proportion to cos^(ν − 1). */
export function studentTail(t: number, degrees: number): number {
  const areaFrom = (start: number): number => {
    const width = (Math.PI / 2 - start) / STEPS;
    let simpson = 0;
    for (let step = 0; step <= STEPS; step++)
      simpson += (step % STEPS === 0 ? 1 : 2 + 2 * (step % 2)) * Math.cos(start + step * width) ** (degrees - 1);
    return simpson * width;
  };
  return Math.min(1, areaFrom(Math.atan(t / Math.sqrt(degrees))) / areaFrom(0));
}
