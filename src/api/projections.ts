import type { Static } from "typebox";
import { LIMITS } from "./limits.js";
import { list, optional, real, request, response, vector, whole } from "./parts.js";

const MOST_SUBPROBLEMS = 1000;

const Subproblem = request(
  "SubproblemRequest",
  "Find the Pareto optimal solution whose largest weighted shortfall from `reference` is least. All is in the problem's own units and signs.",
  {
    reference: vector("The reference point, such as an aspiration. It need not be attainable."),
    weights: optional(
      vector(
        "A weight of 0 leaves its objective out. Default: the inverse of each range.",
        real(undefined, { minimum: 0, maximum: 1e20 }),
      ),
    ),
    bounds: optional(vector("The worst level allowed on each objective. For no bound, give one beyond the nadir.")),
  },
);
export type Subproblem = Static<typeof Subproblem>;

export const ProjectionsRequest = request("ProjectionsRequest", "Subproblems for a built-in problem's exact solver.", {
  objectiveCount: optional(
    whole("For a problem that is `scalable`. Default 3.", {
      minimum: LIMITS.fewestObjectives,
      maximum: LIMITS.objectives,
    }),
  ),
  subproblems: list(Subproblem, "Each is solved by itself.", { maxItems: MOST_SUBPROBLEMS }),
});

const Projection = response("Projection", "A subproblem's solution. It is empty if the bounds allow none.", {
  objectives: optional(vector("A point of the front.")),
  variables: optional(list(real(), "For a problem that is solved in its variables.")),
});

export const Projections = response("Projections", "The solutions of subproblems.", {
  solutions: list(Projection, "One for each subproblem, in order."),
});
export type Projections = Static<typeof Projections>;
