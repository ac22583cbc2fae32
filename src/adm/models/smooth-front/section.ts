import type { Evidence } from "./evidence.js";
import { heightOf } from "./gaussian-process.js";

const LINES = 160;
const HALVINGS = 14;
/** The section reaches this far beyond the box, so that its ends lie outside a chart. */
const BEYOND = 0.1;

/** A scaled point, on the two objectives of a section. */
export interface Crossing {
  levels: [number, number];
  /** If not, the front passes outside the section there, and this is the edge on that side. */
  isInside: boolean;
}

/**
 * Where a front crosses the plane of two objectives through a scaled point, from one corner to the other. The front is
 * `deviations` standard deviations worse than the believed one, and held between the bounds.
 */
export function sectionOf(
  { belief, bounds }: Evidence,
  through: number[],
  [first, second]: [number, number],
  deviations: number,
): Crossing[] {
  const point = [...through];
  return Array.from({ length: LINES + 1 }, (_, line) => {
    const lead = (1 + 2 * BEYOND) * (line / LINES - 0.5);
    const isBehind = (level: number): boolean => {
      [point[first], point[second]] = [level + lead, level - lead];
      const { height, sd } = belief.predictAt(point);
      return bounds.measureAt(point).clamp(height + deviations * sd - heightOf(point)) < 0;
    };
    let [low, high] = [Math.abs(lead) - BEYOND, 1 + BEYOND - Math.abs(lead)];
    const isInside = !isBehind(low) && isBehind(high);
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (low + high) / 2;
      if (isBehind(middle)) high = middle;
      else low = middle;
    }
    return { levels: [high + lead, high - lead], isInside };
  });
}
