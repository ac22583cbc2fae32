import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { BY_OBJECTIVE, choice, list, optional, real, request, response, rows, text, vector, whole } from "./parts.js";
import { QueryKind } from "./queries.js";
import { Action, Notice } from "./sessions.js";
import { sharedFields } from "./settings.js";
import { Question, TRIAL_LIMITS, TrialAnswers, TrialObjective } from "./trials.js";

export const JoinRequest = request("JoinRequest", "A person's request to take part.", {
  code: text("The trial's `joinCode`.", { maxLength: LIMITS.nameLength }),
  consent: Type.Boolean({ description: "It must be true: the person has read the trial's `consent`, and agrees." }),
  externalId: optional(
    text("Such as a recruiting service's. It joins once, and is left out of the exports unless it is asked for.", {
      minLength: 1,
      maxLength: TRIAL_LIMITS.externalIdLength,
    }),
  ),
});
export type JoinRequest = Static<typeof JoinRequest>;

export const Joined = response("Joined", "A new participant. The server keeps only the token's hash.", {
  token: text("Send it as `Authorization: Bearer <token>`. It opens only this person's own steps."),
});
export type Joined = Static<typeof Joined>;

const Stage = choice("Stage", "What the person is to do next.", [
  "steering",
  "query",
  "questions",
  "final-choice",
  "waiting",
  "done",
]);
export type Stage = Static<typeof Stage>;

const index = (description: string): Type.TInteger => whole(description, { minimum: 0 });
const level = optional(real("For `improve-until` and `worsen-until`: how far."));
const points = "With assigned preferences: its value as a share of the best possible, from 0 to 100.";

const ShownSolution = response("ShownSolution", "A solution as a person sees it.", {
  objectives: vector("In the problem's own units and signs."),
  iteration: optional(whole("The iteration that brought it. A final choice does not tell.")),
  points: optional(real(points)),
});

const ShownQuery = response("ShownQuery", "The method asks which of some points the person prefers.", {
  kind: QueryKind,
  points: rows("A row for each option.", TRIAL_LIMITS.solutions),
  values: optional(list(real(), `For each option. ${points}`)),
});

export const Participant = response(
  "Participant",
  "Where a person stands, and what that stage needs. It never names a method.",
  {
    stage: Stage,
    step: whole("The number of the next step, from 1."),
    isPreview: Type.Boolean({ description: "Whether this is a preview, which is never counted." }),
    title: text("The trial's heading."),
    story: text("The problem in plain words."),
    instructions: text("What the person is to do."),
    objectives: list(TrialObjective, "One for each objective."),
    ideal: sharedFields.ideal,
    nadir: sharedFields.nadir,
    taskCount: whole("How many tasks the person has."),
    task: optional(whole("The present task, from 1.")),
    label: optional(text("What its method is called: A in the first task, B in the second, and so on.")),
    answers: optional(TrialAnswers),
    iteration: optional(whole("The iteration that the next wish or answer is for, from 1.")),
    maxIterations: whole("The most iterations of a task."),
    mustFinish: optional(
      Type.Boolean({ description: "While steering: all that is left is to pick a final solution." }),
    ),
    solutions: optional(list(ShownSolution, "All so far in this task; in a final choice, the final ones, shuffled.")),
    current: optional(index("The person's latest favourite among `solutions`; with the questions, the final one.")),
    aspiration: optional(vector("The person's previous aspiration in this task.")),
    importance: optional(vector("With assigned preferences: how much each objective matters. They sum to 1.")),
    query: optional(ShownQuery),
    questions: optional(list(Question, "To answer now.")),
    notice: optional(Notice),
    isComplete: optional(Type.Boolean({ description: "When done: false if the trial ended before the person did." })),
    completionCode: optional(text("When done: for the person to show that they took part.")),
    completionUrl: optional(text("When done: where to go on to.")),
  },
);
export type Participant = Static<typeof Participant>;

const ClassRequest = request("ObjectiveClassRequest", "What should happen to one objective of the favourite.", {
  action: Action,
  level,
  symbol: optional(text("Not read. It lets a preference's classification be sent as it is.")),
});

export const StepRequest = request("StepRequest", "A person's answer. The stage says which fields it takes.", {
  aspiration: optional(vector("Steering with `aspirations`: a level for each objective.")),
  classification: optional(
    list(ClassRequest, "Steering with `classifications`: a class for each objective.", {
      maxItems: LIMITS.objectives,
      [BY_OBJECTIVE]: true,
    }),
  ),
  current: optional(index("The favourite, as an index into `solutions`. It is needed whenever there are any.")),
  finish: optional(
    Type.Boolean({ description: "Ends the task with `current`. It may also take the place of a query's answer." }),
  ),
  preferred: optional(
    list(
      index("From 0."),
      "For a choice: the best point, or several that tie. For the final choice: one. A bare number will do.",
      {
        maxItems: TRIAL_LIMITS.solutions,
      },
    ),
  ),
  ranks: optional(
    list(
      whole("1 is best.", { minimum: 1, maximum: TRIAL_LIMITS.solutions }),
      "For a ranking: one for each point. Equal ranks tie.",
      {
        maxItems: TRIAL_LIMITS.solutions,
      },
    ),
  ),
  responses: optional(
    response("Responses", "By each question's id: a whole number from 1 to 7, one of its `options`, or text.", {}),
  ),
});
export type StepRequest = Omit<Static<typeof StepRequest>, "responses"> & {
  responses?: Record<string, number | string>;
};

/** An answer to a question as it is stored. A form sends a line break as two characters. */
export function tidyResponse(value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\r\n?/g, "\n").trim() : value;
}
