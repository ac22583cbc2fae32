import type { Definition } from "../../api/studies.js";
import type { SuiteFindings } from "../../api/suite-summary.js";
import type { Suite, SuiteStudy } from "../../api/suites.js";
import { inForce } from "../../api/summary.js";
import { FIGURE_NAMES, type FigureName } from "../../indicators/table.js";
import { clippedValue } from "../../indicators/track.js";
import { highest } from "../../lists.js";
import type { Interval } from "../../statistics/interval.js";
import type { Sample } from "../../statistics/paired.js";
import { rangeOf, unitOf } from "../study/comparisons.js";
import { rankedAmong } from "../study/ranked.js";
import { byMethod, isFinished, methodsBeyondFront, type Results, sampleOf } from "../study/results.js";
import { analyseStudy, type StudyAnalysis } from "../study/summary.js";
import { byPersonModel, progressOver } from "./groups.js";
import type { TitledStudy } from "./titles.js";
import { titlesOf } from "./titles.js";

/** What a suite needs of one study. It is small, so that only one study at a time is held whole. */
export interface ScoredStudy extends TitledStudy, StudyAnalysis {
  definition: Definition;
  ranked: string[];
  /** The methods that sent rows beyond the front. */
  beyondFront: Set<string>;
  /** What the suite's indicator is divided by, so that problems are on one scale: the box's volume, or else 1. */
  unit: number;
  /** By method: the suite's indicator for each instance, from 0, in that unit. */
  samples: Map<string, Sample>;
  /** The range that those figures can have. */
  range: Interval;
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
  studies: ScoredStudy[];
}

/** Scores a suite's studies one after another. `resultsOf` is told which methods are ranked in each. */
export function scoreStudies(
  { suite: { studies }, methods, indicator }: Pick<SuiteResults, "suite" | "methods" | "indicator">,
  resultsOf: (study: SuiteStudy, ranked: string[]) => Results,
): ScoredStudy[] {
  const titles = titlesOf(studies);
  const groups = byPersonModel(studies).map((group) => ({ group, ranked: rankedAmong(progressOver(group, methods)) }));
  return studies.map((study, place) => {
    // A method is complete or set apart in all of a group's studies at once.
    const [{ group, ranked }] = groups.filter((own) => own.group.includes(study));
    return scoreStudy(resultsOf(study, ranked), { ...study, title: titles[place] }, indicator, group.length === 1);
  });
}

/** A study that `isAlone` in its group gives its own verdict, and so is tested on every indicator. */
function scoreStudy(results: Results, study: TitledStudy, indicator: FigureName, isAlone: boolean): ScoredStudy {
  const { ranked, runs } = results;
  const { figures, notes } = analyseStudy(results, indicator, isAlone ? FIGURE_NAMES : [indicator]);
  const { horizon } = inForce(figures);
  const groups = [...byMethod(results.comparedRuns.filter(isFinished))];
  const unit = unitOf(indicator, runs) || 1;
  const { low, high } = rangeOf(indicator, results);
  return {
    ...study,
    definition: figures.definition,
    figures: { ...figures, grid: undefined },
    notes,
    ranked,
    beyondFront: methodsBeyondFront(runs),
    unit,
    samples: new Map(
      groups.map(([method, own]) => [method, sampleOf(own, indicator).map((figure) => figure && figure / unit)]),
    ),
    range: { low: low / unit, high: high / unit },
    relativeValues: new Map(
      groups.map(([method, own]) => [
        method,
        new Map(own.map(({ instance, steps }) => [instance, steps.slice(0, horizon).map(clippedValue)])),
      ]),
    ),
    bestFound: figures.optimumSource === "best-found" ? bestValues(results) : undefined,
  };
}

function bestValues({ runs, ranked }: Results): Map<number, number | undefined> {
  const best = new Map<number, number | undefined>();
  for (const { instance, steps } of runs.filter((run) => isFinished(run) && ranked.includes(run.method)))
    best.set(instance, highest([best.get(instance) ?? [], ...steps.map(({ value }) => value ?? [])].flat()));
  return best;
}

/** A ranked method's mean in a study, on the instances that all those have. */
export function meanIn({ figures }: ScoredStudy, method: string, indicator: string): number | undefined {
  return figures.orders.find((order) => order.indicator === indicator)?.methods.find(({ name }) => name === method)
    ?.mean;
}

export function isBaselineIn({ figures }: ScoredStudy, method: string): boolean {
  return figures.methods.some(({ name, isBaseline }) => name === method && isBaseline);
}

/** The methods whose every run a built-in method played. */
export function baselinesIn({ methods, studies }: SuiteResults): string[] {
  const own = studies.flatMap(({ figures }) => figures.methods.filter(({ isBaseline }) => !isBaseline));
  return methods.filter((method) => !own.some(({ name }) => name === method));
}
