import type { TrialComparison } from "../../api/trial-summary.js";
import { allPairs } from "../../lists.js";
import { contrastOf } from "../../statistics/contrast.js";
import { holm } from "../../statistics/holm.js";
import { clippedInterval, differenceRange } from "../../statistics/interval.js";
import { significantSign } from "../../statistics/paired.js";
import { rankSumTest, type Strata } from "../../statistics/rank-sum.js";
import { figureOf, type Outcome } from "./outcomes.js";
import type { TrialResults } from "./results.js";

/** `leastPValue` is the adjusted p that these numbers of people would give at best. */
export type Comparison = TrialComparison & { leastPValue?: number };

/** What two methods are compared by. `coefficients` make the groups' means into the difference. */
interface Samples extends Pick<TrialComparison, "people" | "leftOut"> {
  groups: Strata;
  coefficients: number[];
  /** The rank test's two sides. The first tends to be higher if the first method has the higher figures. */
  sides: [Strata, Strata];
}

/** Every pair of methods on one outcome, as one family for Holm's adjustment. */
export function compareOn(outcome: Outcome, results: TrialResults): Comparison[] {
  const { methods, design, primary } = results.definition;
  const family = allPairs(methods.map(({ name }) => name)).map((pair) => {
    const { people, leftOut, groups, coefficients, sides } = (design === "within" ? within : between)(
      outcome,
      results,
      pair,
    );
    const heading = { outcome: outcome.id, isPrimary: outcome.id === primary, methods: pair, people, leftOut };
    if (groups.some(({ length }) => length === 0)) return heading as Comparison;
    const { estimate, interval } = contrastOf(groups, coefficients);
    const possible = clippedInterval(differenceRange(outcome.range), estimate, interval);
    return { ...heading, meanDifference: estimate, interval: possible, ...rankSumTest(...sides) };
  });
  // A pair that could not be tested still belongs to the family.
  const [adjusted, least] = (["pValue", "leastPValue"] as const).map((field) =>
    holm(family.map((pair) => pair[field] ?? 1)),
  );
  return family.map((pair, index) => {
    if (pair.pValue === undefined) return pair;
    const tested = { ...pair, adjustedPValue: adjusted[index], leastPValue: least[index] };
    const sign = significantSign({ ...tested, pairs: pair.people }) * (outcome.lowerIsBetter ? -1 : 1);
    return { ...tested, ahead: pair.isPrimary && sign !== 0 ? pair.methods[sign > 0 ? 0 : 1] : undefined };
  });
}

/**
 * The analysis of a crossover trial (Koch 1972). Each person's earlier figure less their later one holds the effect of the
 * positions. If the methods are equal, that is the same whichever came first, so the test compares those two groups of
 * people, and their sizes do not matter. With more methods each group has several orders. Weighted equally, they put each
 * method in each position equally often.
 */
function within(outcome: Outcome, { people, orders }: TrialResults, pair: string[]): Samples {
  const groups = orders.map((): number[] => []);
  const leftOut = [0, 0];
  for (const person of people) {
    const [first, second] = pair.map((method) => figureOf(outcome, person, method));
    if (first !== undefined && second !== undefined) groups[person.order].push(withoutRounding(first - second));
    else if ((first ?? second) !== undefined) leftOut[first === undefined ? 1 : 0]++;
  }
  const isFirstEarlier = orders.map((order) => order.indexOf(pair[0]) < order.indexOf(pair[1]));
  return {
    people: groups.flat().length,
    leftOut,
    groups,
    coefficients: groups.map(() => 1 / groups.length),
    sides: [
      groups.filter((_, order) => isFirstEarlier[order]),
      groups.filter((_, order) => !isFirstEarlier[order]).map((group) => group.map((difference) => -difference)),
    ],
  };
}

function between(outcome: Outcome, { people }: TrialResults, pair: string[]): Samples {
  const [first, second] = pair.map((method) =>
    people.flatMap((person) => figureOf(outcome, person, method) ?? []).map(withoutRounding),
  );
  return {
    people: first.length + second.length,
    leftOut: [0, 0],
    groups: [first, second],
    coefficients: [1, -1],
    sides: [[first], [second]],
  };
}

/** Figures that differ only by rounding must tie. */
function withoutRounding(figure: number): number {
  return Number(figure.toFixed(10));
}
