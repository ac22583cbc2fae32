import type { Static } from "typebox";
import { list, optional, real, response, text } from "./parts.js";
import { Objective, sharedFields } from "./settings.js";

export const ProblemDefinition = response("ProblemDefinition", "A built-in problem.", {
  name: text("Use it as a study's `problem`."),
  description: text("Its formulas and source."),
  objectives: list(Objective, "One for each objective."),
  ideal: sharedFields.ideal,
  nadir: sharedFields.nadir,
  variableBounds: optional(list(list(real(), "Lowest and highest."), "For each decision variable.")),
});
export type ProblemDefinition = Static<typeof ProblemDefinition>;

export const ProblemList = response("ProblemList", "The built-in problems.", {
  problems: list(ProblemDefinition, "Those that take any number of objectives are shown with 3."),
});
