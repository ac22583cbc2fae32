import type { Static } from "typebox";
import { LIMITS } from "./limits.js";
import { list, optional, real, request, response, vector, whole } from "./parts.js";

export const EvaluationsRequest = request("EvaluationsRequest", "Points to evaluate on a built-in problem.", {
  objectiveCount: optional(
    whole("For a problem that is `scalable`. Default 3.", {
      minimum: LIMITS.fewestObjectives,
      maximum: LIMITS.objectives,
    }),
  ),
  variables: list(list(real(), "One value for each variable, within its bounds."), "A row for each point.", {
    maxItems: LIMITS.solutionsPerIteration,
  }),
});

export const Evaluations = response("Evaluations", "The values at some points, with a row for each, in order.", {
  objectives: list(vector("In the problem's own units and signs."), "A row for each point."),
  constraints: optional(
    list(list(real(), "The point is feasible if all are 0 or below."), "Only for a problem that has constraints."),
  ),
  variableBounds: list(list(real(), "Lowest and highest."), "For each variable. Send no points to learn them."),
});
export type Evaluations = Static<typeof Evaluations>;
