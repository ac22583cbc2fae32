import { ABSENT, fixed, pPhrase, pValue, withSpread } from "../../api/numbers.js";
import type { Ranking, SuiteCell, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { counted } from "../../api/words.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { ranksOf } from "../../statistics/friedman.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import type { Table } from "../report.js";
import { inSentence } from "../report.js";
import { outcomeOf, points, type RowGroup, signCounts, topicOf } from "./parts.js";

const SIGNS: Record<string, string> = { "+": "+", "-": "−", "=": "=" };

/** The table of a paper: a row for each problem, and the reference in the last column. */
export function signTable({ decisionMaker, model, rows }: RowGroup, summary: SuiteFindings): Table {
  const { reference, rankings } = summary;
  const indicator = FIGURES[summary.indicator as FigureName];
  const methods = summary.methods.toSorted((a, b) => Number(a === reference) - Number(b === reference));
  const ranking = rankings.find((own) => own.decisionMaker === decisionMaker);
  const cellsOf = (row: SuiteRow): (SuiteCell | undefined)[] =>
    methods.map((name) => row.methods.find((own) => own.name === name));
  const text = (cell: SuiteCell | undefined): string =>
    `${withSpread(indicator, cell?.mean, cell?.sd)}${cell?.failedRuns ? "†" : ""}${cell?.sign ? ` ${SIGNS[cell.sign]}` : ""}`;
  const best = (row: SuiteRow): boolean[] => {
    const known = row.methods.filter(({ mean }) => mean !== undefined);
    // Volumes can be far below 1, where all would tie.
    const unit = Math.max(...known.map(({ mean = 0 }) => Math.abs(mean))) || 1;
    const ranks = ranksOf(known.map(({ mean = 0 }) => (indicator.better * mean) / unit));
    const winners = known.filter((_, index) => known.length > 1 && ranks[index] === Math.min(...ranks));
    return cellsOf(row).map((cell) => cell !== undefined && winners.includes(cell));
  };
  const isCompared = methods.length > 1;
  const counts = methods.map((name) => (name === reference ? "reference" : signCounts(rows, name).join(" / ")));
  const meanRanks = methods.map((name) => fixed(ranking?.methods.find((own) => own.name === name)?.meanRank, 2));
  const cells = rows.flatMap(cellsOf);
  const legend = [
    `${model.isPlacebo ? `The control: under the placebo, ${decisionMaker}` : `Under ${decisionMaker}`}, the mean (standard deviation) of ${topicOf(summary)} over the finished runs, with k objectives.`,
    `${indicator.better > 0 ? "Higher" : "Lower"} is better.`,
    isCompared &&
      `The best mean is in bold. + marks a method that is better than ${reference}, − one that is worse, and = no difference shown (two-sided Wilcoxon signed-rank test on the paired instances, adjusted by Holm's method across the pairs of methods, at ${SIGNIFICANCE}).`,
    cells.some((cell) => cell?.failedRuns) && "† marks a cell whose failed runs are left out.",
    cells.some((cell) => cell?.mean === undefined) && `${ABSENT} alone means that no run has the figure.`,
  ];
  return {
    caption: legend.filter(Boolean).join(" "),
    head: ["Problem", "k", ...methods],
    rows: [
      ...rows.map((row) => [row.title, String(row.objectiveCount), ...cellsOf(row).map(text)]),
      ...(isCompared ? [["+ / − / =", "", ...counts]] : []),
      ...(isCompared && ranking ? [["Mean rank", "", ...meanRanks]] : []),
    ],
    labels: 2,
    totals: rows.length,
    bold: rows.map((row) => [false, false, ...best(row)]),
  };
}

export function listeningTable({ listening }: SuiteFindings): Table {
  return {
    caption: `The gain from listening: ${inSentence(listening[0].indicator)} under each decision maker, less that under the placebo on the same instances, in percentage points and averaged over the problems. The interval and the two-sided p come from resampling the instances, and are not adjusted across methods. A gain that is shown is in bold.`,
    head: ["Method", "Decision maker", "Gain", "95% interval", "p", "Problems", "Pairs"],
    rows: listening.map(({ method, decisionMaker, meanGain, interval, problemCount, pairs, ...test }) => [
      method,
      decisionMaker,
      points(meanGain),
      interval ? `${points(interval.low)} to ${points(interval.high)}` : ABSENT,
      pValue(test.pValue),
      String(problemCount),
      String(pairs),
    ]),
    labels: 2,
    bold: listening.map((gain) => [false, false, outcomeOf(gain) === "gain"]),
  };
}

export function pairTable({ decisionMaker, problemCount, statistic, pairs, ...test }: Ranking): Table {
  const friedman =
    statistic === undefined
      ? ""
      : ` Friedman's statistic is ${fixed(statistic, 2)} (${pPhrase(test.pValue)}, approximate).`;
  return {
    caption: `Under ${decisionMaker}, two-sided Wilcoxon signed-rank tests over the means of ${counted(problemCount, "problem")}, adjusted by Holm's method.${friedman}`,
    head: ["Methods", "Shown ahead", "p", "Holm p"],
    rows: pairs.map((pair) => [
      pair.methods.join(" vs "),
      pair.ahead ?? "neither",
      pValue(pair.pValue),
      pValue(pair.adjustedPValue),
    ]),
    labels: 2,
  };
}
