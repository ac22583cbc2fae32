import type { RankedPair, Ranking } from "../../api/suite-summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { allPairs, ascendingOrder, average, sum } from "../../lists.js";
import { friedmanTest } from "../../statistics/friedman.js";
import { holm } from "../../statistics/holm.js";
import { clippedInterval, differenceRange, type Interval } from "../../statistics/interval.js";
import {
  differencesBySubject,
  pairedDifferences,
  pairedTest,
  SIGNIFICANCE,
  significantSign,
  withAdjustedPValues,
} from "../../statistics/paired.js";
import { type Block, rankable } from "./blocks.js";
import { personModelOf, progressOver } from "./groups.js";
import { meanOverPeople, sharesPeople } from "./people.js";
import { type ScoredStudy, type SuiteResults, scaledMeanIn, USUAL_INDICATORS } from "./results.js";

/** The order of the methods in one group of studies, with the tests of every pair. */
export function rankingOf(studies: ScoredStudy[], results: SuiteResults): Ranking {
  const { indicator } = results;
  const { methods, blocks } = rankable(studies, indicator);
  const scores = scoresIn(blocks, methods, indicator);
  const { meanRanks, statistic, pValue } = friedmanTest(scores);
  const order = ascendingOrder(meanRanks);
  const names = order.map((index) => methods[index]);
  const columns = order.map((index) => scores.map((row) => row[index]));
  const ranks = order.map((index) => meanRanks[index]);
  const others = USUAL_INDICATORS.filter((other) => other !== indicator);
  const runs = sum(studies.map(({ instanceCount }) => instanceCount));
  const inBlocks = new Set(blocks.flat());
  return {
    ...personModelOf(studies[0]),
    problemCount: blocks.length,
    sharesPeople: sharesPeople(blocks),
    methods: names.map((name, index) => ({ name, meanRank: ranks[index], ...methodMean(blocks, name) })),
    statistic,
    pValue,
    pairs: testPairs(blocks, names, columns, indicator),
    otherOrders: others.flatMap((other) => otherOrder(studies, names, ranks, other)),
    setApart: progressOver(studies, results.methods)
      .filter(({ method }) => !studies[0].ranked.includes(method))
      .map(({ method, finished }) => {
        const { mean, interval } = pooledDifference(blocks, [method, names[0]]) ?? {};
        return { name: method, finished, runs, meanDifference: mean, interval };
      }),
    leftOut: studies.filter((study) => !inBlocks.has(study)).map(({ name }) => name),
  };
}

/** A row for each block, with each method's mean. Higher is better. */
function scoresIn(blocks: Block[], methods: string[], indicator: FigureName): number[][] {
  const scoreIn = (study: ScoredStudy, method: string): number =>
    FIGURES[indicator].better * (scaledMeanIn(study, method, indicator) ?? 0);
  return blocks.map((block) => methods.map((method) => average(block.map((study) => scoreIn(study, method)))));
}

function rangeIn(blocks: Block[]): Interval {
  const ranges = blocks.flat().map(({ range }) => range);
  return { low: Math.min(...ranges.map(({ low }) => low)), high: Math.max(...ranges.map(({ high }) => high)) };
}

function methodMean(blocks: Block[], method: string): { mean: number; interval?: Interval } {
  const { mean = 0, interval } = meanOverPeople(blocks, ({ samples }) => samples.get(method) ?? [], "student") ?? {};
  return { mean, interval: clippedInterval(rangeIn(blocks), mean, interval) };
}

/** The first method's mean less the second's. */
function pooledDifference(blocks: Block[], [first, second]: string[]): ReturnType<typeof meanOverPeople> {
  const difference = meanOverPeople(blocks, ({ samples }) =>
    differencesBySubject(samples.get(first) ?? [], samples.get(second) ?? []),
  );
  const range = differenceRange(rangeIn(blocks));
  return difference && { ...difference, interval: clippedInterval(range, difference.mean, difference.interval) };
}

/**
 * A lead needs two tests. The one across problems takes them to be independent, but where they share their people, a few
 * who suit one method win them all. So resampling the people must show the same lead.
 */
function testPairs(blocks: Block[], names: string[], columns: number[][], indicator: FigureName): RankedPair[] {
  const indices = allPairs([...names.keys()]);
  const pairs = allPairs(names);
  const { better } = FIGURES[indicator];
  const tests = withAdjustedPValues(
    indices.map(([first, second]) =>
      pairedTest(
        blocks.length > 1
          ? pairedDifferences(columns[first], columns[second])
          : differencesInBlock(blocks[0], names[first], names[second]).map((difference) => better * difference),
      ),
    ),
  );
  const differences = pairs.map((pair) => pooledDifference(blocks, pair));
  // A bootstrap cannot give the small p that Holm's method asks of a large family, so Student's is the one adjusted.
  const adjustedForPeople = holm(differences.map((difference) => difference?.studentPValue ?? 1));
  return tests.map((test, at) => {
    const methods = pairs[at];
    const { pValue = 1, adjustedPValue = 1, leastPValue = 1 } = test;
    const { mean = 0, interval, pValue: resampled = 1 } = differences[at] ?? {};
    const peoplePValue = Math.max(resampled, adjustedForPeople[at]);
    const side = significantSign(test);
    const winner = side === 0 ? undefined : methods[side > 0 ? 0 : 1];
    const isConfirmed = blocks.length === 1 || (peoplePValue < SIGNIFICANCE && side * better * mean > 0);
    const isBeyondFront = blocks.flat().some(({ beyondFront }) => beyondFront.has(winner ?? ""));
    const withheld = isBeyondFront ? "unattainable-rows" : winner && !isConfirmed ? "lead-unconfirmed" : undefined;
    const figures = { pValue, adjustedPValue, leastPValue, peoplePValue, meanDifference: mean, interval };
    return { methods, ...figures, ahead: withheld ? undefined : winner, withheld };
  });
}

/** With a single problem the people are all the evidence there is, as in a study. Each has a mean over its studies. */
function differencesInBlock(block: Block, first: string, second: string): number[] {
  const samples = block.map(({ samples }) => differencesBySubject(samples.get(first) ?? [], samples.get(second) ?? []));
  return Array.from({ length: Math.max(...samples.map(({ length }) => length)) }, (_, person) =>
    samples.flatMap((sample) => sample[person] ?? []),
  ).flatMap((differences) => (differences.length > 0 ? average(differences) : []));
}

/** The order by another indicator, where that reverses some pair. `ranks` are the mean ranks of `names`. */
function otherOrder(
  studies: ScoredStudy[],
  names: string[],
  ranks: number[],
  indicator: FigureName,
): Ranking["otherOrders"] {
  const { blocks } = rankable(studies, indicator);
  const { meanRanks } = friedmanTest(scoresIn(blocks, names, indicator));
  const isReversed = meanRanks.some((rank, a) => meanRanks.some((other, b) => ranks[a] < ranks[b] && rank > other));
  return isReversed ? [{ indicator, methods: ascendingOrder(meanRanks).map((index) => names[index]) }] : [];
}
