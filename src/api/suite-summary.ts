import Type, { type Static } from "typebox";
import { FIGURE_NAMES, FIGURES } from "../indicators/table.js";
import { list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { Definition } from "./studies.js";
import { decisionMakerName, deletedStudies, placeFields } from "./suites.js";
import { Interval, SUMMARY_OPTIONS } from "./summary.js";
import { listed } from "./words.js";

/** Those of which more, or less, is better. */
export const RANKED_INDICATORS = FIGURE_NAMES.filter((name) => FIGURES[name].better !== 0);
export const DEFAULT_INDICATOR = "anytimeAccuracy";

/** What a suite's summary, its exports and its page take in their query. */
export const SUITE_OPTIONS = {
  indicator: optional(text(`What is compared: ${listed(RANKED_INDICATORS, "or", 99)}. Default ${DEFAULT_INDICATOR}.`)),
  reference: optional(
    text("The method that the signs refer to. Default: the only one that is not built in, or else the best ranked."),
  ),
  ...SUMMARY_OPTIONS,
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
  ...placeFields,
  methods: list(SuiteCell, "Those that have opened a run in it, by name."),
});
export type SuiteRow = Static<typeof SuiteRow>;

const RankedPair = response(
  "RankedPair",
  "Wilcoxon's two-sided signed-rank test of two methods, over the problems' means.",
  {
    methods: names("The two names, in the ranking's order."),
    pValue: real(),
    adjustedPValue: real("By Holm's method, across the pairs of methods."),
    leastPValue: real("The lowest adjusted p that this many problems could give."),
    ahead: optional(text("The one that is shown to be better: the test is significant, and the mean agrees.")),
  },
);
export type RankedPair = Static<typeof RankedPair>;

const Ranking = response("SuiteRanking", "The order of the methods under one decision maker.", {
  decisionMaker: decisionMakerName,
  problemCount: whole("The blocks that were ranked. Studies of one problem, or of one front, make one block."),
  methods: list(
    response("MeanRank", "A method in a ranking.", { name: methodName, meanRank: real("1 is the best.") }),
    "Best first; by name among equals. Empty if no study has a figure for them all.",
  ),
  statistic: optional(real("Friedman's, corrected for ties; absent below two problems or two methods.")),
  pValue: optional(real("Of Friedman's test, by the chi-squared approximation.")),
  pairs: list(RankedPair, "Every pair of methods."),
  leftOut: names("The studies that are not ranked, since no instance of theirs has a figure for every method."),
});
export type Ranking = Static<typeof Ranking>;

const Listening = response("Listening", "What a method gains under a decision maker, over the placebo.", {
  method: methodName,
  decisionMaker: decisionMakerName,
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
  rows: list(SuiteRow, "One for each study."),
  rankings: list(Ranking, "One for each decision maker but the placebo."),
  listening: list(Listening, "For each decision maker and method that can be paired with the placebo."),
  deletedStudies,
  cautions: list(Notice, "Those of the notes that undermine the verdict."),
  notes: list(Notice, "What a reader of these figures must know."),
  studyDefinitions: list(Definition, "Of the rows' studies, in their order."),
});
export type SuiteSummary = Static<typeof SuiteSummary>;

/** A summary before it is put into words. */
export type SuiteFindings = Omit<SuiteSummary, "verdict">;
