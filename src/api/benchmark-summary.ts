import Type, { type Static } from "typebox";
import { benchmarkFields, entryFields } from "./benchmarks.js";
import { list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { Interval } from "./summary.js";

/** What a benchmark's summary, its exports and its page take in their query. */
export const BENCHMARK_OPTIONS = {
  entry: optional(
    text("The entry that the verdict is about. Default: a token's entry, or else those that are not built in."),
  ),
  entries: optional(
    text("Limits the result to these entries and `entry`, so that others move no p. Separate names by commas."),
  ),
};
export type BenchmarkOptions = Static<Type.TObject<typeof BENCHMARK_OPTIONS>>;

const scoreFields = {
  score: real("From 0 to 100: the mean share of the pairs of an iteration and a target that were reached."),
  interval: optional(Interval),
};
export type Score = Static<Type.TObject<typeof scoreFields>>;

const ScoreByObjectives = response("ScoreByObjectives", "The score on problems with one number of objectives.", {
  objectiveCount: whole("The number of objectives."),
  ...scoreFields,
  targetsReached: list(real(), "After each iteration: the share of the targets that were reached, from 0 to 100."),
});
const ScoreByValueFunction = response("ScoreByValueFunction", "The score for people with one value function.", {
  valueFunction: text("Its kind."),
  ...scoreFields,
});
const Headroom = response(
  "Headroom",
  "Black-box rules: what the score would have been, with the person's answers as they were. An open contest hides it.",
  {
    ifConverged: real("With each shown solution replaced by its projection onto the front."),
    ifBestEvaluatedShown: optional(
      real(
        "With the person's best of all the feasible points evaluated so far shown. It is an upper bound, since no method can know which that is. Absent for runs that adm 0.3 recorded.",
      ),
    ),
  },
);
export type Headroom = Static<typeof Headroom>;

const ScoreByProblem = response("ScoreByProblem", "The score on one problem, with any number of objectives.", {
  problem: text("Its name."),
  ...scoreFields,
  headroom: optional(Headroom),
});
const model = text("The kind of decision maker.");
const noise = real("The decision maker's `noise`.");
const ScoreByModel = response("ScoreByModel", "The score for people of one model.", { model, ...scoreFields });
const ScoreByNoise = response("ScoreByNoise", "The score for people with one level of noise.", {
  noise,
  ...scoreFields,
});
const EarlyScore = response("EarlyScore", "The score of the first iterations alone.", {
  iterations: whole("How many."),
  ...scoreFields,
});

const { done: _, ...fieldsOfEntry } = entryFields;
const declared = {
  ...fieldsOfEntry,
  isBaseline: optional(Type.Boolean({ description: "True for a built-in method that this server played." })),
  title: optional(text("For a reference entry or a baseline: the method's full name.")),
  citation: optional(text("For a reference entry or a baseline: where the method was published.")),
  script: optional(text("For a reference entry: the command that played it.")),
};

const RankedEntry = response("RankedEntry", "An entry whose runs have all ended. Only its rank depends on others.", {
  ...declared,
  rank: whole("1 is best, and equal scores share a rank."),
  isAbsent: optional(
    Type.Boolean({ description: "True if it opened no run before its contest closed. It is in no comparison." }),
  ),
  ...scoreFields,
  byObjectiveCount: list(ScoreByObjectives, "Fewest first."),
  byValueFunction: list(ScoreByValueFunction, "In the order of the rules."),
  byProblem: list(ScoreByProblem, "By name."),
  byModel: list(ScoreByModel, "In the order of the rules."),
  byNoise: list(ScoreByNoise, "Lowest first."),
  withinIterations: list(EarlyScore, "For 3 and 5 iterations."),
  headroom: optional(Headroom),
});
export type RankedEntry = Static<typeof RankedEntry>;

const IncompleteEntry = response("IncompleteEntry", "An entry with runs still to play. It has no rank.", {
  ...declared,
  score: real("So far. A run that has not ended counts as 0."),
});
export type IncompleteEntry = Static<typeof IncompleteEntry>;

const meanDifference = real("In points of score.");
const pValue = real(
  "By Student's paired test. Where fewer than 20 runs differ, it is no lower than the chance that all have one sign.",
);
const leadFields = {
  runCount: whole("The runs with such people."),
  meanDifference,
  interval: optional(Interval),
  pValue,
  adjustedPValue: real("By Holm's method, across this pair's models, or its levels of noise."),
  outcome: text("`shown` if the first entry is shown to be ahead, `reversed` if the second is, or else `undecided`."),
};
export type Outcome = "shown" | "reversed" | "undecided";
export type Lead = Static<Type.TObject<typeof leadFields>>;

const LeadByModel = response("LeadByModel", "A lead for people of one model.", { model, ...leadFields });
const LeadByNoise = response("LeadByNoise", "A lead for people with one level of noise.", { noise, ...leadFields });

const EntryComparison = response(
  "EntryComparison",
  "Two entries, run by run. A difference is the first less the second.",
  {
    entries: list(Type.String(), "The two names, the higher score first."),
    meanDifference,
    interval: Interval,
    pValue,
    adjustedPValue: real("By Holm's method, across all pairs of ranked entries."),
    ahead: optional(text("The first entry, if the adjusted p is below 0.05.")),
    byModel: optional(list(LeadByModel, "Where there are several models, for entries at most 20 places apart.")),
    holdsWithEveryModel: optional(Type.Boolean({ description: "Whether the lead is shown overall, and with each." })),
    byNoise: optional(list(LeadByNoise, "Likewise, where there are several levels of noise.")),
    holdsAtEveryNoise: optional(Type.Boolean({ description: "Whether the lead is shown overall, and at each." })),
  },
);
export type EntryComparison = Static<typeof EntryComparison>;

export const BenchmarkSummary = response("BenchmarkSummary", "The scores of a benchmark's entries.", {
  ...benchmarkFields,
  verdict: list(Type.String(), "Where the entries stand, in sentences, after any cautions."),
  version: text("Of adm."),
  entries: list(RankedEntry, "Best first."),
  incompleteEntries: list(IncompleteEntry, "By name."),
  control: optional(text("The reference entry that never listens. An entry below it does no better than that.")),
  comparisons: list(EntryComparison, "For every pair of ranked entries that took part."),
  cautions: list(Notice, "What undermines the verdict."),
  notes: list(Notice, "The cautions, and then remarks."),
});
export type BenchmarkSummary = Static<typeof BenchmarkSummary>;
