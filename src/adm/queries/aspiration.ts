import type { Box } from "../box.js";
import type { Valuation } from "../values/valuation.js";
import { ascendOnPlane } from "./ellipsoid.js";

/** The grid divides the shares into this many parts. */
const PARTS = 20;
/** The step of a difference quotient, as a share. */
const STEP = 1e-8;

interface Candidate {
  shares: Float64Array;
  score: number;
}

/** The level that lies a share of the way from a box's worst corner to its best. */
export function levelAt({ lo, hi }: Box, axis: number, share: number): number {
  return Math.min(Math.max((1 - share) * hi[axis] + share * lo[axis], lo[axis]), hi[axis]);
}

/**
 * What to aspire to inside a box. The front there is taken to be the plane on which the shares of the way from the
 * worst corner to the best sum to 1, and this is its point of highest value; the plane's middle if all are equal.
 */
export function bestOnPlane(valuation: Valuation, box: Box): number[] {
  const { k } = valuation.space;
  let best = climb(valuation, box, new Float64Array(k).fill(1 / k), 1);
  // A climb finds the best of a concave value function. The others have several peaks, and the grid finds the highest.
  const rival = bestOnGrid(valuation, box);
  if (rival.score > best.score + valuation.tie) best = climb(valuation, box, rival.shares, Math.sqrt(k) / PARTS);
  return Array.from(best.shares, (share, axis) => levelAt(box, axis, share));
}

function climb(valuation: Valuation, box: Box, start: Float64Array, radius: number): Candidate {
  const { k } = valuation.space;
  const terms = new Float64Array(k);
  const best = { shares: start.slice(), score: -Infinity };
  ascendOnPlane(start, radius, valuation.tie, (shares, direction) => {
    let least = 0;
    let total = 0;
    for (let axis = 0; axis < k; axis++) {
      if (shares[axis] < shares[least]) least = axis;
      total += shares[axis];
    }
    if (shares[least] < 0) {
      direction.fill(0)[least] = 1;
      return "boundary";
    }
    // Rounding must not pass for a gain, so the shares are put back on the plane.
    for (let axis = 0; axis < k; axis++) {
      shares[axis] /= total;
      terms[axis] = valuation.term(axis, levelAt(box, axis, shares[axis]));
    }
    const score = valuation.total(terms);
    if (score > best.score + valuation.tie) {
      best.score = score;
      best.shares.set(shares);
    }
    for (let axis = 0; axis < k; axis++) direction[axis] = slope(valuation, box, terms, axis, shares[axis], score);
    return "ascent";
  });
  return best;
}

/** Taken downwards: where several objectives are the worst at once, improving one of them alone gains nothing. */
function slope(valuation: Valuation, box: Box, terms: Float64Array, axis: number, at: number, score: number): number {
  const own = terms[axis];
  const step = at >= STEP ? -STEP : STEP;
  terms[axis] = valuation.term(axis, levelAt(box, axis, at + step));
  const rise = valuation.total(terms) - score;
  terms[axis] = own;
  return rise / step;
}

/** Allocates the parts to the axes by dynamic programming, which is exact where each objective is valued alone. */
function bestOnGrid(valuation: Valuation, box: Box): Candidate {
  const { k } = valuation.space;
  const termAt = (axis: number, parts: number): number => valuation.term(axis, levelAt(box, axis, parts / PARTS));
  // An axis that has not had its turn is at its best, so that it hides no difference between the others.
  const untouched = Array.from({ length: k }, (_, axis) => termAt(axis, PARTS));
  const terms = new Float64Array(k);
  /** The best way to spend each number of parts on the axes so far. */
  let allocations = [{ parts: [] as number[], terms: untouched, score: 0 }];
  for (let axis = 0; axis < k; axis++) {
    const offers = Array.from({ length: PARTS + 1 }, (_, parts) => termAt(axis, parts));
    const winners = offers.map(() => ({ before: 0, score: -Infinity }));
    allocations.forEach((allocation, before) => {
      terms.set(allocation.terms);
      for (let spent = axis === k - 1 ? PARTS : before; spent <= PARTS; spent++) {
        terms[axis] = offers[spent - before];
        const score = valuation.total(terms);
        if (score > winners[spent].score) winners[spent] = { before, score };
      }
    });
    allocations = winners.map(({ before, score }, spent) => ({
      parts: [...allocations[before].parts, spent - before],
      terms: allocations[before].terms.with(axis, offers[spent - before]),
      score,
    }));
  }
  return {
    shares: Float64Array.from(allocations[PARTS].parts, (parts) => parts / PARTS),
    score: allocations[PARTS].score,
  };
}
