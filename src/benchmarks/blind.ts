import type { Answers, RunPreference } from "../api/benchmarks.js";
import type { Preference } from "../api/sessions.js";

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
