import Type, { type Static } from "typebox";
import { MODELS, type ModelParameters } from "../adm/models/kinds.js";
import { IMPERFECTIONS, type Imperfections } from "../adm/perception.js";
import { type FormulaParameters, VALUE_KINDS } from "../adm/values/kinds.js";
import { LIMITS } from "./limits.js";
import { fieldsOf, ofAll, ofKinds } from "./parameters.js";
import { choice, keysOf, list, optional, real, request, response, rows, text, vector, whole } from "./parts.js";

export const Sense = choice("Sense", "Whether an objective is minimised or maximised.", ["min", "max"]);
const ValueKind = choice("ValueKind", "The form of the value function.", keysOf(VALUE_KINDS));
const DecisionMakerKind = choice("DecisionMakerKind", "The model of a person.", keysOf(MODELS));

export const weight = real(undefined, { minimum: 1e-12, maximum: 1e12 });
export const iterationCount = { minimum: 1, maximum: LIMITS.iterations };
export const targetShare = { exclusiveMinimum: 0, maximum: 1 };

const objectiveName = text("Unique among the objectives. Default: `f1`, `f2` and so on.", {
  minLength: 1,
  maxLength: LIMITS.nameLength,
});
const ObjectiveRequest = request("ObjectiveRequest", "An objective's name and sense. The default sense is `min`.", {
  name: optional(objectiveName),
  sense: optional(Sense),
});
export const Objective = response("Objective", "An objective's name and sense.", { name: objectiveName, sense: Sense });

const valueFields = {
  weights: optional(vector("Positive, one for each objective. Default: all 1.", weight)),
  ...fieldsOf<FormulaParameters>(ofKinds(VALUE_KINDS)),
};
const ValueFunctionRequest = request("ValueFunctionRequest", "The steady preferences. Default: `cobb-douglas`.", {
  kind: optional(ValueKind),
  ...valueFields,
});
const ValueFunction = response("ValueFunction", "The steady preferences. In a study, the instances have the weights.", {
  kind: ValueKind,
  ...valueFields,
});

const imperfectionFields = fieldsOf<Imperfections>(ofAll(IMPERFECTIONS));
const imperfect = "How perception departs from the true value function. All are off by default.";
const modelFields = fieldsOf<ModelParameters>(ofKinds(MODELS));
const DecisionMakerRequest = request("DecisionMakerRequest", "The model of a person. Default: `potential-region`.", {
  kind: optional(DecisionMakerKind),
  ...modelFields,
  imperfections: optional(request("ImperfectionsRequest", imperfect, imperfectionFields)),
});
const DecisionMaker = response("DecisionMaker", "The model of a person.", {
  kind: DecisionMakerKind,
  ...modelFields,
  imperfections: optional(response("Imperfections", imperfect, imperfectionFields)),
});

const maxIterations = whole("Default: 25, or the length of the model's phases.", iterationCount);
const stopFields = {
  targetValue: optional(real("Stop at this share of the optimum, which must be known.", targetShare)),
  minIterations: optional(whole("The target counts from this iteration on.", { ...iterationCount, minimum: 0 })),
  keepsAsking: optional(
    Type.Boolean({ description: "A person with nothing left to ask repeats the last aspiration, and does not stop." }),
  ),
};
const StopRequest = request("StopRequest", "When to stop.", {
  maxIterations: optional(maxIterations),
  ...stopFields,
});
const Stop = response("Stop", "When to stop.", { maxIterations, ...stopFields });

const ideal = vector("The best value of each objective on the Pareto front.");
const nadir = vector("The worst value of each objective on the Pareto front; an estimate will do.");
const tolerance = real("The share of a range within which two coordinates are the same. Default 1e-6.", {
  minimum: 0,
  exclusiveMaximum: 0.5,
});
export const seed = whole("All random draws follow from it.", { minimum: 0, maximum: LIMITS.seed });
const label = optional(text("Free text.", { maxLength: LIMITS.textLength }));
const optimalValue = optional(real("The best attainable value.", { exclusiveMinimum: 0 }));

const scaleHelp = "The scale s of the errors in queries. Left out, it is fitted to `errorRate`.";
const scaleFields = {
  value: optional(real("s, in units of value; absent where no double can hold it.", { exclusiveMinimum: 0 })),
  logarithm: real("ln s.", { minimum: -1e300, maximum: 709 }),
  errorRate: real("The rate that it stands for."),
};
const ErrorScaleRequest = request("ErrorScaleRequest", scaleHelp, {
  value: scaleFields.value,
  logarithm: optional(scaleFields.logarithm),
  errorRate: optional(scaleFields.errorRate),
});
const ErrorScale = response("ErrorScale", scaleHelp, scaleFields);

const effortFields = {
  maxSolutions: optional(
    whole("The most rows in an iteration, or points in a query: as many as a person would be shown.", {
      minimum: 1,
      maximum: LIMITS.solutionsPerIteration,
    }),
  ),
  maxQueries: optional(
    whole("The most queries in a session. It also closes the rankings route.", { minimum: 0, maximum: LIMITS.queries }),
  ),
  maxEvaluations: optional(
    whole("The most `evaluations` that an iteration may report.", { minimum: 1, maximum: Number.MAX_SAFE_INTEGER }),
  ),
};

/** What a session and a study both take. */
export const sharedRequestFields = {
  ideal,
  nadir,
  objectives: optional(list(ObjectiveRequest, "One for each objective.", { maxItems: LIMITS.objectives })),
  valueFunction: optional(ValueFunctionRequest),
  decisionMaker: optional(DecisionMakerRequest),
  tolerance: optional(tolerance),
  paretoFront: optional(rows("A sample of the Pareto front; its best row gives the optimum.", LIMITS.frontRows)),
  stop: optional(StopRequest),
  seed: optional(seed),
  label,
  ...effortFields,
};

/** The same, with the defaults filled in. */
export const sharedFields = {
  ideal,
  nadir,
  objectives: list(Objective, "One for each objective."),
  valueFunction: ValueFunction,
  decisionMaker: DecisionMaker,
  tolerance,
  stop: Stop,
  seed,
  label,
  ...effortFields,
};

export const SessionRequest = request(
  "SessionRequest",
  "The settings of a new session. Without a seed, one is drawn.",
  {
    ...sharedRequestFields,
    optimalValue,
    errorScale: optional(ErrorScaleRequest),
  },
);
export type SessionRequest = Static<typeof SessionRequest>;

export const Settings = response("Settings", "All settings. Sent as a request, they open the same session again.", {
  ...sharedFields,
  optimalValue,
  errorScale: optional(ErrorScale),
});
export type Objective = Static<typeof Objective>;
export type Settings = Static<typeof Settings> & { valueFunction: { weights: number[] } };

export function namesOf({ objectives }: { objectives: Objective[] }): string[] {
  return objectives.map(({ name }) => name);
}
