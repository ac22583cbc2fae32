import Type, { type Static } from "typebox";
import { benchmarkFields, entryFields } from "./benchmarks.js";
import { list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { Interval } from "./summary.js";

/** What a benchmark's summary, its exports and its page take in their query. */
export const BENCHMARK_OPTIONS = {
  entry: optional(text("The entry that the verdict is about. Default: the best three that are not reference entries.")),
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
const ScoreByProblem = response("ScoreByProblem", "The score on one problem, with any number of objectives.", {
  problem: text("Its name."),
  ...scoreFields,
});
const EarlyScore = response("EarlyScore", "The score of the first iterations alone.", {
  iterations: whole("How many."),
  ...scoreFields,
});

const { done: _, ...declared } = entryFields;

const RankedEntry = response("RankedEntry", "An entry whose runs have all ended. Only its rank depends on others.", {
  ...declared,
  rank: whole("1 is best, and equal scores share a rank."),
  ...scoreFields,
  byObjectiveCount: list(ScoreByObjectives, "Fewest first."),
  byValueFunction: list(ScoreByValueFunction, "In the order of the rules."),
  byProblem: list(ScoreByProblem, "By name."),
  withinIterations: list(EarlyScore, "For 3 and 5 iterations."),
});
export type RankedEntry = Static<typeof RankedEntry>;

const IncompleteEntry = response("IncompleteEntry", "An entry with runs still to play. It has no rank.", {
  ...declared,
  score: real("So far. A run that has not ended counts as 0."),
});
export type IncompleteEntry = Static<typeof IncompleteEntry>;

const EntryComparison = response(
  "EntryComparison",
  "Two entries, run by run. A difference is the first less the second.",
  {
    entries: list(Type.String(), "The two names, the higher score first."),
    meanDifference: real("In points of score."),
    interval: Interval,
    pValue: real("By Student's paired test, and no lower than the chance that all differences have one sign."),
    adjustedPValue: real("By Holm's method, across all pairs of ranked entries."),
    ahead: optional(text("The first entry, if the adjusted p is below 0.05.")),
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
  comparisons: list(EntryComparison, "For every pair of ranked entries."),
  cautions: list(Notice, "What undermines the verdict."),
  notes: list(Notice, "The cautions, and then remarks."),
});
export type BenchmarkSummary = Static<typeof BenchmarkSummary>;
