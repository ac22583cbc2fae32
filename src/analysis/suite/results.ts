import type { Definition } from "../../api/studies.js";
import type { SuiteFindings } from "../../api/suite-summary.js";
import type { Suite, SuiteStudy } from "../../api/suites.js";
import { inForce, knowsFront, type MethodOrder, type MethodSummary } from "../../api/summary.js";
import { FIGURE_NAMES, type FigureName } from "../../indicators/table.js";
import { chosenSoFar, clippedValue, type Track } from "../../indicators/track.js";
import type { Interval } from "../../statistics/interval.js";
import type { Sample } from "../../statistics/paired.js";
import { orderOf, rangeOf, unitOf } from "../study/comparisons.js";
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
  /** By the suite's indicator and by the usual ones. */
  orders: Map<FigureName, MethodOrder | undefined>;
  /** By method and instance: a finished run's relative value in each iteration within the horizon. */
  relativeValues: Map<string, Map<number, number[]>>;
  /** The same of the person's choice, where that is the suite's indicator. */
  chosenValues?: ScoredStudy["relativeValues"];
  /** The value of each instance's optimum, from 0, where that depends on the runs. */
  bestFound?: (number | undefined)[];
}

/** The defaults of a study's verdict and of a suite's. A ranking says where they would order the methods otherwise. */
export const USUAL_INDICATORS: FigureName[] = ["accuracy", "anytimeAccuracy"];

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
  return studies.map((study, index) => {
    // A method is complete or set apart in all of a group's studies at once.
    const [{ group, ranked }] = groups.filter(({ group }) => group.includes(study));
    return scoreStudy(resultsOf(study, ranked), { ...study, title: titles[index] }, indicator, group.length === 1);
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
  const byRun = (valuesOf: (run: Track) => number[]): ScoredStudy["relativeValues"] =>
    new Map(
      groups.map(([method, finished]) => [
        method,
        new Map(finished.map((run) => [run.instance, valuesOf(run).slice(0, horizon)])),
      ]),
    );
  return {
    ...study,
    definition: figures.definition,
    figures: { ...figures, grid: undefined },
    notes,
    ranked,
    beyondFront: methodsBeyondFront(runs),
    unit,
    samples: new Map(
      groups.map(([method, finished]) => [
        method,
        sampleOf(finished, indicator).map((figure) => figure && figure / unit),
      ]),
    ),
    range: { low: low / unit, high: high / unit },
    orders: new Map([...new Set([indicator, ...USUAL_INDICATORS])].map((name) => [name, orderOf(results, name)])),
    relativeValues: byRun(({ steps }) => steps.map(clippedValue)),
    chosenValues: indicator === "chosenAccuracy" ? byRun(chosenSoFar) : undefined,
    bestFound: results.bestFound,
  };
}

/** A ranked method's mean in a study, on the instances that all those have. */
export function meanIn({ orders }: ScoredStudy, method: string, indicator: FigureName): number | undefined {
  return orders.get(indicator)?.methods.find(({ name }) => name === method)?.mean;
}

/** The same on a scale that all problems share: a volume is a share of its box. */
export function scaledMeanIn(study: ScoredStudy, method: string, indicator: FigureName): number | undefined {
  const mean = meanIn(study, method, indicator);
  return mean && indicator === "volume" ? mean / study.unit : mean;
}

export function knowsFrontIn({ figures }: ScoredStudy, method: string): boolean {
  return figures.methods.some((summary) => summary.name === method && knowsFront(summary));
}

/** The methods that pass `test` in every study that they played. */
export function methodsThat(
  { methods, studies }: SuiteResults,
  test: (method: MethodSummary) => boolean | undefined,
): string[] {
  const others = studies.flatMap(({ figures }) => figures.methods.filter((method) => !test(method)));
  return methods.filter((method) => !others.some(({ name }) => name === method));
}
