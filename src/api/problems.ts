import Type, { type Static } from "typebox";
import { list, optional, real, response, text, vector } from "./parts.js";
import { Objective, sharedFields } from "./settings.js";

export const ProblemDefinition = response("ProblemDefinition", "A built-in problem.", {
  name: text("Use it as a study's `problem`."),
  description: text("Its formulas and source."),
  objectives: list(Objective, "One for each objective."),
  ideal: sharedFields.ideal,
  nadir: sharedFields.nadir,
  scalable: optional(Type.Boolean({ description: "Whether it takes any number of objectives." })),
  variableBounds: optional(list(list(real(), "Lowest and highest."), "For each decision variable.")),
});
export type ProblemDefinition = Static<typeof ProblemDefinition>;

export const ProblemList = response("ProblemList", "The built-in problems.", {
  problems: list(ProblemDefinition, "Those that take any number of objectives are shown with 3."),
});

export const FrontSample = response("FrontSample", "Points of a built-in problem's Pareto front.", {
  ideal: sharedFields.ideal,
  nadir: sharedFields.nadir,
  paretoFront: list(vector("One point, in the problem's own units and signs."), "In no order."),
});
export type FrontSample = Static<typeof FrontSample>;
