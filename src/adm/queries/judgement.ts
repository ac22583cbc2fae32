import type { Random } from "../random.js";

/** How scores stand for values, and how close two are when they are equal. */
export interface ScoreScale {
  logarithmic: boolean;
  tie: number;
}

interface Fallibility {
  /** ln s, for errors of scale s; absent if there are none. */
  logScale?: number;
  /** Values closer than this share of the better one tie. */
  indifference?: number;
}

/**
 * The ranks that a person gives to points with these scores: 1 is best, and equals share the best rank among them.
 * Each value gets a Gumbel error of its own, which gives the logistic choices of qEUBO (Astudillo and others 2023).
 */
export function rankWithErrors(
  scores: readonly number[],
  { logarithmic, tie }: ScoreScale,
  { logScale = -Infinity, indifference = 0 }: Fallibility,
  random: Random,
): number[] {
  const errors = scores.map(() => (logScale === -Infinity ? 0 : gumbel(random)));

  /** How far point a seems to lead b, and what it seems to be worth, in a unit in which neither underflows. */
  const compare = (a: number, b: number, tolerance: number): { lead: number; apparentValue: number } => {
    const unit = logarithmic ? Math.max(scores[a], scores[b], logScale) : 0;
    const value = (point: number): number => (logarithmic ? Math.exp(scores[point] - unit) : scores[point]);
    const scale = Math.exp(logScale - unit);
    const gap = Math.abs(scores[a] - scores[b]) <= tolerance ? 0 : value(a) - value(b);
    return { lead: gap + scale * (errors[a] - errors[b]), apparentValue: value(a) + scale * errors[a] };
  };

  const order = [...scores.keys()].sort((a, b) => compare(b, a, 0).lead);
  const ranks = scores.map(() => 1);
  let leader = 0;
  order.forEach((point, place) => {
    const { lead, apparentValue } = compare(order[leader], point, tie);
    if (lead > 0 && lead >= indifference * Math.abs(apparentValue)) leader = place;
    ranks[point] = leader + 1;
  });
  return ranks;
}

/** Ranks with no ties, every order being equally likely. */
export function randomRanks(count: number, random: Random): number[] {
  const keys = Array.from({ length: count }, random);
  return rankWithErrors(keys, { logarithmic: false, tie: 0 }, {}, random);
}

/** Whether `ranks` put some point ahead of one that `trueRanks` put ahead of it. A tie is not a mistake. */
export function isMisordered(ranks: readonly number[], trueRanks: readonly number[]): boolean {
  const order = [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b] || trueRanks[a] - trueRanks[b]);
  return order.some((point, place) => place > 0 && trueRanks[point] < trueRanks[order[place - 1]]);
}

function gumbel(random: Random): number {
  return -Math.log(-Math.log(Math.max(random(), Number.MIN_VALUE)));
}
