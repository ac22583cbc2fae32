import { sum } from "../../adm/values/formula.js";
import type { RankedPair, Ranking } from "../../api/suite-summary.js";
import { friedmanTest } from "../../statistics/friedman.js";
import { adjusted, pairedDifferences, pairedTest, SIGNIFICANCE, shownSign } from "../../statistics/paired.js";
import { pooledMean } from "../../statistics/pooled.js";
import { blocksOf, personOf, strataOf } from "./blocks.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

/** The methods that have a figure under one decision maker, and the blocks in which all of them have one. */
export function rankable(
  studies: ScoredStudy[],
  results: SuiteResults,
): { methods: string[]; blocks: ScoredStudy[][] } {
  const methods = results.methods.filter((method) => studies.some(({ scores }) => scores.has(method)));
  const whole = studies.filter(({ scores }) => scores.size > 0 && methods.every((method) => scores.has(method)));
  return { methods, blocks: blocksOf(whole, results) };
}

export function rankingOf(decisionMaker: string, studies: ScoredStudy[], results: SuiteResults): Ranking {
  const { methods, blocks } = rankable(studies, results);
  const scores = blocks.map((block) =>
    methods.map((method) => sum(block.map((study) => study.scores.get(method) ?? 0)) / block.length),
  );
  const ranked = new Set(blocks.flat());
  return {
    decisionMaker,
    ...rank(methods, scores),
    leftOut: studies.filter((study) => !ranked.has(study)).map(({ name }) => name),
  };
}

/**
 * The test across problems takes them to be independent, but they share their instances, so one lucky instance can win
 * them all. These are the leads that resampling the instances does not confirm; each method's nearest lead is tried.
 */
export function doubtfulLeads({ methods, pairs }: Ranking, studies: ScoredStudy[], results: SuiteResults): string[][] {
  const { blocks } = rankable(studies, results);
  return methods.flatMap(({ name }) => {
    const loser = pairs.find(({ ahead }) => ahead === name)?.methods.find((other) => other !== name);
    if (loser === undefined) return [];
    const strata = strataOf(blocks, (study) => {
      const [own = [], other = []] = [name, loser].map((method) => study.samples.get(method));
      return new Map(
        own.flatMap((figure, index) =>
          pairedDifferences([figure], [other[index]]).map((lead) => [personOf(study, index + 1), lead] as const),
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
  const pairs = adjusted(tests).map((test): RankedPair => {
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
