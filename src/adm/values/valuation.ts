import { descendingOrder } from "../../lists.js";
import type { Pool } from "../pool.js";
import { ROUNDING, type Space, type Vector } from "../space.js";
import type { Formula } from "./formula.js";

/** A formula applied to minimised points of a space. Points are ranked by their scores and reported by their values. */
export class Valuation {
  /** Scores closer than this are equal: the order of a sum, or a change of units, must not decide a tie. */
  readonly tie: number;
  private readonly terms: Float64Array;
  /** The goodness that each of `terms` is for. A search moves few objectives at a time, so most terms still hold. */
  private readonly termsAt: Float64Array;

  constructor(
    readonly space: Space,
    private readonly formula: Formula,
  ) {
    // With no tolerance the rule is the paper's own, and only the last digits of a sum are forgiven.
    this.tie = formula.magnitude * Math.min(ROUNDING, Math.max(space.tolerance, 2 * Number.EPSILON));
    this.terms = new Float64Array(space.k);
    this.termsAt = new Float64Array(space.k).fill(Number.NaN);
  }

  term(axis: number, coordinate: number): number {
    return this.formula.term(axis, this.goodness(axis, coordinate));
  }

  total(terms: Float64Array): number {
    return this.formula.total(terms);
  }

  score(point: Vector, offset = 0): number {
    for (let axis = 0; axis < this.terms.length; axis++) this.setTerm(axis, this.goodness(axis, point[offset + axis]));
    return this.total(this.terms);
  }

  /** The score of a point that is given with the ideal at 0 and the nadir at 1. */
  scoreOfScaled(point: Vector, offset = 0): number {
    for (let axis = 0; axis < this.terms.length; axis++) this.setTerm(axis, 1 - point[offset + axis]);
    return this.total(this.terms);
  }

  /** Fills `losses` with what a scaled point's score would lose if each objective alone were `step` worse. */
  lossesOfScaled(point: Vector, step: number, losses: Float64Array): void {
    const { terms, formula } = this;
    const score = this.scoreOfScaled(point);
    for (let axis = 0; axis < terms.length; axis++) {
      const own = terms[axis];
      terms[axis] = formula.term(axis, 1 - point[axis] - step);
      losses[axis] = score - formula.total(terms);
      terms[axis] = own;
    }
  }

  /** A coordinate beyond which a point with this `score` and these `terms` scores less than `bar`. */
  limit(axis: number, coordinate: number, score: number, bar: number, terms: Float64Array): number {
    const safeBar = bar - ROUNDING * this.formula.magnitude;
    const lowest = this.formula.lowest(axis, this.goodness(axis, coordinate), score, safeBar, terms);
    return this.space.nadir[axis] - (lowest - ROUNDING) * this.space.range[axis];
  }

  value(score: number): number {
    return this.formula.logarithmic ? Math.exp(score) : score;
  }

  scoreOfValue(value: number): number {
    return this.formula.logarithmic ? Math.log(value) : value;
  }

  /** Value ÷ optimum, right even where both underflow. Undefined where the optimum is unknown or not positive. */
  relative(score: number, optimumScore: number | undefined): number | undefined {
    if (optimumScore === undefined) return undefined;
    if (this.formula.logarithmic) return Math.exp(score - optimumScore);
    return optimumScore > 0 ? score / optimumScore : undefined;
  }

  /** The member of highest value from `first` on, the earliest among equals; undefined if there is none. */
  favourite(pool: Pool, first = 0): number | undefined {
    let favourite: number | undefined;
    let highest = -Infinity;
    for (let member = first; member < pool.size; member++) {
      const score = this.score(pool.records, pool.sentOffset(member));
      if (favourite !== undefined && score <= highest + this.tie) continue;
      favourite = member;
      highest = score;
    }
    return favourite;
  }

  /** The rank of each score: 1 is best, and equals share the best rank among them. */
  ranks(scores: readonly number[]): number[] {
    const order = descendingOrder(scores);
    const ranks = scores.map(() => 1);
    let leader = 0;
    order.forEach((index, place) => {
      if (scores[index] < scores[order[leader]] - this.tie) leader = place;
      ranks[index] = leader + 1;
    });
    return ranks;
  }

  private setTerm(axis: number, goodness: number): void {
    if (goodness === this.termsAt[axis]) return;
    this.termsAt[axis] = goodness;
    this.terms[axis] = this.formula.term(axis, goodness);
  }

  private goodness(axis: number, coordinate: number): number {
    return (this.space.nadir[axis] - coordinate) / this.space.range[axis];
  }
}
