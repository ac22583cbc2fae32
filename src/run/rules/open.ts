import { namesOf, type Objective } from "../../api/settings.js";
import { readSolutionsBody, timeToRead } from "../../input/raw-body.js";
import { readIterationRequest } from "../../input/requests.js";
import { flatten } from "../rows.js";
import type { OpenRules } from "./rules.js";

/** The rules of a session, or of a study's run. Only the limits in its settings apply. */
export function openRules(problem: { objectives: Objective[] }): OpenRules {
  return {
    kind: "open",
    readIteration(raw) {
      const names = namesOf(problem);
      const { content, warnings } = readSolutionsBody(raw, names);
      const { solutions, evaluations, variables, attributes } = readIterationRequest(content, names);
      return { input: { solutions: flatten(solutions, names.length), evaluations, warnings }, variables, attributes };
    },
    timeToRead: (raw) => timeToRead({ raw }),
    isQuick: true,
    checkSolutions() {},
    checkQuery() {},
    isRepeat: (first, input) => first.evaluations === input.evaluations,
  };
}
