import { average, sum } from "../lists.js";
import type { Interval } from "./interval.js";
import { studentQuantile } from "./student.js";

/**
 * A weighted sum of the means of groups, with Student's 95% interval from the variance within them. There is no interval
 * unless some group has two figures that differ. No group may be empty.
 */
export function contrastOf(
  groups: readonly (readonly number[])[],
  coefficients: readonly number[],
): { estimate: number; interval?: Interval } {
  const means = groups.map((group) => average(group));
  const estimate = sum(means.map((mean, index) => coefficients[index] * mean));
  if (groups.every((group) => group.every((figure) => figure === group[0]))) return { estimate };
  const degrees = sum(groups.map(({ length }) => length - 1));
  const squares = sum(groups.flatMap((group, index) => group.map((figure) => (figure - means[index]) ** 2)));
  const factor = sum(groups.map(({ length }, index) => coefficients[index] ** 2 / length));
  const reach = studentQuantile(degrees) * Math.sqrt((factor * squares) / degrees);
  return { estimate, interval: { low: estimate - reach, high: estimate + reach } };
}
