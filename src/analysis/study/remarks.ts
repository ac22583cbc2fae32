import { inForce, type MethodSummary } from "../../api/summary.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import { verdictIndicators } from "./comparisons.js";
import type { StudyFigures } from "./results.js";
import { affected, isFinished, type MeasuredRun, type MeasuredStep, type Results } from "./results.js";

/** Effort is unequal where one method's mean is more than this many times another's. */
const UNEQUAL = 1.5;

/** What a reader of the summary must know, beside the cautions. Every export repeats these. */
export function remarksOn(results: Results, figures: StudyFigures) {
  return [...onStudy(results, figures), ...onRuns(results.runs, figures)];
}

/** The methods that showed the most and the fewest points, where those are far apart. */
export function unequalEffort(methods: MethodSummary[]): { methods: string[]; points: number[] } | false {
  const efforts = methods
    .flatMap(({ name, pointsSeen }) => (pointsSeen?.mean === undefined ? [] : [{ name, points: pointsSeen.mean }]))
    .sort((a, b) => b.points - a.points);
  const [most, least] = [efforts[0], efforts[efforts.length - 1]];
  return (
    efforts.length > 1 &&
    most.points > UNEQUAL * least.points && { methods: [most.name, least.name], points: [most.points, least.points] }
  );
}

function onStudy({ study, runs, given, firstCount, fixedSolutionScore: score = 0 }: Results, figures: StudyFigures) {
  const { definition, instanceCount } = study;
  const { targetValue } = inForce(figures);
  const stop = definition.stop.targetValue ?? Infinity;
  const families = shortFamilies(figures);
  return notesFrom("remark", {
    "no-runs": runs.length === 0 && {},
    "options-given": given && { given, own: inForce({ definition }) },
    "optimum-best-found": study.optimumSource === "best-found" && {},
    "unequal-effort": unequalEffort(figures.methods),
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
function shortFamilies({ comparisons, definition }: StudyFigures) {
  const [main] = verdictIndicators(definition);
  return (main === "accuracy" ? [main, "iterationsToTarget"] : [main])
    .map((indicator) => {
      const family = comparisons.filter((comparison) => comparison.indicator === indicator);
      return { indicator, size: family.length, short: family.filter(hasTooFewPairs).map(({ methods }) => methods) };
    })
    .filter(({ short }) => short.length > 0);
}

function onRuns(all: MeasuredRun[], figures: StudyFigures) {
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
    "beyond-nadir": affected(finished, ({ warnings }) => warnings.has("beyond-nadir")),
    "search-truncated": where(({ steps }) => steps.some(({ truncated }) => truncated)),
    "volume-estimated": where((run) => early(run).at(-1)?.isVolumeEstimated ?? false),
    "volume-out-of-range": where(
      (run) => run.indicators.volume === undefined && early(run).at(-1)?.relativeVolume !== undefined,
    ),
    "evaluations-incomplete": where(
      (run) => run.indicators.evaluations !== undefined && early(run).some((step) => step.evaluations === undefined),
    ),
    "closeness-estimated": where((run) => early(run).some(({ closeness }) => closeness?.isEstimate)),
    "r-igd-incomplete": affected(finished, (run) =>
      early(run).some(({ closeness }) => closeness?.rHv !== undefined && closeness.rIgd === undefined),
    ),
    "r-metric-without-rivals": figures.methods.some(({ rHv }) => rHv) && {},
    "phi-alone": verdictIndicators(figures.definition).includes("phi") && figures.orders.length === 1 && {},
  });
}
