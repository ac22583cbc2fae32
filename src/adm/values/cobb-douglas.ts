import { type Formula, MARGIN, positive, sumOfTerms, type ValueKind } from "./formula.js";

/** `Π h^w`: equation (10) of Podkopaev, Miettinen and Ojalehto (2021). */
class CobbDouglas implements Formula {
  readonly logarithmic = true;
  readonly magnitude: number;

  constructor(private readonly weights: Float64Array) {
    this.magnitude = sumOfTerms(weights);
  }

  term(axis: number, g: number): number {
    return this.weights[axis] * Math.log(positive(g));
  }

  total(terms: Float64Array): number {
    return sumOfTerms(terms);
  }

  lowest(axis: number, g: number, score: number, bar: number): number {
    // h may shrink by the share 1 − e^(−x), where x = slack / weight. That is at most x / (1 + x / 2).
    const slack = score - bar;
    return g - ((g + MARGIN) * slack) / (this.weights[axis] + slack / 2);
  }
}

export const cobbDouglas: ValueKind = {
  parameters: {},
  create: (weights) => new CobbDouglas(new Float64Array(weights)),
};
