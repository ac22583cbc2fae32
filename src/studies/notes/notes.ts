import { exactPercent, fixed, percent } from "../../api/numbers.js";
import type { Notice } from "../../api/sessions.js";
import { inForce, type MethodSummary } from "../../api/summary.js";
import { counted, grouped, listed, quoted } from "../../api/words.js";
import { hasTooFewPairs, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { groundsOf } from "../comparisons.js";
import type { Results, Run } from "../results.js";
import { byMethodWhere, type Figures, noticesOf } from "./note.js";

/** Effort is unequal where one method's mean is more than this many times another's. */
const UNEQUAL = 1.5;

const REASONS: Record<string, string> = {
  failed: "marked as failed",
  active: "still active",
  missing: "not yet opened",
};

/** What a reader of the summary must know, beside the cautions. Every export repeats these. */
export function notesOn(results: Results, figures: Figures): Notice[] {
  return [...onStudy(results, figures), ...onLeftOut(results, figures), ...onRuns(results, figures)];
}

/** The methods that showed the most and the fewest points, where those are far apart. */
export function unequalEffort(methods: MethodSummary[]): { name: string; points: number }[] | undefined {
  const efforts = methods
    .flatMap(({ name, pointsSeen }) => (pointsSeen?.mean === undefined ? [] : [{ name, points: pointsSeen.mean }]))
    .sort((a, b) => b.points - a.points);
  const [most, least] = [efforts[0], efforts[efforts.length - 1]];
  return efforts.length > 1 && most.points > UNEQUAL * least.points ? [most, least] : undefined;
}

function onStudy({ study, runs, given, firstCount, fixedSolutionScore = 0 }: Results, figures: Figures): Notice[] {
  const { stop, instances } = study.definition;
  const { targetValue } = inForce(figures);
  const [most, least] = unequalEffort(figures.methods) ?? [];
  const options = [
    given?.methods && `only the methods ${listed(given.methods.map(quoted), "and", 100)}`,
    given?.horizon && `a horizon of ${given.horizon} (the study's own is ${study.definition.horizon})`,
    given?.targetValue && `a target of ${given.targetValue} (the study's own is ${study.definition.targetValue})`,
  ];
  return noticesOf({
    "no-runs": runs.length === 0 && "No method has opened a run yet.",
    "options-given":
      given && `This summary was given ${listed(options.filter((option) => typeof option === "string"))}.`,
    "optimum-best-found":
      study.optimumSource === "best-found" &&
      "No optimum was given. Each instance's optimum is the best value that any method found for it in a finished run, so relative values are upper estimates, and change when a method is added.",
    "unequal-effort":
      most &&
      `The person saw ${fixed(most.points)} points a run with ${quoted(most.name)}, and ${fixed(least.points)} with ${quoted(least.name)}. Showing more helps by itself; set maxSolutions and maxQueries to even it out.`,
    "instances-alike":
      fixedSolutionScore >= targetValue &&
      `One fixed solution, shown to every decision maker, would score ${percent(fixedSolutionScore)} on average, which reaches the ${exactPercent(targetValue)} target. A method need not listen to score well here${instances.distribution ? "" : "; simplex weights differ more"}.`,
    "instances-added":
      firstCount < study.instanceCount &&
      `The study began with ${counted(firstCount, "instance")} and was extended to ${grouped(study.instanceCount)}. If that was decided after seeing its results, its p-values are too small.`,
    "too-few-pairs": tooFewPairs(figures),
    "stops-below-target":
      stop.targetValue !== undefined &&
      stop.targetValue < targetValue &&
      `Runs stop at ${stop.targetValue} of the optimum, below the target of ${targetValue}, and may count as failures for that alone.`,
  });
}

function tooFewPairs({ comparisons, definition }: Figures): string | undefined {
  const grounds = groundsOf(definition);
  const sentences = [grounds[0], ...(grounds.includes("accuracy") ? ["iterationsToTarget"] : [])].flatMap(
    (indicator) => {
      const family = comparisons.filter((comparison) => comparison.indicator === indicator);
      const short = family.filter(hasTooFewPairs);
      if (short.length === 0) return [];
      const who =
        short.length === family.length && family.length > 1
          ? "any pair of methods"
          : listed(
              short.map(({ methods }) => methods.map(quoted).join(" with ")),
              "and",
              4,
            );
      return [
        `In ${indicator}, no outcome could give an adjusted p below ${SIGNIFICANCE} for ${who}: that can take ${pairsNeeded(family.length)} pairs of runs.`,
      ];
    },
  );
  return sentences.join(" ") || undefined;
}

function onLeftOut({ runs }: Results, { leftOut }: Figures): Notice[] {
  return leftOut.map(({ method, reason, instances }) => {
    const failure = reason === "failed" ? runs.find((run) => run.method === method && run.failure)?.failure : undefined;
    const which = `${instances.length === 1 ? "instance" : "instances"} ${listed(instances, "and", 8)}`;
    const why = failure ? ` The first reason given: ${JSON.stringify(failure.slice(0, 300))}.` : "";
    return {
      code: "runs-left-out",
      message: `Left out for ${quoted(method)}: ${counted(instances.length, "run")} ${REASONS[reason]} (${which}).${why}`,
    };
  });
}

function onRuns(results: Results, figures: Figures): Notice[] {
  const { horizon } = inForce(figures);
  const finished = results.runs.filter(({ status }) => status === "finished");
  const where = (test: (run: Run) => boolean, message: (some: string) => string): string | false => {
    const count = finished.filter(test).length;
    return count > 0 && message(counted(count, "run"));
  };
  const early = ({ steps }: Run): Run["steps"] => steps.slice(0, horizon);
  const rested = groundsOf(figures.definition);
  return noticesOf({
    "ended-before-horizon": where(
      ({ steps }) => steps.length < horizon,
      (some) => `${some} ended before the horizon of ${horizon} iterations, and kept the last figures.`,
    ),
    "beyond-nadir": byMethodWhere(
      results,
      ({ warnings }) => warnings.has("beyond-nadir"),
      (who) =>
        `Values worse than the nadir came from ${who}. That is usual far from the front; otherwise the nadir is too tight.`,
    ),
    "search-truncated": where(
      ({ steps }) => steps.some(({ truncated }) => truncated),
      (some) => `In ${some} a search reached its limit of work, and a preference may differ from the exact one.`,
    ),
    "volume-estimated": where(
      (run) => early(run).at(-1)?.isVolumeEstimated ?? false,
      (some) => `In ${some} the volume is a Monte Carlo estimate; results.csv has the standard errors.`,
    ),
    "volume-out-of-range": where(
      (run) => run.indicators.volume === undefined && early(run).at(-1)?.relativeVolume !== undefined,
      (some) => `In ${some} the volume is too large or too small for a double; results.csv has it as a share.`,
    ),
    "evaluations-incomplete": where(
      (run) =>
        run.indicators.evaluations !== undefined && early(run).some(({ evaluations }) => evaluations === undefined),
      (some) => `${some} sent evaluations for only some iterations; the others count as 0.`,
    ),
    "closeness-estimated": where(
      (run) => early(run).some(({ isClosenessEstimated }) => isClosenessEstimated),
      (some) => `In ${some} PHI or the R-metric is a seeded Monte Carlo estimate; results.csv marks those iterations.`,
    ),
    "r-igd-incomplete": byMethodWhere(
      results,
      (run) => early(run).some(({ rHv, rIgd }) => rHv !== undefined && rIgd === undefined),
      (who) => `Iterations with no rows have no R-IGD, which flatters ${who}. PHI and R-HV count them as 0.`,
    ),
    "r-metric-without-rivals":
      figures.methods.some(({ rHv }) => rHv) &&
      "The R-metric is taken without its step that removes rows dominated by rivals, since each run has its own aspirations.",
    "phi-alone":
      rested.includes("phi") &&
      figures.orders.length === 1 &&
      "With no front there is no R-metric, and PHI alone also rewards rows that are merely spread out. Send a paretoFront or name a problem.",
  });
}
