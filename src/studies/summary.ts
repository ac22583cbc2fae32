import type { Comparison, LeftOut, MethodSummary, Statistics, Summary } from "../api/studies.js";
import { VERSION } from "../package-files.js";
import { describe } from "../statistics/describe.js";
import { holm } from "../statistics/holm.js";
import { signedRankTest } from "../statistics/wilcoxon.js";
import { notesOn } from "./notes.js";
import { byMethod, INDICATORS, type Indicator, pairedDifferences, type Results, type Run } from "./results.js";

export function summarise(results: Results): Summary {
  const { name, definition, instanceCount, optimumSource, instances } = results.study;
  const groups = [...byMethod(results.runs)];
  const methods = groups.map(([method, runs]) => summariseMethod(method, runs));
  const indicators = INDICATORS.filter((indicator) => methods.some((method) => method[indicator]));
  const comparisons = indicators.flatMap((indicator) => compareAll(groups, indicator));
  const leftOut = groups.flatMap(([method, runs]) => leftOutOf(method, runs, instanceCount));
  const finished = results.runs.filter(({ status }) => status === "finished");
  return {
    name,
    version: VERSION,
    definition,
    instanceCount,
    optimumSource,
    complete: groups.length > 0 && leftOut.every(({ reason }) => reason === "failed"),
    methods,
    comparisons,
    grid: definition.instances.grid
      ? finished.map(({ method, instance, indicators: { accuracy, iterationsToTarget } }) => {
          return { method, instance, weights: instances[instance - 1].weights, accuracy, iterationsToTarget };
        })
      : undefined,
    leftOut,
    notes: notesOn(results, comparisons, leftOut),
  };
}

function summariseMethod(name: string, runs: Run[]): MethodSummary {
  const finished = runs.filter(({ status }) => status === "finished");
  const statistics = (indicator: Indicator): Statistics =>
    describe(finished.flatMap(({ indicators }) => indicators[indicator] ?? []));
  const iterationsToTarget = statistics("iterationsToTarget");
  const evaluations = statistics("evaluations");
  return {
    name,
    runs: finished.length,
    failures: finished.length - iterationsToTarget.count,
    failedRuns: runs.filter(({ status }) => status === "failed").length,
    accuracy: statistics("accuracy"),
    iterationsToTarget,
    volume: statistics("volume"),
    poolSize: statistics("poolSize"),
    evaluations: evaluations.count > 0 ? evaluations : undefined,
  };
}

/** Every pair of methods on one indicator. These are the family that Holm's method adjusts across. */
function compareAll(groups: [string, Run[]][], indicator: Indicator): Comparison[] {
  const comparisons = groups.flatMap(([first, firstRuns], index) =>
    groups.slice(index + 1).map(([second, secondRuns]): Comparison => {
      const differences = pairedDifferences(firstRuns, secondRuns, indicator);
      const { count, mean, sd, median } = describe(differences);
      const spread = { meanDifference: mean, sdDifference: sd, medianDifference: median };
      return {
        methods: [first, second],
        indicator,
        pairs: count,
        ...spread,
        ...(count > 0 && signedRankTest(differences)),
      };
    }),
  );
  const tested = comparisons.filter(({ pValue }) => pValue !== undefined);
  holm(tested.map(({ pValue = 1 }) => pValue)).forEach((adjusted, index) => {
    tested[index].adjustedPValue = adjusted;
  });
  return comparisons;
}

function leftOutOf(method: string, runs: Run[], instanceCount: number): LeftOut[] {
  const statuses = new Map(runs.map(({ instance, status }) => [instance, status]));
  const all = Array.from({ length: instanceCount }, (_, index) => index + 1);
  return ["failed", "active", "missing"]
    .map((reason) => ({
      method,
      reason,
      instances: all.filter((instance) => (statuses.get(instance) ?? "missing") === reason),
    }))
    .filter(({ instances }) => instances.length > 0);
}
