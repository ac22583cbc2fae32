import { EXPONENT_BOUNDS, MARGIN, positive, type ValueKind } from "./formula.js";

/** `1.01 − D(z) / D(nadir)`, where D is the weighted distance from the ideal. A term is `w z / D(nadir)`. */
export const distance: ValueKind<{ exponent?: number }> = {
  parameters: {
    exponent: {
      type: "real",
      help: "the power p, at least 1; without it, the largest weighted deviation counts alone",
      isOptional: true,
      bounds: EXPONENT_BOUNDS,
    },
  },
  refuse({ exponent = 1 }) {
    if (exponent >= 1) return undefined;
    const hint = "Give 1 for the weighted sum, 2 for the Euclidean distance, or none for the largest deviation.";
    return { parameter: "exponent", detail: `A distance needs an exponent of at least 1, not ${exponent}. ${hint}` };
  },
  create(weights, { exponent }) {
    // Deviations beyond the ideal count against the others, so that the value keeps rising there.
    const length = (terms: ArrayLike<number>): number =>
      exponent === undefined ? largest(terms, 1) : norm(terms, 1, exponent) - norm(terms, -1, exponent);
    const toNadir = length(weights);
    const unit = weights.map((weight) => weight / toNadir);
    return {
      logarithmic: false,
      magnitude: 1,
      term: (axis, g) => unit[axis] * (1 - Math.max(g, -1e300)),
      total: (terms) => positive(1 - length(terms)),
      lowest(axis, g, score, bar) {
        if (bar <= MARGIN || score < bar) return -Infinity;
        const [now, most] = [1 + MARGIN - score, 1 + MARGIN - bar];
        if (exponent === undefined) return 1 - most / unit[axis];
        const own = Math.max(0, unit[axis] * (1 - g));
        const room = 1 - (Math.max(0, now) / most) ** exponent + (own / most) ** exponent;
        return 1 - (most * room ** (1 / exponent)) / unit[axis];
      },
    };
  },
};

function largest(terms: ArrayLike<number>, sign: number): number {
  let most = -Infinity;
  for (let axis = 0; axis < terms.length; axis++) most = Math.max(most, sign * terms[axis]);
  return most;
}

/** The p-norm of the terms that have this sign. Dividing by the largest keeps the powers from overflowing. */
function norm(terms: ArrayLike<number>, sign: number, exponent: number): number {
  const most = largest(terms, sign);
  if (most <= 0) return 0;
  let powers = 0;
  for (let axis = 0; axis < terms.length; axis++) {
    const share = (sign * terms[axis]) / most;
    if (share > 0) powers += exponent === 2 ? share * share : share ** exponent;
  }
  return most * powers ** (1 / exponent);
}
