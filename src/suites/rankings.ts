import { sum } from "../adm/values/formula.js";
import type { Pair, Ranking } from "../api/suite-summary.js";
import { friedmanTest } from "../statistics/friedman.js";
import { adjusted, pairedDifferences, pairedTest, SIGNIFICANCE, shownSign } from "../statistics/paired.js";
import { pooledMean } from "../statistics/pooled.js";
import { blocksOf, strataOf, subjectOf } from "./blocks.js";
import type { Entry, SuiteResults } from "./results.js";

/** The methods that have a figure under one decision maker, and the blocks in which all of them have one. */
export function rankable(entries: Entry[], results: SuiteResults): { methods: string[]; blocks: Entry[][] } {
  const methods = results.methods.filter((method) => entries.some(({ scores }) => scores.has(method)));
  const whole = entries.filter(({ scores }) => scores.size > 0 && methods.every((method) => scores.has(method)));
  return { methods, blocks: blocksOf(whole, results) };
}

export function rankingOf(decisionMaker: string, entries: Entry[], results: SuiteResults): Ranking {
  const { methods, blocks } = rankable(entries, results);
  const scores = blocks.map((block) =>
    methods.map((method) => sum(block.map((entry) => entry.scores.get(method) ?? 0)) / block.length),
  );
  const ranked = new Set(blocks.flat());
  return {
    decisionMaker,
    ...rank(methods, scores),
    leftOut: entries.filter((entry) => !ranked.has(entry)).map(({ study }) => study.name),
  };
}

/**
 * The test across problems takes them to be independent, but they share their instances, so one lucky instance can win
 * them all. These are the leads that resampling the instances does not confirm; each method's nearest lead is tried.
 */
export function doubtfulLeads({ methods, pairs }: Ranking, entries: Entry[], results: SuiteResults): string[][] {
  const { blocks } = rankable(entries, results);
  return methods.flatMap(({ name }) => {
    const loser = pairs.find(({ ahead }) => ahead === name)?.methods.find((other) => other !== name);
    if (loser === undefined) return [];
    const strata = strataOf(blocks, (entry) => {
      const [own = [], other = []] = [name, loser].map((method) => entry.samples.get(method));
      return new Map(
        own.flatMap((figure, index) =>
          pairedDifferences([figure], [other[index]]).map((lead) => [subjectOf(entry, index + 1), lead] as const),
        ),
      );
    });
    const { mean, pValue = 1 } = pooledMean(strata.filter(({ differences }) => differences.size > 1));
    return mean > 0 && pValue < SIGNIFICANCE ? [] : [[name, loser]];
  });
}

/** A row of `scores` is one problem, with a figure for each of `names`. Higher is better. */
export function rank(names: string[], scores: number[][]): Omit<Ranking, "decisionMaker" | "leftOut"> {
  const { meanRanks, statistic, pValue } = friedmanTest(scores);
  const order = [...meanRanks.keys()].sort((a, b) => meanRanks[a] - meanRanks[b]);
  const column = (index: number): number[] => scores.map((row) => row[index]);
  const tests = order.flatMap((first, place) =>
    order.slice(place + 1).map((second) => ({
      methods: [names[first], names[second]],
      ...pairedTest(pairedDifferences(column(first), column(second))),
    })),
  );
  const pairs = adjusted(tests).map((test): Pair => {
    const { methods, pValue = 1, adjustedPValue = 1, leastPValue = 1 } = test;
    const side = shownSign(test);
    return { methods, pValue, adjustedPValue, leastPValue, ahead: side === 0 ? undefined : methods[side > 0 ? 0 : 1] };
  });
  return {
    problemCount: scores.length,
    methods: order.map((index) => ({ name: names[index], meanRank: meanRanks[index] })),
    statistic,
    pValue,
    pairs,
  };
}
