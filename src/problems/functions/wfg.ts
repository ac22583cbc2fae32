// Huband, Hingston, Barone and While (2006), IEEE Transactions on Evolutionary Computation 10(5).
import { average, sum } from "../../lists.js";
import { type Functions, onSphere, unconstrained } from "./functions.js";

const DISTANCE_VARIABLES = 20;
/** Where every shift has its least value, 0. */
const OPTIMUM = 0.35;

/** `transform` maps the variables, scaled to [0, 1]. `reduce` then makes one number of each group of them. */
function wfg(
  transform: (scaled: number[], positionCount: number) => number[],
  reduce: (group: number[]) => number,
): (k: number) => Functions {
  return (k) => {
    const positionCount = Math.max(2 * (k - 1), 4);
    const size = positionCount / (k - 1);
    const bounds = Array.from({ length: positionCount + DISTANCE_VARIABLES }, (_, index) => [0, 2 * (index + 1)]);
    return unconstrained(bounds, (variables) => {
      const scaled = variables.map((x, index) => x / bounds[index][1]);
      const y = transform(scaled, positionCount);
      const angles = Array.from({ length: k - 1 }, (_, group) => 1 - reduce(y.slice(group * size, (group + 1) * size)));
      const distance = reduce(y.slice(positionCount));
      return onSphere(angles).map((level, axis) => distance + 2 * (axis + 1) * level);
    });
  };
}

export const wfg4 = wfg((scaled) => scaled.map((y) => multimodalShift(y, 10)), average);

export const wfg5 = wfg((scaled) => scaled.map(deceptiveShift), average);

export const wfg6 = wfg(
  (scaled, positionCount) => scaled.map((y, index) => (index < positionCount ? y : linearShift(y))),
  nonseparable,
);

export const wfg7 = wfg(
  (scaled, positionCount) =>
    scaled.map((y, index) => (index < positionCount ? biased(y, average(scaled.slice(index + 1))) : linearShift(y))),
  average,
);

export const wfg8 = wfg(
  (scaled, positionCount) =>
    scaled.map((y, index) => (index < positionCount ? y : linearShift(biased(y, average(scaled.slice(0, index)))))),
  average,
);

export const wfg9 = wfg((scaled, positionCount) => {
  const shifted = [...scaled];
  for (let index = scaled.length - 1, laterSum = 0; index >= 0; laterSum += scaled[index--]) {
    const laterCount = scaled.length - 1 - index;
    const y = laterCount === 0 ? scaled[index] : biased(scaled[index], laterSum / laterCount);
    shifted[index] = index < positionCount ? deceptiveShift(y) : multimodalShift(y, 95);
  }
  return shifted;
}, nonseparable);

/** r_nonsep, with the whole group as its degree. */
function nonseparable(group: number[]): number {
  let total = sum(group);
  for (let a = 1; a < group.length; a++) for (let b = 0; b < a; b++) total += 2 * Math.abs(group[a] - group[b]);
  const half = Math.ceil(group.length / 2);
  return total / (half * (1 + 2 * group.length - 2 * half));
}

/** s_linear. */
function linearShift(y: number): number {
  return y > OPTIMUM ? (y - OPTIMUM) / (1 - OPTIMUM) : (OPTIMUM - y) / OPTIMUM;
}

/** s_multi, with A = 30 and B = `hills`. */
function multimodalShift(y: number, hills: number): number {
  const away = linearShift(y);
  return (1 + Math.cos(61 * Math.PI * (1 - away)) + hills * away * away) / (hills + 2);
}

/** s_decept: a narrow well round the optimum, and slopes that lead away from it to 0.05 at either end. */
function deceptiveShift(y: number): number {
  const [aperture, atEnds] = [0.001, 0.05];
  const away = Math.abs(y - OPTIMUM);
  if (away <= aperture) return away / aperture;
  return 1 - ((1 - atEnds) * (away - aperture)) / ((y < OPTIMUM ? OPTIMUM : 1 - OPTIMUM) - aperture);
}

/** b_param: the exponent runs from 0.02 through 1 to 50 as the mean of some other variables runs from 0 to 1. */
function biased(y: number, mean: number): number {
  return y ** (mean <= 0.5 ? 0.02 + 1.96 * mean : 98 * mean - 48);
}
