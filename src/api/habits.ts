import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { list, nameRules, optional, real, request, response, rows, text, vector, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { seed, sharedRequestFields } from "./settings.js";

export const HABIT_LIMITS = { sessions: 5_000, iterations: 200, logRows: 200_000 } as const;

const RecordedIteration = request(
  "RecordedIterationRequest",
  "What a person asked for, and what they were then shown.",
  {
    aspiration: vector("A level for each objective, in your own signs."),
    solutions: optional(rows("Those that followed the aspiration.", LIMITS.solutionsPerIteration)),
  },
);

const column = (what: string): Type.TOptional<Type.TString> => optional(text(`${what} A name, or a number from 1.`));
const columns = (what: string): Type.TOptional<Type.TString> =>
  optional(text(`${what} Names, prefixes, numbers from 1 or ranges, in the objectives' order, such as \`ref_*\`.`));

/** Each is needed only where the log's header does not show it. */
export const LOG_OPTIONS = {
  person: column("The column that says who it was."),
  session: column("The column that tells one person's sessions apart."),
  iteration: column("The column with the iteration's number."),
  kind: column("The column that says whether a row is an `aspiration` or a `solution`."),
  columns: columns("With `kind`: the objectives' columns."),
  aspiration: columns("Where one row has both: the aspiration's columns."),
  solution: columns("Where one row has both: the solution's columns."),
  only: optional(text("Read only the rows that have this in the column `method`.")),
  decimal: optional(Type.Unsafe<"point" | "comma">(text("The decimal mark, `point` or `comma`."))),
};
export const LogOptions = request(
  "LogOptionsRequest",
  "How to read a log, where its header does not show it.",
  LOG_OPTIONS,
);
export type LogOptions = Static<typeof LogOptions>;

export const HabitsRequest = request(
  "HabitsRequest",
  "Sessions that were recorded elsewhere. It needs `sessions` or `log`, and `problem` or `ideal` and `nadir`.",
  {
    objectives: sharedRequestFields.objectives,
    ideal: optional(sharedRequestFields.ideal),
    nadir: optional(sharedRequestFields.nadir),
    problem: optional(text("A built-in problem. It supplies the objectives, ideal and nadir.")),
    objectiveCount: optional(
      whole("For a problem that takes any number of objectives. Default 3.", {
        minimum: LIMITS.fewestObjectives,
        maximum: LIMITS.objectives,
      }),
    ),
    paretoFront: optional(rows("The solutions that the twins' method chooses from.", LIMITS.frontRows)),
    method: optional(text("The baseline that the twins meet. It needs `problem` or `paretoFront`.")),
    seed: optional(seed),
    sessions: optional(
      list(
        list(RecordedIteration, "One session.", { maxItems: HABIT_LIMITS.iterations }),
        "Each is a list of iterations.",
        {
          maxItems: HABIT_LIMITS.sessions,
        },
      ),
    ),
    people: optional(
      list(text("A name.", nameRules), "Whose each session is. By default each is another person's.", {
        maxItems: HABIT_LIMITS.sessions,
      }),
    ),
    log: optional(text("In place of `sessions`: the bytes of a table, in Base64.")),
    logOptions: optional(LogOptions),
    files: optional(Type.Boolean({ description: "Whether to answer with the report and its chart too." })),
  },
);
export type HabitsRequest = Static<typeof HabitsRequest>;

const habitFields = {
  step: real("The distance from the previous aspiration."),
  changed: real("The share of an aspiration's levels that moved by more than 0.01."),
  reach: real("The distance to the nearest solution shown so far."),
  hope: real("How much better the aspiration is than that solution, on average over the objectives."),
};
export const Habits = response("Habits", "Means, with the ideal at 0 and the nadir at 1.", habitFields);
export type Habits = Static<typeof Habits>;

const SessionHabits = response("SessionHabits", "A session's habits; absent unless an aspiration follows a solution.", {
  person: optional(text("Whose session it is, where that is known.")),
  iterations: whole("How many it has."),
  ...Type.Partial(Type.Object(habitFields)).properties,
});
export type SessionHabits = Static<typeof SessionHabits>;

const ModelHabits = response("ModelHabits", "A model's twins, with their mean habits, beside the people.", {
  model: text("Its name."),
  distance: real("The energy distance between the people and the twins."),
  pValue: real("Below 0.05, the people are shown to differ from this model."),
  twinCount: whole("How many twins count."),
  ...habitFields,
});
export type ModelHabits = Static<typeof ModelHabits>;

export const resemblanceFields = {
  verdict: list(Type.String(), "Which model the people resemble, in sentences."),
  sessions: list(SessionHabits, "In order."),
  peopleCount: whole("How many people have a session that counts. Each is represented by their first."),
  mean: optional(Habits),
  models: optional(list(ModelHabits, "Nearest first, where twins were played.")),
  alike: optional(
    list(Type.String(), "The models that the people are not shown to differ from. Empty with too few people to tell."),
  ),
  cautions: list(Notice, "What undermines the verdict."),
  notes: list(Notice, "The cautions, and then remarks."),
};

export const HabitsSummary = response("HabitsSummary", "People's habits, beside those of each model's twins.", {
  ...resemblanceFields,
  method: optional(text("The baseline that the twins met.")),
  version: text("Of adm."),
  files: optional(
    list(
      response("ReportFile", "One file of a report.", {
        name: text("Such as `report.html`."),
        text: text("Its content."),
      }),
      "Where `files` asked for them.",
    ),
  ),
});
export type HabitsSummary = Static<typeof HabitsSummary>;

export const twinProgressFields = { played: whole("Twins whose runs have ended."), total: whole("Twins in all.") };
export const TwinProgress = response("TwinProgress", "How far the twins have come.", twinProgressFields);
export type TwinProgress = Static<typeof TwinProgress>;
