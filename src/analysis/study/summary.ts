import { modelOf } from "../../adm/models/kinds.js";
import { keysOf } from "../../api/parts.js";
import { RIVALS } from "../../api/studies.js";
import type { LeftOut, MethodSummary, Statistics } from "../../api/summary.js";
import { CLOSENESS, FIGURE_NAMES, FIGURES, type FigureName, INDICATORS, PHASES } from "../../indicators/table.js";
import { sum } from "../../lists.js";
import { VERSION } from "../../package-files.js";
import { describe } from "../../statistics/describe.js";
import { cautionsOn } from "./cautions.js";
import { compareMethods, orderOf, verdictIndicators } from "./comparisons.js";
import { remarksOn } from "./remarks.js";
import type { MeasuredRun, StudyFigures } from "./results.js";
import { byMethod, isFinished, type Results } from "./results.js";

export type StudyNote = ReturnType<typeof cautionsOn | typeof remarksOn>[number];

type MethodRuns = [method: string, runs: MeasuredRun[]];

export interface StudyAnalysis {
  figures: StudyFigures;
  /** The cautions come first. */
  notes: StudyNote[];
}

/** A suite gives its own indicator as `main`, for the verdict and its cautions to rest on. Only the indicators in `tested` are tested. */
export function analyseStudy(results: Results, main?: FigureName, tested = FIGURE_NAMES): StudyAnalysis {
  const { name, definition, instanceCount, optimumSource, instances } = results.study;
  const groups = [...byMethod(results.runs)];
  const methods = groups.map((group) => summariseMethod(group, results));
  const given = main ? { ...results.given, indicator: main } : results.given;
  const ordered = verdictIndicators({ definition, given });
  const indicators = tested.filter((figure) => methods.some((method) => statisticsIn(method, figure)));
  const leftOut = groups.flatMap((group) => leftOutOf(group, instanceCount));
  const finished = results.runs.filter(isFinished);
  const figures = {
    name,
    version: VERSION,
    definition,
    given,
    instanceCount,
    optimumSource,
    complete: groups.length > 0 && leftOut.every(({ reason }) => reason === "failed"),
    methods,
    setApart: groups.map(([method]) => method).filter((method) => !results.ranked.includes(method)),
    orders: ordered.flatMap((indicator) => orderOf(results, indicator) ?? []),
    comparisons: indicators.flatMap((indicator) => compareMethods(results, indicator)),
    grid: definition.instances.grid
      ? finished.map(({ method, instance, indicators: { accuracy, iterationsToTarget } }) => {
          return { method, instance, weights: instances[instance - 1].weights, accuracy, iterationsToTarget };
        })
      : undefined,
    leftOut,
  };
  const cautions = cautionsOn(results, figures, ordered[0]);
  return { figures, notes: [...cautions, ...remarksOn(results, figures)] };
}

/** A figure's name is its path in a method's summary. */
export function statisticsIn(method: MethodSummary, figure: FigureName): Statistics | undefined {
  const step = (part: unknown, field: string): unknown => (part as Record<string, unknown> | undefined)?.[field];
  return figure.split(".").reduce(step, method) as Statistics | undefined;
}

function summariseMethod([name, runs]: MethodRuns, { study, restarts }: Results): MethodSummary {
  const finished = runs.filter(isFinished);
  const statistics = (figure: FigureName): Statistics | undefined => {
    const described = describe(finished.flatMap(({ indicators }) => indicators[figure] ?? []));
    return described.count > 0 || FIGURES[figure].isAlways ? described : undefined;
  };
  const ofPhase = (phase: (typeof PHASES)[number]): object =>
    Object.fromEntries(keysOf(CLOSENESS).map((figure) => [figure, statistics(`phases.${phase}.${figure}`)]));
  const reached = finished.filter(({ reachedAt }) => reachedAt !== undefined).length;
  const codes = [...new Set(finished.flatMap(({ warnings }) => [...warnings]))].sort();
  const isRival = study.definition.variableCount !== undefined && RIVALS.includes(name);
  return {
    name,
    isBaseline: isRival || runs.every(({ isBaseline }) => isBaseline),
    isRival: isRival || undefined,
    runs: finished.length,
    failures: finished.length - reached,
    failedRuns: runs.filter(({ status }) => status === "failed").length,
    restarts: restarts.find(({ method }) => method === name)?.count ?? 0,
    ...(Object.fromEntries(keysOf(INDICATORS).map((figure) => [figure, statistics(figure)])) as Pick<
      MethodSummary,
      keyof typeof INDICATORS
    >),
    expectedIterations:
      reached > 0 ? sum(finished.map(({ reachedAt, steps }) => reachedAt ?? steps.length)) / reached : undefined,
    phases: modelOf(study.definition.decisionMaker).hasPhases
      ? Object.fromEntries(PHASES.map((phase) => [phase, ofPhase(phase)]))
      : undefined,
    warnings: codes.map((code) => ({ code, runs: finished.filter(({ warnings }) => warnings.has(code)).length })),
  };
}

function leftOutOf([method, runs]: MethodRuns, instanceCount: number): LeftOut[] {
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
