import Type, { type Static } from "typebox";
import { CLOSENESS, FIGURE_NAMES, FIGURES, INDICATORS, type Indicator } from "../indicators/table.js";
import { listed } from "../text/words.js";
import { keysOf, list, optional, real, response, text, whole } from "./parts.js";
import { Notice } from "./sessions.js";
import { iterationCount, targetShare } from "./settings.js";
import { Definition, OptimumSource, weights } from "./studies.js";

const Statistics = response("Statistics", "One indicator over a method's finished runs.", {
  count: whole("The runs that have the indicator."),
  mean: optional(real()),
  sd: optional(real("The sample standard deviation; absent below two runs.")),
  median: optional(real()),
});
export type Statistics = Static<typeof Statistics>;

type StatisticsFields<Table> = {
  [Name in keyof Table]: Table[Name] extends { isAlways: true } ? typeof Statistics : Type.TOptional<typeof Statistics>;
};

function statisticsOf<Table extends Record<string, Indicator>>(table: Table): StatisticsFields<Table> {
  const fields = Object.entries(table).map(([name, { isAlways }]) => [
    name,
    isAlways ? Statistics : optional(Statistics),
  ]);
  return Object.fromEntries(fields);
}

const PhaseSummary = response("PhaseSummary", "The indicators of closeness, over one phase.", statisticsOf(CLOSENESS));
const methodName = text("The method's name.");
const meanings = Object.entries(INDICATORS).map(([name, { help }]) => `\n- \`${name}\`: ${help}`);

const MethodSummary = response("MethodSummary", `One method's figures, within the horizon.\n${meanings.join("")}`, {
  name: methodName,
  isBaseline: Type.Boolean({
    description: "Whether it is a built-in method, which knows the front exactly, or a rival.",
  }),
  isRival: optional(
    Type.Boolean({ description: "True for a baseline that searches a black box, as the other methods do." }),
  ),
  runs: whole("Finished runs. Only these are in the figures."),
  failures: whole("Finished runs that never reached the target."),
  failedRuns: whole("Runs that the client marked as failed."),
  restarts: whole("Runs that were deleted, and so could be tried again."),
  ...statisticsOf(INDICATORS),
  expectedIterations: optional(
    real("The iterations that all its runs spent, each until the target or its end, over the runs that reached it."),
  ),
  phases: optional(
    response("Phases", "For the models with phases.", {
      learning: optional(PhaseSummary),
      decision: optional(PhaseSummary),
    }),
  ),
  warnings: list(
    response("RunWarning", "A warning that a method's runs were given.", {
      code: text("As in the session's `warnings`."),
      runs: whole("The finished runs that were given it."),
    }),
    "By code.",
  ),
});
export type MethodSummary = Static<typeof MethodSummary>;

export function knowsFront({ isBaseline, isRival }: MethodSummary): boolean {
  return isBaseline && !isRival;
}

export const Interval = response("Interval", "A 95% confidence interval, cut to what is possible.", {
  low: real(),
  high: real(),
});

const Comparison = response("Comparison", "Two methods on one indicator. A difference is the first less the second.", {
  methods: list(Type.String(), "The two names.", { minItems: 2, maxItems: 2 }),
  indicator: text(
    `The indicator's place in a method's summary: ${keysOf(INDICATORS).join(", ")}, or such as phases.decision.phi.`,
  ),
  pairs: whole("The instances on which both methods have the indicator."),
  meanDifference: optional(real()),
  sdDifference: optional(real()),
  medianDifference: optional(real()),
  interval: optional(Interval),
  pValue: optional(real("Of Wilcoxon's two-sided signed-rank test; absent with no pairs.")),
  adjustedPValue: optional(
    real("By Holm's method, across the pairs of ranked methods, or across those of one that is set apart."),
  ),
  leastPValue: optional(real("The lowest adjusted p that this many pairs could give.")),
  effectSize: optional(real("The rank-biserial correlation: 1 if the first method is always higher.")),
  ahead: optional(text("The one that is shown to be better. It is never one that sent rows beyond the front.")),
});
export type Comparison = Static<typeof Comparison>;

const MethodOrder = response(
  "Order",
  "The ranked methods from best to worst, on the instances where all of them have the indicator.",
  {
    indicator: text("As in a comparison."),
    instances: whole("How many instances that is."),
    methods: list(
      response("Place", "A method in an order.", { name: methodName, mean: real(), interval: optional(Interval) }),
      "Best first; by name among equals.",
    ),
  },
);
export type MethodOrder = Static<typeof MethodOrder>;

const GridCell = response("GridCell", "One finished run of a grid study.", {
  method: methodName,
  instance: whole("From 1."),
  weights,
  accuracy: optional(real()),
  iterationsToTarget: optional(whole("Absent if the run never reached the target.")),
});
export type GridCell = Static<typeof GridCell>;

const LeftOut = response("LeftOut", "Runs that are not in the figures.", {
  method: methodName,
  reason: text("`failed`, `active` or `missing`."),
  instances: list(Type.Integer(), "From 1."),
});
export type LeftOut = Static<typeof LeftOut>;

/** The indicators of which more, or less, is better. */
export const RANKED_INDICATORS = FIGURE_NAMES.filter((name) => FIGURES[name].better !== 0);

/** What a summary, its exports and its page take in their query. */
export const SUMMARY_OPTIONS = {
  methods: optional(
    text(
      "Only these methods: with commas between, or one each time that the parameter is repeated. The tests are adjusted across them alone.",
      { minLength: 1 },
    ),
  ),
  horizon: optional(whole("In place of the study's own.", iterationCount)),
  targetValue: optional(real("In place of the study's own.", targetShare)),
  indicator: optional(
    text(
      `What the verdict rests on: ${listed(RANKED_INDICATORS, "or", 99)}. Default accuracy for a study, and anytimeAccuracy for a suite.`,
    ),
  ),
};
export type SummaryOptions = Static<Type.TObject<typeof SUMMARY_OPTIONS>>;

const Given = response("Given", "What the request gave in place of the study's own settings.", {
  ...SUMMARY_OPTIONS,
  methods: optional(list(Type.String(), "Their names.")),
});
export type Given = Static<typeof Given>;

export const Summary = response("Summary", "The comparison of a study's methods.", {
  name: text("The study's name."),
  version: text("The version of adm that computed it."),
  verdict: list(Type.String(), "What the figures show, in a few sentences, after any caution that undermines them."),
  definition: Definition,
  given: optional(Given),
  instanceCount: whole("The number of instances."),
  optimumSource: OptimumSource,
  complete: Type.Boolean({ description: "Whether there is a method, and every method has ended every run." }),
  methods: list(MethodSummary, "By name."),
  setApart: list(
    Type.String(),
    "The methods that lack runs, and so have no part in the orders or in the others' tests.",
  ),
  orders: list(MethodOrder, "For each indicator that the verdict rests on, the main one first."),
  comparisons: list(Comparison, "For each indicator and each pair of methods."),
  grid: optional(list(GridCell, "For a grid study.")),
  leftOut: list(LeftOut, "By method and reason."),
  cautions: list(Notice, "Those of the notes that undermine the verdict."),
  notes: list(Notice, "What a reader of these figures must know."),
});
export type Summary = Static<typeof Summary>;

/** A summary before it is put into words. */
export type Findings = Omit<Summary, "verdict">;

/** The horizon and the target that a summary's figures were taken with. */
export function inForce({ definition, given }: Pick<Findings, "definition" | "given">): {
  horizon: number;
  targetValue: number;
} {
  return { horizon: given?.horizon ?? definition.horizon, targetValue: given?.targetValue ?? definition.targetValue };
}

export const Charts = response("Charts", "The charts of a page, as files.", {
  charts: list(
    response("Chart", "One chart.", {
      name: text("Fit for a file's name, without its ending."),
      svg: text("An SVG document that needs nothing else."),
    }),
    "In the page's order.",
  ),
});
export type Charts = Static<typeof Charts>;
