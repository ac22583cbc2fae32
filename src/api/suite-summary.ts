import Type, { type Static } from "typebox";
import { list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { Definition } from "./studies.js";
import { deletedStudies, memberFields, personFields } from "./suites.js";
import { Interval, SUMMARY_OPTIONS } from "./summary.js";

export const DEFAULT_INDICATOR = "anytimeAccuracy";

const { indicator, ...studyOptions } = SUMMARY_OPTIONS;

/** What a suite's summary, its exports and its page take in their query. Generated clients depend on the order. */
export const SUITE_OPTIONS = {
  indicator,
  reference: optional(
    text(
      "The method that the signs refer to. Default: the only ranked one that is no baseline, or else the best ranked.",
    ),
  ),
  ...studyOptions,
};
export type SuiteOptions = Static<Type.TObject<typeof SUITE_OPTIONS>>;

const methodName = text("The method's name.");
const names = (description: string): Type.TArray<Type.TString> => list(Type.String(), description);

const SuiteCell = response("SuiteCell", "One method in one study, over its finished runs.", {
  name: methodName,
  runs: whole("The finished runs that have the indicator."),
  failedRuns: whole("Runs that the client marked as failed."),
  mean: optional(real()),
  sd: optional(real("The sample standard deviation; absent below two runs.")),
  sign: optional(
    text(
      "`+` if it is shown to be better than the reference, `-` if worse, and `=` if neither is shown. Absent for the reference, and where the two share no instance.",
    ),
  ),
  adjustedPValue: optional(real("Against the reference, by the study's own Wilcoxon test and Holm's method.")),
});
export type SuiteCell = Static<typeof SuiteCell>;

const SuiteRow = response("SuiteRow", "One study's line of the table.", {
  study: text("The study's name."),
  title: text("What the tables call its problem."),
  ...memberFields,
  methods: list(SuiteCell, "Those that have opened a run in it, by name."),
});
export type SuiteRow = Static<typeof SuiteRow>;

const meanDifference = real(
  "The first method's mean over the problems, less the second's. A volume is a share of its box.",
);

const RankedPair = response("RankedPair", "Two methods, tested across the problems and across the people.", {
  methods: names("The two names, in the ranking's order."),
  pValue: real("Of Wilcoxon's two-sided signed-rank test over the problems' means; with one problem, over its people."),
  adjustedPValue: real("By Holm's method, across the pairs of methods."),
  leastPValue: real("The lowest adjusted p that this many problems could give."),
  peoplePValue: real("From resampling the people, and adjusted across the pairs of methods."),
  meanDifference,
  interval: optional(Interval),
  ahead: optional(text("The one that is shown to be better: both tests are significant, and the mean agrees.")),
  withheld: optional(
    text("Why no lead is named though Wilcoxon's test shows one: `lead-unconfirmed` or `unattainable-rows`."),
  ),
});
export type RankedPair = Static<typeof RankedPair>;

const Ranking = response("SuiteRanking", "The order of the methods under one decision maker and value function.", {
  ...personFields,
  problemCount: whole("The blocks that were ranked. Studies of one problem, or of one front, make one block."),
  sharesPeople: Type.Boolean({ description: "Whether several problems have the same people." }),
  methods: list(
    response("MeanRank", "A method in a ranking.", {
      name: methodName,
      meanRank: real("1 is the best."),
      mean: real("Of the indicator, over the problems. A volume is a share of its box."),
      interval: optional(Interval),
    }),
    "Best first; by name among equals. Empty if no study has a figure for them all.",
  ),
  statistic: optional(real("Friedman's, corrected for ties; absent below two problems or two methods.")),
  pValue: optional(real("Of Friedman's test, by the chi-squared approximation.")),
  pairs: list(RankedPair, "Every pair of ranked methods."),
  otherOrders: list(
    response("OtherOrder", "The order by another indicator.", {
      indicator: text("Its name."),
      methods: names("Best first."),
    }),
    "By accuracy and by anytimeAccuracy, where those reverse a pair.",
  ),
  setApart: list(
    response("MethodApart", "A method that lacks runs, set against the best ranked one on the runs that it has.", {
      name: methodName,
      finished: whole("Its finished runs."),
      runs: whole("Those that it needs."),
      meanDifference: optional(meanDifference),
      interval: optional(Interval),
    }),
    "These have no rank, and no part in the others' tests.",
  ),
  studyVerdict: optional(names("Where it has a single study: that study's verdict, by the suite's indicator.")),
  leftOut: names("The studies that are not ranked, since no instance of theirs has a figure for every method."),
});
export type Ranking = Static<typeof Ranking>;

const Listening = response("Listening", "What a method gains under a decision maker, over the placebo.", {
  method: methodName,
  ...personFields,
  indicator: text("The summary's indicator if that is a kind of accuracy, and otherwise anytimeAccuracy."),
  problemCount: whole("The problems that it is the mean of."),
  pairs: whole("The pairs of runs, on the same instance, in all those."),
  meanGain: real("A difference of shares of the optimum."),
  interval: optional(Interval),
  pValue: optional(real("Two-sided and not adjusted. It is below 0.05 exactly where the interval leaves out 0.")),
});
export type Listening = Static<typeof Listening>;

export const SuiteSummary = response("SuiteSummary", "The comparison of methods over a suite's problems.", {
  name: text("The suite's name."),
  version: text("The version of adm that computed it."),
  verdict: names("What the figures show, in a few sentences, after any caution that undermines them."),
  label: optional(text("The suite's label.")),
  indicator: text("What the rows and the rankings are in."),
  reference: optional(text("The method that the signs refer to; absent while there is none.")),
  given: optional(
    response("SuiteGiven", "What the request gave.", { ...SUITE_OPTIONS, methods: optional(names("Their names.")) }),
  ),
  complete: Type.Boolean({ description: "Whether there is a method, and each has ended every run of every study." }),
  methods: names("The methods' names, in the order of the alphabet."),
  baselines: names("The built-in methods, which know the front exactly, and the `rivals`."),
  rivals: optional(names("The baselines that search a black box, as the other methods do.")),
  rows: list(SuiteRow, "One for each study."),
  rankings: list(Ranking, "One for each value function and each decision maker but the placebo."),
  listening: list(Listening, "For each decision maker and method that can be paired with the placebo."),
  deletedStudies,
  cautions: list(Notice, "Those of the notes that undermine the verdict."),
  notes: list(Notice, "What a reader of these figures must know."),
  studyDefinitions: list(Definition, "Of the rows' studies, in their order."),
});
export type SuiteSummary = Static<typeof SuiteSummary>;

/** A summary before it is put into words. */
export type SuiteFindings = Omit<SuiteSummary, "verdict">;
