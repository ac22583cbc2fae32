import { FRACTION } from "../parameters.js";
import { shares, sumOfTerms, type ValueKind } from "./formula.js";

const CURVATURE = { minimum: 1e-6, maximum: 100 };

/** Stewart's (1996) aversion to loss: convex below the threshold, concave above it. Negative beyond the nadir. */
export const sigmoid: ValueKind<Record<"threshold" | "level" | "alpha" | "beta", number>> = {
  parameters: {
    threshold: { type: "real", help: "the goodness τ that divides losses from gains", default: 0.5, bounds: FRACTION },
    level: { type: "real", help: "the value λ at the threshold", default: 0.6, bounds: FRACTION },
    alpha: { type: "real", help: "the curvature below the threshold", default: 4, bounds: CURVATURE },
    beta: { type: "real", help: "the curvature above the threshold", default: 2, bounds: CURVATURE },
  },
  create(weights, { threshold, level, alpha, beta }) {
    const share = shares(weights);
    const loss = level / Math.expm1(alpha * threshold);
    const gain = (1 - level) / Math.expm1(-beta * (1 - threshold));
    const utility = (g: number): number =>
      g <= threshold ? loss * Math.expm1(alpha * g) : level + gain * Math.expm1(-beta * (g - threshold));
    return {
      logarithmic: false,
      magnitude: 1,
      term: (axis, g) => share[axis] * utility(g),
      total: sumOfTerms,
      lowest(axis, g, score, bar) {
        const least = utility(g) - (score - bar) / share[axis];
        if (least <= 0) return -Infinity;
        return least <= level
          ? Math.log1p(least / loss) / alpha
          : threshold - Math.log1p((least - level) / gain) / beta;
      },
    };
  },
};
