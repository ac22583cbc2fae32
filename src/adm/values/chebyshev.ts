import { MARGIN, positive, type ValueKind } from "./formula.js";

const TIE_BREAKER = 1e-6;

/** While the largest weight is in this range, the tie-breaker is small beside `h / w` and large beside rounding. */
const ORDINARY = { least: 1e-3, most: 100 };

/** The weights rank as they would when divided by this: as a rule the least becomes 1, but none may exceed 100. */
function scaleOf(weights: number[]): number {
  const largest = Math.max(...weights);
  if (largest >= ORDINARY.least && largest <= ORDINARY.most) return 1;
  return Math.max(Math.min(...weights), largest / ORDINARY.most);
}

/** The smallest `h / w`, with a small share of `Σ h` to break ties. */
export const chebyshev: ValueKind = {
  parameters: {},
  create(weights, steady) {
    const tieBreaker = TIE_BREAKER / scaleOf(steady.weights);
    const largestBonus = tieBreaker * weights.length * positive(1);
    return {
      logarithmic: false,
      magnitude: 1 / Math.max(...weights) + largestBonus,
      term: (_axis, g) => positive(g),
      total(terms) {
        let smallest = Infinity;
        let all = 0;
        for (let axis = 0; axis < terms.length; axis++) {
          smallest = Math.min(smallest, terms[axis] / weights[axis]);
          all += terms[axis];
        }
        return smallest + tieBreaker * all;
      },
      lowest: (axis, _g, _score, bar) => weights[axis] * (bar - largestBonus) - MARGIN,
    };
  },
};
