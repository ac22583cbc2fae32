import type { Notice } from "../api/sessions.js";
import type { Comparison, LeftOut } from "../api/studies.js";
import { counted, listed, quoted } from "../api/words.js";
import type { Results, Run } from "./results.js";

export const SIGNIFICANCE = 0.05;

/** Even if one method wins every pair, p is 2 / 2^pairs. */
export function hasTooFewPairs({ pairs }: Comparison): boolean {
  return 2 / 2 ** pairs >= SIGNIFICANCE;
}

const REASONS: Record<string, string> = {
  failed: "marked as failed",
  active: "still active",
  missing: "not yet opened",
};

/** What a reader of the summary must know before trusting its figures. Every export repeats these. */
export function notesOn({ study, runs }: Results, comparisons: Comparison[], leftOut: LeftOut[]): Notice[] {
  const { horizon, targetValue, stop } = study.definition;
  const notes: Notice[] = [];
  const note = (code: string, message: string): number => notes.push({ code, message });
  const finished = runs.filter(({ status }) => status === "finished");
  const noteRuns = (code: string, test: (run: Run) => boolean, message: (some: string) => string): void => {
    const count = finished.filter(test).length;
    if (count > 0) note(code, message(counted(count, "run")));
  };

  if (runs.length === 0) note("no-runs", "No method has opened a run yet.");
  if (study.optimumSource === "best-found") {
    note(
      "optimum-best-found",
      "No optimum was given. Each instance's optimum is the best value that any method found for it, so relative values are upper estimates, and change when a method is added.",
    );
  }
  for (const { method, reason, instances } of leftOut) {
    const failure = reason === "failed" ? runs.find((run) => run.method === method && run.failure)?.failure : undefined;
    const which = `${instances.length === 1 ? "instance" : "instances"} ${listed(instances, "and", 8)}`;
    const why = failure ? ` The first reason given: ${JSON.stringify(failure.slice(0, 300))}.` : "";
    note(
      "runs-left-out",
      `Left out for ${quoted(method)}: ${counted(instances.length, "run")} ${REASONS[reason]} (${which}).${why}`,
    );
  }
  const short = comparisons.filter(
    (comparison) => comparison.indicator !== "evaluations" && hasTooFewPairs(comparison),
  );
  for (const pair of new Set(short.map(({ methods }) => listed(methods.map(quoted))))) {
    const indicators = short
      .filter(({ methods }) => listed(methods.map(quoted)) === pair)
      .map(({ indicator }) => indicator);
    note(
      "too-few-pairs",
      `${pair} have too few pairs for any p below ${SIGNIFICANCE} in ${listed(indicators)}: that takes six.`,
    );
  }
  if (stop.targetValue !== undefined && stop.targetValue < targetValue) {
    note(
      "stops-below-target",
      `Runs stop at ${stop.targetValue} of the optimum, below the target of ${targetValue}, and may count as failures for that alone.`,
    );
  }
  noteRuns(
    "ended-before-horizon",
    ({ steps }) => steps.length < horizon,
    (some) => `${some} ended before the horizon of ${horizon} iterations, and kept the last figures.`,
  );
  noteRuns(
    "beyond-optimum",
    ({ steps }) => steps.some(({ relativeValue = 0 }) => relativeValue > 1.0001),
    (some) => `${some} passed the optimum, so the given optimum is too low, or the solutions are not feasible.`,
  );
  noteRuns(
    "search-truncated",
    ({ steps }) => steps.some(({ truncated }) => truncated),
    (some) => `In ${some} a search reached its limit of work, and a preference may differ from the exact one.`,
  );
  noteRuns(
    "volume-estimated",
    ({ steps }) => steps.slice(0, horizon).at(-1)?.isVolumeEstimated ?? false,
    (some) => `In ${some} the volume is a Monte Carlo estimate; results.csv has the standard errors.`,
  );
  noteRuns(
    "volume-out-of-range",
    ({ indicators }) => indicators.volume === undefined,
    (some) => `In ${some} the volume is too large or too small for a double; results.csv has it as a share.`,
  );
  noteRuns(
    "evaluations-incomplete",
    ({ steps, indicators }) =>
      indicators.evaluations !== undefined &&
      steps.slice(0, horizon).some(({ evaluations }) => evaluations === undefined),
    (some) => `${some} sent evaluations for only some iterations; the others count as 0.`,
  );
  return notes;
}
