import type { Definition } from "../../api/studies.js";
import type { SuiteFindings } from "../../api/suite-summary.js";
import type { Suite } from "../../api/suites.js";
import { inForce } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { clippedValue } from "../../indicators/track.js";
import { highest } from "../../run/rows.js";
import type { Sample } from "../../statistics/paired.js";
import { orderOf, unitOf } from "../study/comparisons.js";
import { byMethod, isFinished, type Results, sampleOf } from "../study/results.js";
import { analyseStudy, type StudyAnalysis } from "../study/summary.js";
import type { TitledStudy } from "./titles.js";

/** What a suite needs of one study. It is small, so that only one study at a time is held whole. */
export interface ScoredStudy extends TitledStudy, StudyAnalysis {
  definition: Definition;
  /** By method: its mean on the instances that all have, as a share of the indicator's unit. Higher is better. */
  scores: Map<string, number>;
  /** By method: the same for each instance, from 0. */
  samples: Map<string, Sample>;
  /** By method and instance: a finished run's relative value in each iteration within the horizon. */
  relativeValues: Map<string, Map<number, number[]>>;
  /** By instance, where the optimum is merely the best value found. */
  bestFound?: Map<number, number | undefined>;
}

/** Everything that is reported about a suite. */
export interface SuiteResults {
  suite: Suite;
  indicator: FigureName;
  given: SuiteFindings["given"];
  methods: string[];
  baselines: string[];
  studies: ScoredStudy[];
}

export function scoreStudy(results: Results, study: TitledStudy, indicator: FigureName): ScoredStudy {
  const { definition, optimumSource } = results.study;
  const { figures, notes } = analyseStudy(results, indicator);
  const { horizon } = inForce(figures);
  const finished = results.runs.filter(isFinished);
  const groups = [...byMethod(finished)];
  const scale = FIGURES[indicator].better / (unitOf(indicator, results.runs) || 1);
  const bestFound = new Map<number, number | undefined>();
  for (const { instance, steps } of optimumSource === "best-found" ? finished : [])
    bestFound.set(instance, highest([bestFound.get(instance) ?? [], ...steps.map(({ value }) => value ?? [])].flat()));
  return {
    ...study,
    definition,
    figures: { ...figures, grid: undefined },
    notes,
    scores: new Map(orderOf(groups, indicator)?.methods.map(({ name, mean }) => [name, scale * mean])),
    samples: new Map(
      groups.map(([method, runs]) => [method, sampleOf(runs, indicator).map((figure) => figure && scale * figure)]),
    ),
    relativeValues: new Map(
      groups.map(([method, runs]) => [
        method,
        new Map(runs.map(({ instance, steps }) => [instance, steps.slice(0, horizon).map(clippedValue)])),
      ]),
    ),
    bestFound: optimumSource === "best-found" ? bestFound : undefined,
  };
}
