import { ascendingOrder } from "../lists.js";

/** Holm's step-down adjustment of a family of p-values, in their own order. */
export function holm(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let running = 0;
  ascendingOrder(pValues).forEach((index, rank) => {
    running = Math.max(running, Math.min(1, (pValues.length - rank) * pValues[index]));
    adjusted[index] = running;
  });
  return adjusted;
}
