import Type, { type Static } from "typebox";
import { resemblanceFields, twinProgressFields } from "./habits.js";
import { fieldsOf, flag, list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { Interval } from "./summary.js";
import { TrialAnswers, TrialHeading } from "./trials.js";

const outcome = text("A rating's id, or `score`, `regret`, `final-choice`, `iterations`, `thinking` or `waiting`.");
const method = text("The method's name.");

const OutcomeFigures = response("OutcomeFigures", "One outcome of a method's finished tasks.", {
  outcome,
  count: whole("How many tasks have it."),
  mean: optional(real("Seconds for a time, a share for `final-choice`, and from 0 to 100 for `score`.")),
  sd: optional(real("The standard deviation.")),
  median: optional(real()),
  adjustedMean: optional(
    real(
      "The mean with all orders of the methods weighted equally, so free of the positions' effects. It needs them all.",
    ),
  ),
});
export type OutcomeFigures = Static<typeof OutcomeFigures>;

const OptionCount = response("OptionCount", "How often an option of a question was chosen.", {
  question: text("The question's id."),
  option: text("As people read it."),
  count: whole("In the method's finished tasks."),
});

const TrialMethodSummary = response("TrialMethodSummary", "A method's tasks, and what came of them.", {
  name: method,
  answers: TrialAnswers,
  baseline: flag("Whether the server played it."),
  finished: whole("Tasks that ended with a final solution and its questions. Only these are in the figures."),
  failed: whole("Tasks that ended because the method failed."),
  unfinished: whole("Tasks that are under way, or that the person left."),
  notReached: whole("Tasks that the person has not come to."),
  restarted: whole("Tasks in which a later worker did not repeat what the person had seen."),
  outcomes: list(OutcomeFigures, "The primary outcome first."),
  options: list(OptionCount, "For each option of each question of the kind `choice`."),
});
export type TrialMethodSummary = Static<typeof TrialMethodSummary>;

const TrialComparison = response(
  "TrialComparison",
  "Two methods on one outcome. A difference is the first less the second.",
  {
    outcome,
    isPrimary: flag("Whether the verdict rests on it. All the others are exploratory."),
    methods: list(Type.String(), "The two names."),
    people: whole("How many are compared. Where everyone meets every method, they have the outcome for both."),
    leftOut: list(
      Type.Integer(),
      "For each of the two methods: people who have the outcome only for it, and are not compared.",
    ),
    meanDifference: optional(real("With all orders weighted equally. Absent, as the test is, if one has nobody.")),
    interval: optional(Interval),
    effectSize: optional(real("The rank-biserial correlation of the test's two groups.")),
    pValue: optional(real("By Mann and Whitney's test. Where everyone meets every method, it compares the orders.")),
    adjustedPValue: optional(real("By Holm's method, across this outcome's pairs.")),
    ahead: optional(text("On the primary outcome only: the better method, if the adjusted p is below 0.05.")),
  },
);
export type TrialComparison = Static<typeof TrialComparison>;

const OrderCount = response("OrderCount", "An order in which people meet the methods.", {
  methods: list(Type.String(), "First to last."),
  joined: whole("People who were given it."),
  finished: whole("Those of them who reached the end."),
});

const MethodHabits = response("MethodHabits", "The habits of a method's participants, beside its twins'.", {
  method,
  ...resemblanceFields,
});
export type MethodHabits = Static<typeof MethodHabits>;

const ModelScores = response("ModelScores", "The methods' scores with one model's twins.", {
  model: text("Its name."),
  scores: list(
    response("TwinScore", "One method's score with a model.", { method, score: real("From 0 to 100.") }),
    "Best first, for the methods whose twins have been played.",
  ),
  agrees: optional(
    flag("Whether no two methods come in the opposite order with the people. It needs all the methods."),
  ),
});
export type ModelScores = Static<typeof ModelScores>;

const MethodTwins = response("MethodTwins", "How far a method's twins have come.", {
  method,
  baseline: flag("Whether the server plays them."),
  ...twinProgressFields,
});
export type MethodTwins = Static<typeof MethodTwins>;

export const TrialTwins = response("TrialTwins", "The simulated people who meet a trial's methods too.", {
  done: flag("Whether all have been played."),
  suite: optional(text("The suite in which your own methods are to play them, each under its name in the trial.")),
  methods: list(MethodTwins, "Those that need twins."),
});
export type TrialTwins = Static<typeof TrialTwins>;

const summaryFields = {
  verdict: list(Type.String(), "In sentences, after any cautions."),
  version: text("Of adm."),
  isOver: flag("Whether the trial is full or closed. Until then there is no comparison, and no twin."),
  primary: outcome,
  orders: list(OrderCount, "In a `between` design, each has one method."),
  methods: list(TrialMethodSummary, "In the order given."),
  comparisons: list(TrialComparison, "For every outcome and pair of methods, the primary outcome first."),
  habits: list(MethodHabits, "For each method with `aspirations` whose twins have been played."),
  modelScores: list(ModelScores, "With assigned preferences, once twins have been played."),
  twins: list(MethodTwins, "For each method that needs twins."),
  cautions: list(Notice, "What undermines the verdict."),
  notes: list(Notice, "The cautions, and then remarks."),
};
export const TrialSummary = response("TrialSummary", "A trial's figures. Previews and withdrawn people are in none.", {
  ...fieldsOf(TrialHeading),
  ...summaryFields,
});
export type TrialSummary = TrialHeading & Static<Type.TObject<typeof summaryFields>>;

/** What a trial's tables take in their query. */
export const TRIAL_OPTIONS = {
  externalId: optional(
    flag("Whether the CSV files get each person's `externalId`, and participants.csv their completion code too."),
  ),
};
export type TrialOptions = Static<Type.TObject<typeof TRIAL_OPTIONS>>;
