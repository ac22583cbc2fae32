import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { BY_OBJECTIVE, choice, list, optional, real, request, response, rows, text, vector, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";
import { iterationCount, seed, sharedFields, sharedRequestFields, targetShare, weight } from "./settings.js";

export const weights = vector("One weight for each objective.", weight);
const objectiveCount = { minimum: LIMITS.fewestObjectives, maximum: LIMITS.objectives };

export const DISTRIBUTIONS = ["range", "simplex"] as const;

const instanceFields = {
  count: optional(whole("Draw this many from the seed.", { minimum: 1, maximum: LIMITS.instances })),
  distribution: optional(
    choice(
      "Distribution",
      "With `count`: weights are uniform in a `range` (the default), or on the `simplex` where they sum to the number of objectives.",
      DISTRIBUTIONS,
    ),
  ),
  independent: optional(
    Type.Boolean({ description: "With `count`: each problem of a suite draws people of its own from the seed." }),
  ),
  weightRange: optional(
    list(weight, "With `count`: weights are uniform in it. Default [1, 2].", { minItems: 2, maxItems: 2 }),
  ),
  weights: optional(list(weights, "List them: a row for each instance.", { maxItems: LIMITS.instances })),
  grid: optional(
    list(
      list(weight, "The levels of one objective's weight.", { minItems: 1, maxItems: LIMITS.instances }),
      "Take every combination; the last objective varies fastest.",
      { maxItems: LIMITS.objectives, [BY_OBJECTIVE]: true },
    ),
  ),
};
const instancesAre = "The decision makers' weights: one of `count` (default 100), `weights` and `grid`.";

const problem = optional(text("A built-in problem. It supplies the objectives, ideal, nadir and optima."));
export const horizon = whole("The indicators are taken within this many iterations. Default 10.", iterationCount);
export const targetValue = real("The share of the optimum that counts as success. Default 0.95.", targetShare);
const optimalValues = optional(
  list(real(undefined, { exclusiveMinimum: 0 }), "One for each instance.", { maxItems: LIMITS.instances }),
);

const paretoFrontDigest = optional(text("A SHA-256 that stands for a `paretoFront` that the server has been sent."));

const approximateFront = optional(
  Type.Boolean({
    description:
      "Whether the front is only the best that a search found. Each optimum is then the best of that front and of all finished runs.",
  }),
);

/** The methods that the Python package plays as baselines on a black box. */
export const RIVALS = ["r-nsga-ii", "r-nsga-iii", "nsga-ii"];

const variableCount = optional(
  whole(
    `Marks a black box, on which methods search over this many variables. There the names ${RIVALS.join(", ")} stand for those rivals.`,
    { minimum: 1, maximum: Number.MAX_SAFE_INTEGER },
  ),
);

const FrontWarningRequest = request("FrontWarningRequest", "A doubt about a front that its numbers do not show.", {
  code: text("Such as `infeasible-rows`.", { maxLength: LIMITS.nameLength, pattern: "^[a-z0-9-]+$" }),
  message: text("In words.", { minLength: 1, maxLength: LIMITS.textLength }),
});

export const StudyRequest = request(
  "StudyRequest",
  "A study's definition. It needs `problem`, or `ideal` and `nadir`. The default seed is 1.",
  {
    ...sharedRequestFields,
    ideal: optional(sharedRequestFields.ideal),
    nadir: optional(sharedRequestFields.nadir),
    problem,
    objectiveCount: optional(whole("For a problem that takes any number of objectives. Default 3.", objectiveCount)),
    instances: optional(request("InstancesRequest", instancesAre, instanceFields)),
    horizon: optional(horizon),
    targetValue: optional(targetValue),
    optimalValues,
    paretoFrontDigest,
    frontWarnings: optional(
      list(FrontWarningRequest, "From reading the front's file. The summary repeats them; the definition lacks them.", {
        maxItems: 20,
      }),
    ),
    approximateFront,
    variableCount,
  },
);
export type StudyRequest = Static<typeof StudyRequest>;

export const Definition = response("Definition", "A study's definition, with the defaults filled in.", {
  ...sharedFields,
  problem,
  instances: response("Instances", instancesAre, instanceFields),
  horizon,
  targetValue,
  optimalValues,
  paretoFrontDigest,
  approximateFront,
  variableCount,
});
export type Definition = Static<typeof Definition>;

const Instance = response("Instance", "One decision maker of a study.", {
  instance: whole("From 1."),
  weights,
  seed,
  optimalValue: optional(real("Its best attainable value, where that is known, or its best on an approximate front.")),
});
export type Instance = Static<typeof Instance>;

const Progress = response("Progress", "How far one method has come, in runs.", {
  method: text("The method's name."),
  finished: whole("Ended by a stop rule or by the client."),
  failed: whole("Marked as failed by the client."),
  active: whole("Opened, and not yet ended."),
  missing: whole("Not yet opened."),
});
export type Progress = Static<typeof Progress>;

export const OptimumSource = choice("OptimumSource", "Where each instance's optimum comes from.", [
  "optimal-values",
  "pareto-front",
  "problem",
  "best-found",
  "approximate-front",
]);
export type OptimumSource = Static<typeof OptimumSource>;

const name = text("The study's name.");
const instanceCount = whole("The number of instances.");
const headingFields = {
  name,
  createdAt: text("When the study was created, in ISO 8601."),
  instanceCount,
  progress: list(Progress, "For each method that has opened a run, by name."),
};

export const Study = response("Study", "Several methods before the same decision makers.", {
  ...headingFields,
  definition: Definition,
  optimumSource: OptimumSource,
  instances: list(Instance, "In order."),
  warnings: list(Notice, "About this request."),
});
export type Study = Static<typeof Study>;

const StudyHeading = response("StudyHeading", "A study in a list.", {
  ...headingFields,
  problem,
  label: sharedFields.label,
});
export type StudyHeading = Static<typeof StudyHeading>;

export const StudyList = response("StudyList", "A page of studies.", {
  studies: list(StudyHeading, "Newest first."),
  total,
});
export type StudyList = Static<typeof StudyList>;

export const GrowthRequest = request("GrowthRequest", "More instances for a study that draws them.", {
  instanceCount: whole("How many there are to be in all.", { minimum: 1, maximum: LIMITS.instances }),
});

export const StudyFront = response("StudyFront", "The sample of the Pareto front that a study was made with.", {
  paretoFront: rows("As it was sent.", LIMITS.frontRows),
});

export type StudyFront = Static<typeof StudyFront>;
