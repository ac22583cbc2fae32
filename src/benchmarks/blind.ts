import type { Answers, BenchmarkRun, RunPreference } from "../api/benchmarks.js";
import type { Notice, Preference } from "../api/sessions.js";
import { NOTHING_INSIDE } from "../run/nothing-inside.js";
import { TRUNCATED } from "../run/preference.js";
import type { StoredSession } from "../store/sessions.js";
import { aboutVariables, evaluationsSpent } from "./black-box.js";
import type { BenchmarkDefinition } from "./definition.js";
import { blackBoxOf } from "./definition.js";

/** The warnings that follow from what the decision maker knows. Those about the request alone give nothing away. */
const HIDDEN_WARNINGS = ["beyond-optimum", TRUNCATED.code, NOTHING_INSIDE.code];

/** What a method sees of its run. Each field is named here, so that a new one of a session stays hidden. */
export function blindRun(
  { benchmark, run, answers }: { benchmark: BenchmarkDefinition; run: number; answers: Answers },
  session: StoredSession,
  warnings: Notice[],
): BenchmarkRun {
  const { maxIterations, maxSolutions, maxEvaluations = 0 } = benchmark.rules;
  const { problem, publicSeed } = benchmark.runs[run - 1];
  const { name, objectives, ideal, nadir } = benchmark.problems[problem];
  const { status, stopReason, failure, preference } = session.standing;
  const exact = {
    id: session.id,
    run,
    status,
    stopReason,
    failure,
    seed: publicSeed,
    problem: { name, objectives, ideal, nadir },
    answers,
    maxIterations,
    maxSolutions,
    completedIterations: session.completed,
    completedQueries: session.queries,
    preference: preference && blindPreference(preference, answers),
    warnings: warnings.filter(({ code }) => !HIDDEN_WARNINGS.includes(code)),
  };
  const functions = blackBoxOf(benchmark, run);
  if (!functions) return exact;
  const { bounds, constraintCount } = functions;
  return {
    ...exact,
    problem: { objectives, ideal, nadir, variableCount: bounds.length, constraintCount },
    maxEvaluations,
    completedBatches: session.batches,
    evaluationsLeft: status === "active" ? maxEvaluations - evaluationsSpent(session) : 0,
    warnings: aboutVariables(warnings),
  };
}

/** What a person would reveal of a preference. Each field is named here, so that a new one stays hidden. */
export function blindPreference(preference: Preference, answers: Answers): RunPreference {
  const { iteration, aspiration, reservation, weights, classification, current } = preference;
  if (answers === "comparisons") return { iteration };
  return {
    iteration,
    aspiration,
    reservation,
    weights,
    current: current && {
      objectives: current.objectives,
      iteration: current.iteration,
      index: current.index,
      variables: current.variables,
      attributes: current.attributes,
    },
    classification,
  };
}
