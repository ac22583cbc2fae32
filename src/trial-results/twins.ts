import { TWIN_COUNT, type Twin } from "../analysis/habits/twins.js";
import { isOver, type PlayedTwins, type Task, type TrialResults, tasksOf } from "../analysis/trial/results.js";
import type { MethodTwins } from "../api/trial-summary.js";
import type { TrialMethod } from "../api/trials.js";
import { twinOf } from "../habits/play-twins.js";
import { type TwinPlan, twinStudies } from "../habits/twin-studies.js";
import { sum } from "../lists.js";
import { sha256 } from "../sha256.js";
import { loadRecord } from "../store/records.js";
import type { Tables } from "../store/store.js";
import type { StoredTrial } from "../store/trials.js";
import { proposalOf } from "../studies/request.js";
import type { SuiteProposal } from "../suites/request.js";
import { scoredRun } from "./load.js";

/**
 * A trial's twins. The server plays a baseline's in memory. A user's method plays the same twins in an ordinary suite,
 * which is made only when its user asks.
 */

/** The methods that have something to set beside twins: habits, or with assigned preferences a score. */
export function methodsWithTwins(results: TrialResults): TrialMethod[] {
  if (!isOver(results)) return [];
  return results.definition.methods.filter(({ name, answers }) =>
    tasksOf(results, name).some(
      ({ task }) =>
        (answers === "aspirations" && task.iterations.length > 1) || (task.assigned && task.status === "finished"),
    ),
  );
}

/** The twins may play to the last iteration, so that a suite of them still serves once the trial has been enlarged. */
export function twinPlanOf(results: TrialResults): TwinPlan {
  const { problem, objectives, ideal, nadir, paretoFrontDigest, maxIterations, maxSolutions, valueFunction } =
    results.definition;
  const { approximateFront, variableCount, maxEvaluations } = results.definition;
  return {
    ...{ problem, ideal, nadir, paretoFrontDigest, maxSolutions, approximateFront, variableCount, maxEvaluations },
    objectives: objectives.map(({ name, sense }) => ({ name, sense })),
    iterations: maxIterations,
    seed: 1,
    assigned: valueFunction && { valueFunction, weights: assignmentsIn(results).map(({ weights }) => weights) },
  };
}

function assignmentsIn({ people }: TrialResults): NonNullable<Task["assigned"]>[] {
  return people.flatMap(({ tasks }) =>
    tasks.flatMap(({ status, assigned }) => (status !== "not-reached" && assigned) || []),
  );
}

/** The hash keeps it apart from the twins of an earlier trial of the same name. */
export function twinSuiteName({ name, createdAt }: StoredTrial): string {
  const stem = name.replace(/[^\w-]+/g, "-").slice(0, 60);
  return `${stem}-twins-${sha256(JSON.stringify([name, createdAt])).slice(0, 8)}`.replace(/^-+/, "");
}

export function twinSuiteOf(trial: StoredTrial, plan: TwinPlan, front: Float64Array | undefined): SuiteProposal {
  const members = twinStudies(plan).map(({ request }, index) => ({
    name: `${twinSuiteName(trial)}-${index + 1}`,
    proposal: { ...proposalOf(request), front: index === 0 ? front : undefined },
  }));
  return { label: `The simulated twins of the trial ${trial.name}`, members };
}

/** How far a user's method has come in the suite. */
export function suiteProgress(tables: Tables, trial: StoredTrial, method: string): MethodTwins {
  const studies = tables.suites.byName(twinSuiteName(trial))?.members.flatMap(({ study }) => study ?? []) ?? [];
  const runs = studies.flatMap((study) => tables.studies.progress(study)).filter((entry) => entry.method === method);
  return {
    method,
    baseline: false,
    played: sum(runs.map(({ finished, failed }) => finished + failed)),
    total: TWIN_COUNT,
  };
}

/** `ofBaselines` has, by method, the twins that the server has played so far. */
export function loadTwins(
  tables: Tables,
  trial: StoredTrial,
  results: TrialResults,
  ofBaselines: Map<string, Twin[]>,
): PlayedTwins[] {
  const scales = new Map(assignmentsIn(results).map(({ weights, scale }) => [String(weights), scale]));
  // A twin whose weights were those of someone who has since withdrawn has no scale, and so no score.
  const scored = (twin: Twin): NonNullable<PlayedTwins["twins"]>[number] => {
    const scale = scales.get(String(twin.weights));
    return scale ? { ...twin, ...scoredRun(trial.definition, twin.weights, scale, twin.iterations) } : twin;
  };
  return methodsWithTwins(results).map(({ name: method, baseline }) => {
    const inMemory = ofBaselines.get(method) ?? [];
    const progress = baseline
      ? { method, baseline, played: inMemory.length, total: TWIN_COUNT }
      : suiteProgress(tables, trial, method);
    if (progress.played < progress.total) return progress;
    return { ...progress, twins: (baseline ? inMemory : twinsInSuite(tables, trial, results, method)).map(scored) };
  });
}

function twinsInSuite(tables: Tables, trial: StoredTrial, results: TrialResults, method: string): Twin[] {
  return twinStudies(twinPlanOf(results)).flatMap(({ indices }, number) => {
    const study = tables.studies.byName(`${twinSuiteName(trial)}-${number + 1}`);
    return indices.flatMap((index, instance) => {
      const session = study && tables.sessions.byRun(study.key, method, instance + 1);
      if (session?.standing.status !== "finished") return [];
      const { state, iterations } = loadRecord(tables, session);
      return [twinOf(state.settings, index, iterations)];
    });
  });
}
