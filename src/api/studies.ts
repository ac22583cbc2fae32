import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { BY_OBJECTIVE, choice, list, optional, real, request, response, text, vector, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";
import { iterationCount, seed, sharedFields, sharedRequestFields, targetShare, weight } from "./settings.js";

const weights = vector("One weight for each objective.", weight);
const objectiveCount = { minimum: LIMITS.fewestObjectives, maximum: LIMITS.objectives };

const instanceFields = {
  count: optional(whole("Draw this many from the seed.", { minimum: 1, maximum: LIMITS.instances })),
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
const horizon = whole(
  "Accuracy, volume and pool size are taken after this many iterations. Default 10.",
  iterationCount,
);
const targetValue = real("The share of the optimum that counts as success. Default 0.95.", targetShare);
const optimalValues = optional(
  list(real(undefined, { exclusiveMinimum: 0 }), "One for each instance.", { maxItems: LIMITS.instances }),
);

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
  },
);
export type StudyRequest = Static<typeof StudyRequest>;

const Definition = response("Definition", "A study's definition, with the defaults filled in.", {
  ...sharedFields,
  problem,
  instances: response("Instances", instancesAre, instanceFields),
  horizon,
  targetValue,
  optimalValues,
  paretoFrontDigest: optional(text("A SHA-256 that stands for the `paretoFront` that was sent.")),
});
export type Definition = Static<typeof Definition>;

const Instance = response("Instance", "One decision maker of a study.", {
  instance: whole("From 1."),
  weights,
  seed,
  optimalValue: optional(real("Its best attainable value, where that is known.")),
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

const OptimumSource = choice("OptimumSource", "Where each instance's optimum comes from.", [
  "optimal-values",
  "pareto-front",
  "problem",
  "best-found",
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

const Statistics = response("Statistics", "One indicator over a method's finished runs.", {
  count: whole("The runs that have the indicator."),
  mean: optional(real()),
  sd: optional(real("The sample standard deviation; absent below two runs.")),
  median: optional(real()),
});
export type Statistics = Static<typeof Statistics>;

const MethodSummary = response("MethodSummary", "One method's column of the comparison.", {
  name: text("The method's name."),
  runs: whole("Finished runs. Only these are in the figures."),
  failures: whole("Finished runs that never reached the target."),
  failedRuns: whole("Runs that the client marked as failed."),
  accuracy: Statistics,
  iterationsToTarget: Statistics,
  volume: Statistics,
  poolSize: Statistics,
  evaluations: optional(Statistics),
});
export type MethodSummary = Static<typeof MethodSummary>;

const Comparison = response("Comparison", "Two methods on one indicator. A difference is the first less the second.", {
  methods: list(Type.String(), "The two names.", { minItems: 2, maxItems: 2 }),
  indicator: text("`accuracy`, `iterationsToTarget`, `volume`, `poolSize` or `evaluations`."),
  pairs: whole("The instances on which both methods have the indicator."),
  meanDifference: optional(real()),
  sdDifference: optional(real()),
  medianDifference: optional(real()),
  pValue: optional(real("Of Wilcoxon's two-sided signed-rank test; absent with no pairs.")),
  adjustedPValue: optional(real("By Holm's method, across the pairs of methods.")),
  effectSize: optional(real("The rank-biserial correlation: 1 if the first method is always higher.")),
});
export type Comparison = Static<typeof Comparison>;

const GridCell = response("GridCell", "One finished run of a grid study.", {
  method: text("The method's name."),
  instance: whole("From 1."),
  weights,
  accuracy: optional(real()),
  iterationsToTarget: optional(whole("Absent if the run never reached the target.")),
});
export type GridCell = Static<typeof GridCell>;

const LeftOut = response("LeftOut", "Runs that are not in the figures.", {
  method: text("The method's name."),
  reason: text("`failed`, `active` or `missing`."),
  instances: list(Type.Integer(), "From 1."),
});
export type LeftOut = Static<typeof LeftOut>;

export const Summary = response("Summary", "The comparison of a study's methods.", {
  name,
  version: text("The version of adm that computed it."),
  definition: Definition,
  instanceCount,
  optimumSource: OptimumSource,
  complete: Type.Boolean({ description: "Whether there is a method, and every method has ended every run." }),
  methods: list(MethodSummary, "By name."),
  comparisons: list(Comparison, "For each pair of methods and each indicator."),
  grid: optional(list(GridCell, "For a grid study.")),
  leftOut: list(LeftOut, "By method and reason."),
  notes: list(Notice, "What a reader of these figures must know."),
});
export type Summary = Static<typeof Summary>;
