import { sum } from "../lists.js";
import type { Surface } from "./surface.js";
import { groupSizes } from "./surface-optimum.js";

/** How far one of the first k − 1 objectives lowers the last. */
function relief(z: number): number {
  return z * (1 + Math.sin(3 * Math.PI * z));
}

/** The relief peaks at A and at C, and regains at B what it had at A. So the front keeps [0, A] and (B, C]. */
const [A, B, C] = [0.25141183608891715, 0.6316265307000614, 0.8594008566447239];
const [FIRST_PEAK, SECOND_PEAK] = [relief(A), relief(C)];

export function dtlz7Box(k: number): [ideal: number[], nadir: number[]] {
  const others = (level: number): number[] => Array.from({ length: k - 1 }, () => level);
  return [
    [...others(0), 2 * k - SECOND_PEAK * (k - 1)],
    [...others(C), 2 * k],
  ];
}

/** Scaled, z_k = 2k − Σ relief(z_i) says that the reliefs, as shares of the highest, and (k − 1) y_k add up to k − 1. */
export function patches(k: number): Surface {
  const last = k - 1;
  const outOfGap = (axis: number, y: number): number => (axis < last && y > A / C && y <= B / C ? A / C : y);
  const load = (axis: number, y: number): number =>
    axis === last ? last * y : relief(C * outOfGap(axis, y)) / SECOND_PEAK;
  const completed = (loads: number[]): number[] => [...loads, last - sum(loads)];
  return {
    k,
    shape: "patches",
    total: last,
    load,
    level: (axis, borne) => (axis === last ? borne / last : withRelief(borne * SECOND_PEAK) / C),
    outOfGap,
    at(cube) {
      const others = cube.map((u) => u * (A + C - B)).map((z) => (z <= A ? z : z - A + B) / C);
      return [...others, 1 - sum(others.map((y, axis) => load(axis, y))) / last];
    },
    starts(lightestFirst) {
      const order = lightestFirst.filter((axis) => axis !== last);
      const places = order.map((_, axis) => order.indexOf(axis));
      return [0, relief(0.2) / SECOND_PEAK].flatMap((low) =>
        [0, ...groupSizes(last)].map((high) => completed(places.map((place) => (place < high ? 0.97 : low)))),
      );
    },
  };
}

/** The lowest z with this relief, by Newton's method within a bracket. */
function withRelief(wanted: number): number {
  if (wanted <= 0) return 0;
  if (wanted >= SECOND_PEAK) return C;
  let [low, high, peak] = wanted <= FIRST_PEAK ? [0, A, FIRST_PEAK] : [B, C, SECOND_PEAK];
  // Each piece is nearly a parabola that hangs from its peak.
  let z = high - (high - low) * Math.sqrt((peak - wanted) / (peak - (low === 0 ? 0 : FIRST_PEAK)));
  for (let step = 0; step < 60; step++) {
    const sine = Math.sin(3 * Math.PI * z);
    const excess = z * (1 + sine) - wanted;
    if (Math.abs(excess) < 1e-15) break;
    if (excess > 0) high = z;
    else low = z;
    const next = z - excess / (1 + sine + 3 * Math.PI * z * Math.cos(3 * Math.PI * z));
    z = next > low && next < high ? next : (low + high) / 2;
  }
  return z;
}
