import type { StudyNote } from "../../analysis/study/summary.js";
import type { Notice } from "../../api/sessions.js";
import type { Given } from "../../api/summary.js";
import { pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { exactPercent, fixed, margin, percent } from "../../text/numbers.js";
import { counted, grouped, listed, quoted } from "../../text/words.js";
import { noticeOf, type Wording } from "../notes.js";

/** As a share of the optimum. */
const FAR_BEYOND_FRONT = 0.1;

const REASONS: Record<string, string> = {
  failed: "marked as failed",
  active: "still active",
  missing: "not yet opened",
};

/** `"a" (3 of 20 runs) and "b" (1 of 20 runs)`. */
function methodsWithCounts({ counts }: { counts: { method: string; count: number; of: number }[] }): string {
  return listedInFull(
    counts.map(({ method, count, of }) => `${quoted(method)} (${grouped(count)} of ${grouped(of)} runs)`),
  );
}

function listedInFull(items: string[]): string {
  return listed(items, "and", 100);
}

function onOptimum({ setsOptimum }: { setsOptimum: boolean }): string {
  return setsOptimum ? " They may also set the optimum that the others are scored against." : "";
}

export function optionsGiven({ given, defaults }: { given: Given; defaults?: Omit<Given, "methods"> }): string {
  const beside = (setting: number | undefined): string => (defaults ? ` (the study's own is ${setting})` : "");
  const options = [
    defaults && given.indicator && `the indicator ${given.indicator}`,
    given.methods && `only the methods ${listedInFull(given.methods.map(quoted))}`,
    given.horizon && `a horizon of ${given.horizon}${beside(defaults?.horizon)}`,
    given.targetValue && `a target of ${given.targetValue}${beside(defaults?.targetValue)}`,
  ];
  return `This summary was given ${listed(options.filter((option) => typeof option === "string"))}.`;
}

function tooFewPairs({ indicator, size, short }: { indicator: string; size: number; short: string[][] }): string {
  const pairs = short.map((methods) => methods.map(quoted).join(" with "));
  const which = short.length === size && size > 1 ? "any pair of methods" : listed(pairs, "and", 4);
  return `In ${indicator}, no outcome could give an adjusted p below ${SIGNIFICANCE} for ${which}: up to ${pairsNeeded(size)} pairs of runs are needed.`;
}

const WORDING: Wording<StudyNote> = {
  front: ({ notice }) => notice.message,
  "suspect-sign": (note) =>
    `Values that look negated came from ${methodsWithCounts(note)}. With a wrong sign, these figures mean nothing.${onOptimum(note)}`,
  "beyond-ideal": (note) =>
    `Values better than the ideal came from ${methodsWithCounts(note)}. Unless the ideal was only rounded, either the ideal or those values are wrong.${onOptimum(note)}`,
  "infeasible-rows": (note) =>
    `Tables from ${methodsWithCounts(note)} marked some rows as infeasible. Those rows are scored like any other.${onOptimum(note)}`,
  "beyond-optimum": (note) =>
    `Values above the optimum came from ${methodsWithCounts(note)}. Either the given optimum is too low, or those solutions are not feasible.`,
  "unattainable-rows": (note) =>
    `Solutions better than the front came from ${methodsWithCounts(note)}. Either they cannot be attained or the front is wrong, so no lead is named for a method that sent them.`,
  "echoed-aspiration": (note) =>
    `Solutions that equal the aspiration came from ${methodsWithCounts(note)}. With no front, nothing shows that they can be attained, and merely repeating the aspiration scores well.`,
  "unequal-evaluations": ({ methods: [most, least], means, limit }) =>
    `${quoted(most)} used more evaluations than ${quoted(least)} (${grouped(Math.round(means[0]))} against ${grouped(Math.round(means[1]))} a run), which helps by itself${limit === undefined ? "; set maxEvaluations to even it out" : `, though both kept to the limit of ${grouped(limit)} an iteration`}.`,
  "evaluations-unreported": (note) =>
    `Some iterations of ${methodsWithCounts(note)} reported no evaluations, so maxEvaluations could not be enforced.`,
  "indicator-unfit": ({ kind, indicator }) =>
    `The aspirations of ${kind} do not follow the value function, so ${indicator} is no fair test there. Choose the indicator rHv, or phi where no front is known.`,
  "indicator-partial": () =>
    "Runs that never reached the target have no iterationsToTarget, which flatters the method that missed it. anytimeAccuracy counts them.",
  "last-iteration-only": (note) =>
    `finalAccuracy scores only the last iteration, in which the person may merely be probing. In runs of ${methodsWithCounts(note)} they would take a better solution from an earlier one, and the order can change with each horizon. To see who ends on the best solution, choose chosenAccuracy.`,
  "own-aspirations": (note) =>
    `reference-vector takes its aspirations from a run's own solutions, and in runs of ${methodsWithCounts(note)} it only asked for solutions already shown. A method that repeats itself is always close to such aspirations, so compare by accuracy under smooth-front.`,
  "uncounted-rankings": ({ counts }) =>
    `The rankings route was used by ${listedInFull(counts.map(({ method, count }) => `${quoted(method)} (${counted(count, "call")})`))}. It reveals the decision maker's values, and the points sent to it do not count as seen. Set maxQueries to close it.`,
  "runs-restarted": ({ counts }) =>
    `Runs were deleted, and so could be tried again: ${listedInFull(counts.map(({ method, count }) => `${grouped(count)} of ${quoted(method)}`))}. Rerunning bad luck flatters a method.`,
  "weak-steering": ({ objectiveCount }) =>
    `With ${objectiveCount} objectives, potential-region can steer worse than random aspirations, so a method may gain by ignoring it. See the measured table in docs/reference/experiments.md, and repeat the study with smooth-front.`,
  "instances-identical": ({ pairs }) => {
    const named = pairs.map((methods) => methods.map(quoted).join(" and "));
    return `Every instance gave the same difference between ${listed(named, "and between", 4)}. The tests count that one result many times, so their p-values and intervals are no evidence beyond these aspirations.`;
  },
  "queries-unjudged": (note) =>
    `Queries came from ${methodsWithCounts(note)}, but this verdict measures only closeness to the aspirations. That is unfair to a method that follows the answers instead. Compare by accuracy under smooth-front.`,
  "unequal-lengths": (note) =>
    `Runs of ${methodsWithCounts(note)} ended sooner than another method's. Closeness is a mean over the iterations played, so stopping before a hard aspiration flatters a method. Give a horizon that all runs reach.`,
  "no-runs": () => "No method has opened a run yet.",
  "options-given": optionsGiven,
  "optimum-best-found": () =>
    "No optimum was given. Each instance's optimum is the best value that any method found for it in a finished run, so relative values are upper estimates, and change when a method is added.",
  "approximate-front": ({ people, improved, largest }) =>
    `The front is approximate. Each person's optimum is the best of that front and of all finished runs, so the figures can fall when a method is added. ${improved > 0 ? `Runs beat the front in ${grouped(improved)} of ${counted(people, "instance")}, by up to ${margin({ style: "percent" }, largest)}% of the optimum` : "No run has beaten the front"}.${largest > FAR_BEYOND_FRONT ? " So its ideal and nadir may be far off too, which distorts the people's values. Search longer for the front." : ""}`,
  "beyond-surveyed-ideal": (note) =>
    `Values better than the approximate front's ideal came from ${methodsWithCounts(note)}. They count in full, but the person does not aspire beyond that ideal.`,
  "rows-unchecked": () =>
    "No front is known, so nothing has checked that the solutions sent are attainable. Send a paretoFront or name a problem.",
  "compared-without": ({ methods }) =>
    `For the orders and tests, the best-found optimum ignores the runs of ${listedInFull(methods.map(quoted))}, so the means there can be higher than in the table.`,
  "unequal-effort": ({ methods: [most, least], means, limits }) =>
    `${quoted(most)} showed more points than ${quoted(least)} (${fixed(means[0])} against ${fixed(means[1])} a run), which helps by itself${limits.length > 0 ? `; set ${listed(limits)} to even it out` : ", though both kept to the limits"}.`,
  "instances-alike": ({ score, targetValue, isSimplex }) =>
    `One fixed solution, shown to every decision maker, would score ${percent(score)} on average, which reaches the ${exactPercent(targetValue)} target. A method need not listen to score well here${isSimplex ? "" : ". With simplex weights, the decision makers would differ more"}.`,
  "instances-added": ({ from, to }) =>
    `The study began with ${counted(from, "instance")} and was extended to ${grouped(to)}. If that was decided after seeing its results, its p-values are too small.`,
  "too-few-pairs": ({ families }) => families.map(tooFewPairs).join(" "),
  "stops-below-target": ({ stop, targetValue }) =>
    `Runs stop at ${stop} of the optimum, below the target of ${targetValue}, and may count as failures for that alone.`,
  "runs-left-out": ({ methods: [method], reason, instances, failure }) => {
    const which = `${instances.length === 1 ? "instance" : "instances"} ${listed(instances, "and", 8)}`;
    const why = failure ? ` The first reason given: ${JSON.stringify(failure.slice(0, 300))}.` : "";
    return `Left out for ${quoted(method)}: ${counted(instances.length, "run")} ${REASONS[reason]} (${which}).${why}`;
  },
  "ended-before-horizon": ({ runs, horizon }) =>
    `${counted(runs, "run")} ended before the horizon of ${horizon} iterations, and kept the last figures.`,
  "beyond-nadir": (note) =>
    `Values worse than the nadir came from ${methodsWithCounts(note)}. That is usual far from the front; otherwise the nadir is too tight.`,
  "search-truncated": ({ runs }) =>
    `In ${counted(runs, "run")} the decision maker's search reached its limit of work, so a preference may differ from the exact one.`,
  "volume-estimated": ({ runs }) =>
    `In ${counted(runs, "run")} the volume is a Monte Carlo estimate; results.csv has the standard errors.`,
  "volume-out-of-range": ({ runs }) =>
    `In ${counted(runs, "run")} the volume is too large or too small for a double; results.csv has it as a share.`,
  "evaluations-incomplete": ({ runs }) =>
    `${counted(runs, "run")} sent evaluations for only some iterations; the others count as 0.`,
  "closeness-estimated": ({ runs }) =>
    `In ${counted(runs, "run")} PHI, D-PHI or the R-metric is a seeded Monte Carlo estimate; results.csv marks those iterations.`,
  "r-igd-incomplete": (note) =>
    `Iterations with no rows have no R-IGD, which flatters ${methodsWithCounts(note)}. PHI and R-HV count them as 0.`,
  "r-metric-without-rivals": () =>
    "The R-metric is taken without its step that removes rows dominated by rivals, since each run has its own aspirations.",
  "phi-alone": () =>
    "With no front there is no R-metric, and PHI alone also rewards rows that are merely spread out. Send a paretoFront or name a problem.",
};

export function studyNotice(note: StudyNote): Notice {
  return note.code === "front" ? note.notice : noticeOf(WORDING, note);
}
