import { EXPONENT_BOUNDS, MARGIN, positive, shares, type ValueKind } from "./formula.js";

/** Constant elasticity of substitution: the weighted power mean of `h`. A term is `log(h^p)`, which cannot overflow. */
export const ces: ValueKind<{ exponent: number }> = {
  parameters: { exponent: { type: "real", help: "the power p, not 0", bounds: EXPONENT_BOUNDS } },
  refuse({ exponent }) {
    if (Math.abs(exponent) >= 1e-100) return undefined;
    const detail = 'valueFunction.exponent must not be 0. The limit at 0 is the kind "cobb-douglas".';
    return { parameter: "exponent", detail };
  },
  create(weights, { exponent }) {
    const share = shares(weights);
    return {
      logarithmic: true,
      magnitude: 1,
      term: (_axis, g) => exponent * Math.log(positive(g)),
      total(terms) {
        let largest = -Infinity;
        for (let axis = 0; axis < terms.length; axis++) largest = Math.max(largest, terms[axis]);
        let excess = 0;
        for (let axis = 0; axis < terms.length; axis++) excess += share[axis] * Math.expm1(terms[axis] - largest);
        // The first form keeps its digits for exponents near 0, and the second for very unequal weights.
        if (excess > -0.99) return (largest + Math.log1p(excess)) / exponent;
        let mean = 0;
        for (let axis = 0; axis < terms.length; axis++) mean += share[axis] * Math.exp(terms[axis] - largest);
        return (largest + Math.log(mean)) / exponent;
      },
      lowest(axis, g, score, bar) {
        const h = g + MARGIN;
        const growth =
          (Math.exp(exponent * (score - Math.log(h))) * Math.expm1(exponent * (bar - score))) / share[axis];
        return growth > -0.99 ? h * Math.exp(Math.log1p(growth) / exponent) - MARGIN : -Infinity;
      },
    };
  },
};
