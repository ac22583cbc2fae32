import type Type from "typebox";
import type { Static } from "typebox";
import { Answers, failure, maxEvaluations, maxIterations, maxSolutions, problemFields, run } from "./benchmarks.js";
import { fieldsOf, list, optional, real, request, response, text, vector, whole } from "./parts.js";
import { IterationRequest, Notice, Preference, Solution, Status, StopReason } from "./sessions.js";
import { seed } from "./settings.js";

/** A run of a benchmark or a trial, as its method sees it. */

const { objectives, iteration, index, variables, attributes } = fieldsOf(Solution);
const preferenceFields = fieldsOf(Preference);

export const RunPreference = response(
  "RunPreference",
  "What the person wants next. An entry that takes `comparisons` gets only `iteration`.",
  {
    iteration: whole("The iteration to send next, from 1."),
    aspiration: optional(vector("The reference point.")),
    reservation: optional(vector("The worst levels that the person would accept.")),
    weights: optional(vector("1 / |reservation − aspiration|. They are not the value function's.")),
    current: optional(
      response("RunSolution", "The person's favourite so far.", {
        objectives,
        iteration,
        index,
        variables,
        attributes,
      }),
    ),
    classification: preferenceFields.classification,
  },
);
export type RunPreference = Pick<Preference, "iteration" | "reservation" | "weights" | "classification"> & {
  aspiration?: number[];
  current?: Omit<Solution, "value" | "relativeValue">;
};

const RunProblem = response("RunProblem", "What a method may know of its problem.", {
  ...problemFields,
  name: optional(text("Exact rules: a built-in problem, or the label of one's own.")),
  variableCount: optional(whole("Black-box rules: the number of variables, each in [0, 1].")),
  constraintCount: optional(whole("Black-box rules: the number of constraints.")),
});

const runFields = {
  id: text("Names the run under /v1/runs."),
  run,
  status: Status,
  stopReason: optional(StopReason),
  failure,
  seed: { ...seed, description: "For the method's own draws. It is unrelated to the person's." },
  problem: RunProblem,
  answers: Answers,
  maxIterations,
  maxSolutions,
  maxEvaluations,
  completedIterations: whole("How many iterations were accepted."),
  completedQueries: whole("How many queries were answered."),
  completedBatches: optional(whole("Black-box rules: how many batches were evaluated, through the whole run.")),
  evaluationsLeft: optional(whole("Black-box rules: what is left for the open iteration.")),
  warnings: list(Notice, "About this request."),
};

const EarlierStep = response("EarlierStep", "An iteration of a trial's run that another worker played.", {
  preference: RunPreference,
  query: optional(whole("The number of the query that was asked in it, if there was one.")),
  solutions: list(vector("One value for each objective."), "What the person was shown."),
});

/** Not called `Run`: that component says which study, method and instance a session belongs to. */
export const BenchmarkRun = response(
  "BenchmarkRun",
  "A run of a benchmark or a trial. It holds only what a person would reveal.",
  {
    ...runFields,
    preference: optional(RunPreference),
    trial: optional(text("In a trial: its name. `run` is then the participant's number.")),
    leaseSeconds: optional(whole("In a trial: the claim lapses this long after the latest request about the run.")),
    earlierSteps: optional(list(EarlierStep, "In the answer to a claim: the iterations that were shown before it.")),
  },
);
export type BenchmarkRun = Static<Type.TObject<typeof runFields>> & { preference?: RunPreference };

const variableRows = list(list(real(), "A value in [0, 1] for each variable."), "A row for each point.");

export const RunIterationRequest = request(
  "RunIterationRequest",
  "What the person is shown: `solutions` under the exact rules, and `variables` alone under the black-box rules.",
  { ...fieldsOf(IterationRequest), solutions: optional(fieldsOf(IterationRequest).solutions) },
);

export const VariablesRequest = request("VariablesRequest", "A batch of points to evaluate.", {
  variables: variableRows,
});

export const RunEvaluations = response("RunEvaluations", "The values at a batch's points, in order.", {
  objectives: list(vector("In the problem's own units and signs."), "A row for each point."),
  constraints: list(
    list(real(), "The point is feasible if all are 0 or below."),
    "A row for each point, which is empty if the problem has no constraints.",
  ),
  evaluationsLeft: whole("For the batch's iteration."),
});
