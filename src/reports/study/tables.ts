import { verdictIndicators } from "../../analysis/study/comparisons.js";
import type { StudyFigures } from "../../analysis/study/results.js";
import { statisticsIn } from "../../analysis/study/summary.js";
import type { OptimumSource } from "../../api/studies.js";
import type { MethodSummary } from "../../api/summary.js";
import { inForce } from "../../api/summary.js";
import { FIGURE_NAMES, FIGURES, type FigureName, indicatorOf } from "../../indicators/table.js";
import { ABSENT, exactPercent, fixed, pValue, withSpread } from "../../text/numbers.js";
import { counted, listed } from "../../text/words.js";
import { intervalInWords } from "../estimates.js";
import { inSentence, type Table } from "../report.js";
import { baselinesAmong, leadsIn, onShared } from "./pairs.js";

function cell(method: MethodSummary, figure: FigureName): string {
  const { mean, sd } = statisticsIn(method, figure) ?? {};
  return withSpread(FIGURES[figure], mean, sd);
}

/** Whether some method showed a point twice by way of a query. */
function hasRepeats(methods: MethodSummary[]): boolean {
  return methods.some(({ pointsSeen, distinctPoints }) => pointsSeen?.mean !== distinctPoints?.mean);
}

/** The figures that any method has, without those that would say nothing new. */
function figuresIn({ methods }: StudyFigures): FigureName[] {
  const isWorthShowing: Partial<Record<FigureName, boolean>> = {
    queries: methods.some(({ queries }) => queries?.mean),
    distinctPoints: hasRepeats(methods),
  };
  return FIGURE_NAMES.filter(
    (figure) => isWorthShowing[figure] ?? methods.some((method) => statisticsIn(method, figure)),
  );
}

const UNCERTAIN_OPTIMA: Partial<Record<OptimumSource, string>> = {
  "best-found": " The optimum is the best value that any method found.",
  "approximate-front": " The optimum is the best of an approximate front and of all finished runs.",
};

function overRuns({ instanceCount, optimumSource }: StudyFigures): string {
  const optimum = UNCERTAIN_OPTIMA[optimumSource] ?? "";
  return `Mean (standard deviation) over the finished runs of ${counted(instanceCount, "decision maker")}.${optimum}`;
}

/** The methods from best to worst, with the main indicators. */
export function orderTable(summary: StudyFigures): Table {
  const { methods, orders, definition } = summary;
  const { horizon, targetValue } = inForce(summary);
  const isByAccuracy = verdictIndicators({ definition }).includes("accuracy");
  const main = isByAccuracy ? verdictIndicators(summary) : orders.map(({ indicator }) => indicator);
  const names = orders[0]?.methods.map(({ name }) => name) ?? [];
  const position = ({ name }: MethodSummary): number => (names.includes(name) ? names.indexOf(name) : names.length);
  const ordered = methods.toSorted((a, b) => position(a) - position(b));
  const leads = leadsIn(summary, orders[0]?.indicator);
  const ahead = ({ name }: MethodSummary): string => {
    const losers = ordered.map((method) => method.name).filter((other) => leads.get(name)?.has(other));
    return losers.length > 2 ? `${losers.length} others` : listed(losers) || ABSENT;
  };
  const effort = hasRepeats(methods) ? "distinctPoints" : "pointsSeen";
  const columns: { head: string; figure?: FigureName; of(method: MethodSummary): string }[] = [
    ...(main as FigureName[]).map((figure) => ({
      head: FIGURES[figure].label.replace(" accuracy", ""),
      figure,
      of: (method: MethodSummary) => cell(method, figure),
    })),
    ...(isByAccuracy
      ? [
          {
            head: `To ${exactPercent(targetValue)}`,
            figure: "iterationsToTarget" as const,
            of: (method: MethodSummary) => fixed(method.expectedIterations),
          },
        ]
      : []),
    { head: FIGURES[effort].label, figure: effort, of: (method: MethodSummary) => fixed(method[effort]?.mean) },
    {
      head: "Runs",
      of: ({ runs, failedRuns }: MethodSummary) => `${runs}${failedRuns > 0 ? ` (${failedRuns} failed)` : ""}`,
    },
  ];
  const labels = methods.length > 1 ? 2 : 1;
  const meanings = isByAccuracy
    ? `Anytime is the mean of the best value so far. "To ${exactPercent(targetValue)}" is the expected number of iterations, which counts the runs that never got there.`
    : "Higher R-HV and PHI, and lower R-IGD, are closer to the aspirations.";
  const apart =
    summary.setApart.length > 0 ? [`Incomplete methods come last, in no order: ${listed(summary.setApart)}.`] : [];
  const baselines = baselinesAmong(methods);
  const [order] = orders;
  const by = order ? ` by ${inSentence(order.indicator)}${onShared(order, summary)}` : "";
  return {
    caption: `The methods from best to worst${by}, within ${counted(horizon, "iteration")}. ${overRuns(summary)} ${[meanings, ...apart, ...baselines].join(" ")}`,
    head: [...["Method", "Shown ahead of"].slice(0, labels), ...columns.map(({ head }) => head)],
    rows: ordered.map((method) => [
      ...[method.name, ahead(method)].slice(0, labels),
      ...columns.map(({ of }) => of(method)),
    ]),
    labels,
    runs: ordered.map(({ name }) => [...new Array(labels), ...columns.map(({ figure }) => ({ method: name, figure }))]),
  };
}

/** The paper's Table 1, with every other indicator after its own. */
export function methodTable(summary: StudyFigures): Table {
  const { methods } = summary;
  const { horizon, targetValue } = inForce(summary);
  const [after, target] = [counted(horizon, "iteration"), exactPercent(targetValue)];
  const labels: Partial<Record<FigureName, string>> = {
    accuracy: `Accuracy in ${after}`,
    iterationsToTarget: `Iterations to ${target}`,
    volume: `Volume after ${after}`,
    poolSize: `Pool size after ${after}`,
    evaluations: `Evaluations in ${after}`,
  };
  const row = (label: string, of: (method: MethodSummary) => string | number, figure?: FigureName) => ({
    cells: [label, ...methods.map((method) => String(of(method)))],
    runs: [undefined, ...methods.map(({ name }) => ({ method: name, figure }))],
  });
  const ifAny = (label: string, field: "failedRuns" | "restarts") =>
    methods.some((method) => method[field] > 0) ? [row(label, (method) => method[field])] : [];
  const onTarget = [
    row(`Failures to reach ${target}`, ({ failures }) => failures, "iterationsToTarget"),
    row(
      `Expected iterations to ${target}`,
      ({ expectedIterations }) => fixed(expectedIterations),
      "iterationsToTarget",
    ),
  ];
  const rows = [
    ...figuresIn(summary).flatMap((figure) => [
      row(labels[figure] ?? FIGURES[figure].label, (method) => cell(method, figure), figure),
      ...(figure === "iterationsToTarget" ? onTarget : []),
    ]),
    row("Finished runs", ({ runs }) => runs),
    ...ifAny("Runs marked as failed", "failedRuns"),
    ...ifAny("Runs deleted", "restarts"),
  ];
  return {
    caption: overRuns(summary),
    head: ["Indicator", ...methods.map(({ name }) => name)],
    rows: rows.map(({ cells }) => cells),
    labels: 1,
    runs: rows.map(({ runs }) => runs),
    ranking: summary.orders[0]?.methods.map(({ name }) => name),
  };
}

export function comparisonTable(summary: StudyFigures): Table {
  const shown = new Set<string>(figuresIn(summary));
  return {
    caption:
      "Paired differences, first method less second: mean (standard deviation), and the mean's 95% interval. Two-sided Wilcoxon signed-rank test, " +
      "adjusted by Holm's method across the pairs of methods; the effect is the rank-biserial correlation.",
    head: ["Indicator", "Methods (pairs)", "Difference", "Interval", "p", "Holm p", "Effect"],
    rows: summary.comparisons
      .filter(({ indicator, pairs }) => shown.has(indicator) && pairs > 0)
      .map(({ methods, pairs, meanDifference, sdDifference, interval, ...test }) => {
        const indicator = indicatorOf(test.indicator);
        return [
          indicator.label,
          `${methods.join(" vs ")} (${pairs})`,
          withSpread(indicator, meanDifference, sdDifference),
          intervalInWords(test.indicator, interval),
          pValue(test.pValue),
          pValue(test.adjustedPValue),
          fixed(test.effectSize, 2),
        ];
      }),
    labels: 2,
  };
}
