import { positive, shares, sumOfTerms, type ValueKind } from "./formula.js";

/** The weighted mean of `h`. */
export const linear: ValueKind = {
  parameters: {},
  create(weights) {
    const share = shares(weights);
    return {
      logarithmic: false,
      magnitude: 1,
      term: (axis, g) => share[axis] * positive(g),
      total: sumOfTerms,
      lowest: (axis, g, score, bar) => g - (score - bar) / share[axis],
    };
  },
};
