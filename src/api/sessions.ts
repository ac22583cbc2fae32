import Type, { type Static } from "typebox";
import { SYMBOLS } from "../adm/classification.js";
import { LIMITS } from "./limits.js";
import { choice, keysOf, list, optional, real, request, response, rows, text, vector, whole } from "./parts.js";
import { Settings } from "./settings.js";

export const Status = choice(
  "Status",
  "Whether the session takes more iterations. Only a trial's run is ever `waiting`, while it is the person's turn.",
  ["active", "finished", "failed"],
  ["waiting"],
);
export type Status = Static<typeof Status>;

export const StopReason = choice(
  "StopReason",
  "Why the session ended. Only a trial's run has `person` and `trial-ended`.",
  ["max-iterations", "target-reached", "region-exhausted", "client"],
  ["person", "trial-ended"],
);
export type StopReason = Static<typeof StopReason>;

export const Notice = response("Notice", "Something that the user should know.", {
  code: text("Stable, for programs. New codes may appear."),
  message: text("For people."),
});
export type Notice = Static<typeof Notice>;

const relativeValue = optional(real("Value ÷ optimum, where the optimum is known."));
const variableRow = list(real(), "The decision variables of one solution.");

const Attributes = response(
  "Attributes",
  "Anything else about one solution, such as variables that are not numbers.",
  {},
);

export const Solution = response("Solution", "A solution that the method sent.", {
  objectives: vector("As sent."),
  value: real("Its true value; higher is better."),
  relativeValue,
  iteration: whole("The iteration that it came in, from 1."),
  index: whole("Its row as sent, from 0."),
  variables: optional(variableRow),
  attributes: optional(Attributes),
});
export type Solution = Static<typeof Solution>;

export const Action = choice("Action", "The NIMBUS class.", keysOf(SYMBOLS));

const ObjectiveClass = response("ObjectiveClass", "What should happen to one objective of the current solution.", {
  action: Action,
  symbol: text("DESDEO's symbol for the class: `<`, `<=`, `=`, `>=` or `0`, whatever the objective's sense."),
  level: optional(real("For `improve-until` and `worsen-until`: how far.")),
});

const Range = response("Range", "The desired values of one objective.", { best: real(), worst: real() });

export const Preference = response(
  "Preference",
  "What the decision maker wants next, in every form that its model has.",
  {
    iteration: whole("The iteration to send next, from 1."),
    aspiration: vector("The reference point."),
    reservation: optional(vector("`potential-region`: the worst levels that it would accept.")),
    weights: optional(vector("`potential-region`: 1 / |reservation − aspiration|.")),
    current: optional(Solution),
    classification: optional(list(ObjectiveClass, "Relative to `current`. Always feasible where it is given.")),
    phase: optional(choice("Phase", "For the models with phases.", ["opening", "learning", "decision"])),
    ranges: optional(list(Range, "`reference-vector`: one for each objective.")),
    preferredSolutions: optional(rows("`reference-vector`: rows, as they were sent.", LIMITS.solutionsPerSession)),
    truncated: optional(Type.Boolean({ description: "Present if the search for this preference ran out of work." })),
  },
);
export type Preference = Static<typeof Preference>;

const Run = response("Run", "The place of a session in a study.", {
  study: text("The study's name."),
  method: text("The method's name."),
  instance: whole("From 1."),
});

export const Session = response("Session", "A conversation between one method and one decision maker.", {
  id: text("Names the session in other requests."),
  status: Status,
  stopReason: optional(StopReason),
  failure: optional(text("Why the client marked the session as failed.")),
  completedIterations: whole("How many iterations were accepted."),
  completedQueries: whole("How many queries were answered."),
  preference: optional(Preference),
  best: optional(Solution),
  settings: Settings,
  run: optional(Run),
  createdAt: text("When the session was opened, in ISO 8601."),
  warnings: list(Notice, "About this request, such as `beyond-nadir`, `beyond-ideal` and `search-truncated`."),
});
export type Session = Static<typeof Session>;

export const total = whole("How many there are on all pages.");
export const SessionList = response("SessionList", "A page of sessions.", {
  sessions: list(Session, "Newest first."),
  total,
});
export type SessionList = Static<typeof SessionList>;

const variables = optional(list(variableRow, "A row for each solution.", { maxItems: LIMITS.solutionsPerIteration }));
const attributes = optional(
  list(Attributes, "An object for each solution.", { maxItems: LIMITS.solutionsPerIteration }),
);
const evaluations = optional(
  real("What the iteration cost, such as function evaluations.", { minimum: 0, maximum: 1e18 }),
);
const solutions = rows("A row of objective values for each solution; perhaps none.", LIMITS.solutionsPerIteration);

export const IterationRequest = request("IterationRequest", "What the method derived from a preference.", {
  solutions,
  variables,
  attributes,
  evaluations,
});
export type IterationRequest = Static<typeof IterationRequest>;

const Iteration = response("Iteration", "A completed iteration.", {
  iteration: whole("From 1."),
  preference: Preference,
  solutions,
  variables,
  attributes,
  evaluations,
  value: optional(real("The true value of its best row; absent if it had none.")),
  relativeValue,
  poolSize: whole("After the iteration."),
  volume: optional(real("Of the potential region afterwards, in the user's units; absent if no double can hold it.")),
  volumeError: optional(real("A standard error, only where the volume is an estimate.")),
  relativeVolume: real("The volume as a share of the box between the ideal and the nadir."),
  relativeVolumeError: optional(real("The standard error of that share, only where it is an estimate.")),
});
export type Iteration = Static<typeof Iteration>;

const totalIfPaged = optional(whole("With `limit` or `offset`: how many there are on all pages."));

export const IterationList = response("IterationList", "A session's history.", {
  iterations: list(Iteration, "In order."),
  total: totalIfPaged,
});

export const Pool = response("Pool", "The solutions that still stand.", {
  solutions: list(Solution, "Best first."),
  total: totalIfPaged,
});

export const Region = response("Region", "The most promising boxes of the potential region.", {
  boxes: list(
    response("RegionBox", "A box in which Pareto optimal solutions may still lie.", {
      best: vector("Its best corner."),
      worst: vector("Its worst corner."),
      value: real("The perceived value of its point."),
    }),
    "Most promising first.",
  ),
  warnings: list(Notice, "`search-truncated`, if better boxes may exist."),
});
export type Region = Static<typeof Region>;

export const RankingRequest = request("RankingRequest", "Solutions to compare.", { solutions });

export const Ranking = response("Ranking", "The choice function, as perceived in the iteration that is open.", {
  values: list(real(), "For each row."),
  ranks: list(Type.Integer(), "For each row: 1 is best, and equals share the best rank among them."),
  preferred: list(Type.Integer(), "The indices, from 0, of the rows of rank 1."),
  warnings: list(Notice, "About the rows, such as `beyond-nadir`."),
});
export type Ranking = Static<typeof Ranking>;

export const FinishRequest = request("FinishRequest", "How a session ends.", {
  failure: optional(
    text("Why the method gave up; the session then counts as failed.", { maxLength: LIMITS.textLength }),
  ),
});
