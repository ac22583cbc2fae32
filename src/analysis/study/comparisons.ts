import { modelOf } from "../../adm/models/kinds.js";
import type { Comparison, Findings, MethodOrder } from "../../api/summary.js";
import { FIGURES, type FigureName, indicatorOf } from "../../indicators/table.js";
import { allPairs, groupedBy } from "../../lists.js";
import { describe } from "../../statistics/describe.js";
import { clippedInterval, differenceRange, type Interval, meanInterval } from "../../statistics/interval.js";
import type { Sample } from "../../statistics/paired.js";
import {
  differenceBeyondNoise,
  pairedDifferences,
  pairedTest,
  significantSign,
  withAdjustedPValues,
} from "../../statistics/paired.js";
import type { StudyFigures } from "./results.js";
import { byMethod, type MeasuredRun, methodsBeyondFront, type Results, sampleOf } from "./results.js";

/** The size of what a figure is computed from, which sets how small a difference is noise. */
export function unitOf(figure: FigureName, runs: MeasuredRun[]): number {
  return figure === "volume" ? (runs[0]?.wholeVolume ?? 0) : figure === "evaluations" ? 0 : 1;
}

/** What a figure can be in a study. */
export function rangeOf(figure: FigureName, { study, runs }: Results): Interval {
  const { ideal, stop } = study.definition;
  const { least = 0, most } = FIGURES[figure];
  const high = most?.({ k: ideal.length, iterations: stop.maxIterations, volume: runs[0]?.wholeVolume });
  return { low: least, high: high ?? Infinity };
}

/**
 * Every pair of methods on one indicator. Holm's method adjusts across the pairs of ranked methods. The pairs of a method
 * that is set apart are a family of their own, so that it changes no other's p.
 */
export function compareMethods(results: Results, indicator: FigureName): Comparison[] {
  const { comparedRuns, ranked } = results;
  const unit = unitOf(indicator, comparedRuns);
  const range = differenceRange(rangeOf(indicator, results));
  const tests = allPairs(samplesOf(results, indicator)).map(([first, second]) => {
    const test = pairedTest(pairedDifferences(first.sample, second.sample, unit), unit);
    const interval = clippedInterval(range, test.meanDifference ?? 0, test.interval);
    return { methods: [first.name, second.name], indicator, ...test, interval };
  });
  const beyondFront = methodsBeyondFront(results.runs);
  const families = groupedBy(tests, ({ methods }) => familyKey(methods, (name) => !ranked.includes(name)));
  const byPair = new Map([...families.values()].flatMap(withAdjustedPValues).map((test) => [test.methods, test]));
  return tests
    .flatMap(({ methods }) => byPair.get(methods) ?? [])
    .map((test) => {
      const winner = winnerOf(test);
      const isNamed = winner && !beyondFront.has(winner) && test.methods.some((name) => ranked.includes(name));
      return { ...test, ahead: isNamed ? winner : undefined };
    });
}

function familyKey(methods: string[], isApart: (name: string) => boolean): string {
  return JSON.stringify(methods.filter(isApart));
}

/** The tests that Holm's method adjusts together with one comparison. */
export function familyOf({ indicator, methods }: Comparison, { comparisons, setApart }: StudyFigures): Comparison[] {
  const keyOf = (pair: string[]): string => familyKey(pair, (name) => setApart.includes(name));
  return comparisons.filter((other) => other.indicator === indicator && keyOf(other.methods) === keyOf(methods));
}

function samplesOf({ comparedRuns }: Results, indicator: FigureName): { name: string; sample: Sample }[] {
  return [...byMethod(comparedRuns)].map(([name, runs]) => ({ name, sample: sampleOf(runs, indicator) }));
}

/** The tests of one indicator between ranked methods, which Holm's method adjusts together. */
export function rankedComparisons({ comparisons, setApart }: StudyFigures, indicator: string): Comparison[] {
  return comparisons.filter(
    (test) => test.indicator === indicator && !test.methods.some((name) => setApart.includes(name)),
  );
}

/** The method that the test and the mean both favour. Its lead is named only where the comparison has it `ahead`. */
export function winnerOf(comparison: Comparison): string | undefined {
  const side = significantSign(comparison) * indicatorOf(comparison.indicator).better;
  return side === 0 ? undefined : comparison.methods[side > 0 ? 0 : 1];
}

/**
 * The indicators that a verdict rests on, the main one first. A model that does not follow its value function is
 * judged by how close the rows came to its aspirations; the R-metric leads there, since PHI also rewards mere spread.
 */
export function verdictIndicators({ definition, given }: Pick<Findings, "definition" | "given">): FigureName[] {
  const usual = modelOf(definition.decisionMaker).ignoresValue
    ? ["rHv", "rIgd", "phi"]
    : ["accuracy", "anytimeAccuracy"];
  return [...new Set([given?.indicator ?? usual[0], ...usual])] as FigureName[];
}

/** The ranked methods by their means. A method must not rise by lacking the hard instances, so only shared ones count. */
export function orderOf(results: Results, indicator: FigureName): MethodOrder | undefined {
  const samples = samplesOf(results, indicator).filter(
    ({ name, sample }) => results.ranked.includes(name) && sample.some((figure) => figure !== undefined),
  );
  if (samples.length === 0) return undefined;
  const shared = [...samples[0].sample.keys()].filter((index) =>
    samples.every(({ sample }) => sample[index] !== undefined),
  );
  const range = rangeOf(indicator, results);
  const means = samples.map(({ name, sample }) => {
    const described = describe(shared.map((index) => sample[index] ?? 0));
    const { mean = 0 } = described;
    return { name, mean, interval: clippedInterval(range, mean, meanInterval(described)) };
  });
  const merit = (mean: number): number => FIGURES[indicator].better * mean;
  const unit = unitOf(indicator, results.runs);
  const methods = means.sort((a, b) => differenceBeyondNoise(merit(b.mean), merit(a.mean), unit));
  return { indicator, instances: shared.length, methods: shared.length > 0 ? methods : [] };
}
