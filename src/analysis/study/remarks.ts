import { inForce } from "../../api/summary.js";
import { differenceBeyondNoise, hasTooFewPairs } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import { rankedComparisons, verdictIndicators } from "./comparisons.js";
import { limitsToSet, unequalEffort } from "./effort.js";
import type { StudyFigures } from "./results.js";
import { affectedMethods, isFinished, type MeasuredRun, type MeasuredStep, type Results } from "./results.js";

/** What a reader of the summary must know, beside the cautions. Every export repeats these. */
export function remarksOn(results: Results, figures: StudyFigures) {
  return [...onStudy(results, figures), ...onRuns(results, figures)];
}

function onStudy(
  { study, runs, comparedRuns, isFrontKnown, given, firstCount, frontShares, fixedSolutionScore: score = 0 }: Results,
  figures: StudyFigures,
) {
  const { definition, instanceCount } = study;
  const { targetValue } = inForce(figures);
  const stop = definition.stop.targetValue ?? Infinity;
  const effort = unequalEffort(figures.methods);
  const families = shortFamilies(figures);
  return notesFrom("remark", {
    "no-runs": runs.length === 0 && {},
    "options-given": given && { given, defaults: inForce({ definition }) },
    "optimum-best-found": study.optimumSource === "best-found" && {},
    "approximate-front": frontShares && {
      people: frontShares.length,
      improved: frontShares.filter((share) => differenceBeyondNoise(1, share) > 0).length,
      largest: frontShares.reduce((largest, share) => Math.max(largest, 1 - share), 0),
    },
    "rows-unchecked":
      !isFrontKnown &&
      definition.variableCount === undefined &&
      runs.some((run) => isFinished(run) && !run.isBaseline) &&
      {},
    "compared-without": comparedRuns !== runs && { methods: figures.setApart },
    "unequal-effort": effort && { ...effort, limits: limitsToSet(figures) },
    "instances-alike": score >= targetValue && { score, targetValue, isSimplex: !!definition.instances.distribution },
    "instances-added": firstCount < instanceCount && { from: firstCount, to: instanceCount },
    "too-few-pairs": families.length > 0 && { families },
    "stops-below-target": stop < targetValue && { stop, targetValue },
    "runs-left-out": figures.leftOut.map(({ method, reason, instances }) => {
      const failed = reason === "failed" ? runs.find((run) => run.method === method && run.failure) : undefined;
      return { methods: [method], reason, instances, failure: failed?.failure ?? undefined };
    }),
  });
}

/** The main families of tests in which some pair of methods has too few runs for any outcome to be significant. */
function shortFamilies(figures: StudyFigures) {
  const [main] = verdictIndicators(figures);
  return (main === "accuracy" ? [main, "iterationsToTarget"] : [main])
    .map((indicator) => {
      const family = rankedComparisons(figures, indicator);
      return { indicator, size: family.length, short: family.filter(hasTooFewPairs).map(({ methods }) => methods) };
    })
    .filter(({ short }) => short.length > 0);
}

function onRuns({ runs: all, isFrontKnown }: Results, figures: StudyFigures) {
  const { horizon } = inForce(figures);
  const finished = all.filter(isFinished);
  const where = (test: (run: MeasuredRun) => boolean): { runs: number } | false => {
    const runs = finished.filter(test).length;
    return runs > 0 && { runs };
  };
  const early = ({ steps }: MeasuredRun): MeasuredStep[] => steps.slice(0, horizon);
  const short = where(({ steps }) => steps.length < horizon);
  return notesFrom("remark", {
    "ended-before-horizon": short && { ...short, horizon },
    "beyond-nadir": affectedMethods(finished, ({ warnings }) => warnings.has("beyond-nadir")),
    "beyond-surveyed-ideal":
      figures.definition.approximateFront && affectedMethods(finished, ({ warnings }) => warnings.has("beyond-ideal")),
    "search-truncated": where(({ steps }) => steps.some(({ truncated }) => truncated)),
    "volume-estimated": where((run) => early(run).at(-1)?.isVolumeEstimated ?? false),
    "volume-out-of-range": where(
      (run) => run.indicators.volume === undefined && early(run).at(-1)?.relativeVolume !== undefined,
    ),
    "evaluations-incomplete": where(
      (run) => run.indicators.evaluations !== undefined && early(run).some((step) => step.evaluations === undefined),
    ),
    "closeness-estimated": where((run) => early(run).some(({ closeness }) => closeness?.isEstimate)),
    "r-igd-incomplete": affectedMethods(finished, (run) =>
      early(run).some(({ closeness }) => closeness?.rHv !== undefined && closeness.rIgd === undefined),
    ),
    "r-metric-without-rivals": figures.methods.some(({ rHv }) => rHv) && {},
    "phi-alone":
      verdictIndicators({ definition: figures.definition }).includes("phi") &&
      !isFrontKnown &&
      figures.orders.length > 0 &&
      {},
  });
}
