import { modelOf } from "../../adm/models/kinds.js";
import type { Definition } from "../../api/studies.js";
import type { Comparison, MethodOrder } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { describe } from "../../statistics/describe.js";
import { adjusted, pairedDifferences, pairedTest } from "../../statistics/paired.js";
import { type MeasuredRun, sampleOf } from "./results.js";

/** A method's name and its runs. */
export type MethodRuns = [method: string, runs: MeasuredRun[]];

/** The size of what a figure is computed from, which sets how small a difference is noise. */
export function unitOf(figure: FigureName, runs: MeasuredRun[]): number {
  return figure === "volume" ? (runs[0]?.wholeVolume ?? 0) : figure === "evaluations" ? 0 : 1;
}

/** Every pair of methods on one indicator. These are the family that Holm's method adjusts across. */
export function compareAll(groups: MethodRuns[], indicator: FigureName): Comparison[] {
  const samples = groups.map(([, runs]) => sampleOf(runs, indicator));
  const unit = unitOf(indicator, groups[0]?.[1] ?? []);
  const pairs = groups.flatMap((_, first) => groups.slice(first + 1).map((_, gap) => [first, first + 1 + gap]));
  return adjusted(
    pairs.map(([first, second]) => ({
      methods: [groups[first][0], groups[second][0]],
      indicator,
      ...pairedTest(pairedDifferences(samples[first], samples[second], unit), unit),
    })),
  );
}

/**
 * The indicators that a verdict rests on, the main one first. A model that does not follow its value function is
 * judged by how close the rows came to its aspirations; the R-metric leads there, since PHI also rewards mere spread.
 */
export function verdictIndicators({ decisionMaker }: Pick<Definition, "decisionMaker">): FigureName[] {
  return modelOf(decisionMaker).ignoresValue ? ["rHv", "rIgd", "phi"] : ["accuracy", "anytimeAccuracy"];
}

/** Means over different instances would let a method rise by failing on the hard ones, so only the shared ones count. */
export function orderOf(groups: MethodRuns[], indicator: FigureName): MethodOrder | undefined {
  const samples = groups
    .map(([name, runs]) => ({ name, sample: sampleOf(runs, indicator) }))
    .filter(({ sample }) => sample.some((figure) => figure !== undefined));
  if (samples.length === 0) return undefined;
  const shared = [...samples[0].sample.keys()].filter((index) =>
    samples.every(({ sample }) => sample[index] !== undefined),
  );
  const places = samples.map(({ name, sample }) => ({
    name,
    mean: describe(shared.map((index) => sample[index] ?? 0)).mean ?? 0,
  }));
  const merit = (mean: number): number => FIGURES[indicator].better * mean;
  const methods = places.sort((a, b) => pairedDifferences([merit(b.mean)], [merit(a.mean)])[0]);
  return { indicator, instances: shared.length, methods: shared.length > 0 ? methods : [] };
}
