import { sum } from "../lists.js";
import type { ParameterDeclarations } from "./parameters.js";
import { normal, type Random, randomFor, randomPermutation } from "./random.js";
import type { Formula } from "./values/formula.js";
import { formulaOf, type ValueFunction } from "./values/kinds.js";

export interface Imperfections {
  noise?: number;
  ignoredObjectives?: number;
  mixing?: number;
  memory?: number;
  errorRate?: number;
  indifference?: number;
}

/** Each is off at 0, which is the default. */
export const IMPERFECTIONS: ParameterDeclarations<Imperfections> = {
  noise: {
    type: "real",
    help: "σ: in each iteration every weight is multiplied by exp(N(0, σ²))",
    bounds: { minimum: 0, maximum: 5 },
  },
  ignoredObjectives: {
    type: "whole",
    help: "how many objectives are perceived as always halfway",
    bounds: { minimum: 0 },
  },
  mixing: {
    type: "real",
    help: "γ: the share of another objective in each perceived objective",
    bounds: { minimum: 0, maximum: 1 },
  },
  memory: {
    type: "whole",
    help: "the current solution is chosen among this many newest in the pool",
    bounds: { minimum: 1, maximum: 100_000 },
  },
  errorRate: {
    type: "real",
    help: "in queries, the share of pairs of good points that are judged wrongly",
    bounds: { minimum: 0, exclusiveMaximum: 0.5 },
  },
  indifference: {
    type: "real",
    help: "in queries, values closer than this share of the better one tie",
    bounds: { minimum: 0, exclusiveMaximum: 1 },
  },
};

/**
 * The value function as the decision maker perceives it in one iteration. The imperfections follow Stewart (1996) and
 * López-Ibáñez and Knowles (2015), but noise moves the weights and not each value, so the formula stays monotone.
 */
export function perceivedFormula(
  valueFunction: ValueFunction,
  { noise, ignoredObjectives, mixing }: Imperfections,
  seed: number,
  iteration: number,
): Formula {
  const { weights } = valueFunction;
  let formula = formulaOf(
    valueFunction,
    noise ? withNoise(weights, noise, randomFor(seed, "noise", iteration)) : weights,
  );
  if (mixing) formula = withMixing(formula, mixing, drawPermutation(weights.length, randomFor(seed, "mixing")));
  if (ignoredObjectives)
    formula = withIgnored(formula, drawKept(weights, ignoredObjectives, randomFor(seed, "ignored")));
  return formula;
}

function withNoise(weights: number[], noise: number, random: Random): number[] {
  return weights.map((weight) => weight * Math.exp(noise * normal(random)));
}

/** Draws without replacement, in proportion to the weights, until only `ignored` objectives are left. */
function drawKept(weights: number[], ignored: number, random: Random): boolean[] {
  const left = [...weights];
  for (let drawn = 0; drawn < weights.length - ignored; drawn++) {
    let position = random() * sum(left);
    const last = left.findLastIndex((weight) => weight > 0);
    let axis = 0;
    while (axis < last && position >= left[axis]) position -= left[axis++];
    left[axis] = 0;
  }
  return left.map((weight) => weight === 0);
}

/** Any permutation but the identity, each equally likely. */
function drawPermutation(k: number, random: Random): number[] {
  for (;;) {
    const permutation = randomPermutation(k, random);
    if (permutation.some((partner, axis) => partner !== axis)) return permutation;
  }
}

function withIgnored(inner: Formula, kept: boolean[]): Formula {
  return {
    logarithmic: inner.logarithmic,
    magnitude: inner.magnitude,
    term: (axis, g) => inner.term(axis, kept[axis] ? g : 0.5),
    total: (terms) => inner.total(terms),
    lowest: (axis, g, score, bar, terms) => (kept[axis] ? inner.lowest(axis, g, score, bar, terms) : -Infinity),
  };
}

/** With mixing no objective has a term of its own, so a term is the goodness itself and the total does all the work. */
function withMixing(inner: Formula, mixing: number, partner: number[]): Formula {
  const innerTerms = new Float64Array(partner.length);
  const seen = (axis: number, goodness: Float64Array): number =>
    (1 - mixing) * goodness[axis] + mixing * goodness[partner[axis]];
  return {
    logarithmic: inner.logarithmic,
    magnitude: inner.magnitude,
    term: (_axis, g) => Math.max(g, -1e300),
    total(goodness) {
      for (let axis = 0; axis < partner.length; axis++) innerTerms[axis] = inner.term(axis, seen(axis, goodness));
      return inner.total(innerTerms);
    },
    lowest(axis, g, score, bar, goodness) {
      // The objective shows on two perceived axes; the one where it counts for more gives the limit.
      const main = mixing <= 0.5 ? axis : partner.indexOf(axis);
      const perceived = seen(main, goodness);
      return g - (perceived - inner.lowest(main, perceived, score, bar, innerTerms)) / Math.max(mixing, 1 - mixing);
    },
  };
}
