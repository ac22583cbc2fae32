import { MARGIN, positive, type ValueKind } from "./formula.js";

const TIE_BREAKER = 1e-6;

/** The smallest `h / w`, with a small share of `Σ h` to break ties. */
export const chebyshev: ValueKind = {
  parameters: {},
  create(weights) {
    const largestBonus = TIE_BREAKER * weights.length * positive(1);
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
        return smallest + TIE_BREAKER * all;
      },
      lowest: (axis, _g, _score, bar) => weights[axis] * (bar - largestBonus) - MARGIN,
    };
  },
};
