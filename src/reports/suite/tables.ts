import { isSameModel } from "../../analysis/suite/groups.js";
import type { Ranking, SuiteCell, SuiteFindings, SuiteRow } from "../../api/suite-summary.js";
import { indicatorOf } from "../../indicators/table.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import { ABSENT, fixed, pPhrase, printed, pValue, withSpread } from "../../text/numbers.js";
import { counted, listed } from "../../text/words.js";
import { gapIn, intervalInWords, onBaselines } from "../estimates.js";
import type { Table } from "../report.js";
import { inSentence } from "../report.js";
import { gainStatus, percentagePoints, personInWords, type RowGroup, signCounts, topicOf } from "./parts.js";

const SIGNS: Record<string, string> = { "+": "+", "-": "−", "=": "=" };

/** The table of a paper: a row for each problem, and the reference in the last column. */
export function signTable(group: RowGroup, summary: SuiteFindings): Table {
  const { model, rows } = group;
  const person = personInWords(group);
  const { reference, rankings } = summary;
  const indicator = indicatorOf(summary.indicator);
  const methods = summary.methods.toSorted((a, b) => Number(a === reference) - Number(b === reference));
  const ranking = rankings.find((candidate) => isSameModel(candidate, group));
  const apart = ranking?.setApart.map(({ name }) => name) ?? [];
  const cellsOf = (row: SuiteRow): (SuiteCell | undefined)[] =>
    methods.map((name) => row.methods.find((cell) => cell.name === name));
  const text = (cell: SuiteCell | undefined): string =>
    `${withSpread(indicator, cell?.mean, cell?.sd)}${cell?.failedRuns ? "†" : ""}${cell?.sign ? ` ${SIGNS[cell.sign]}` : ""}`;
  const best = (row: SuiteRow): boolean[] => {
    const known = row.methods.filter(({ name, mean }) => mean !== undefined && !apart.includes(name));
    const isBeaten = ({ mean = 0 }: SuiteCell): boolean =>
      known.some((other) => indicator.better * gapIn(summary.indicator, other.mean ?? 0, mean) > 0);
    const winners = known.filter((cell) => known.length > 1 && !isBeaten(cell));
    return cellsOf(row).map((cell) => cell !== undefined && winners.includes(cell));
  };
  const isCompared = methods.length > 1;
  const counts = methods.map((name) => (name === reference ? "reference" : signCounts(rows, name).join(" / ")));
  const entries = methods.map((name) => ranking?.methods.find((method) => method.name === name));

  const meanTitle = summary.indicator === "volume" ? "Mean share of the box" : "Mean";
  const overall = [
    [meanTitle, "", ...entries.map((entry) => printed(indicator, entry?.mean))],
    ["95% interval", "", ...entries.map((entry) => intervalInWords(summary.indicator, entry?.interval))],
  ];
  const cells = rows.flatMap(cellsOf);
  const legend = [
    `${model.isPlacebo ? `The control: under the placebo, ${person}` : `Under ${person}`}, the mean (standard deviation) of ${topicOf(summary)} over the finished runs, with k objectives.`,
    `${indicator.better > 0 ? "Higher" : "Lower"} is better.`,
    isCompared &&
      `The best mean is in bold. + marks a method that is better than ${reference}, − one that is worse, and = no difference shown (two-sided Wilcoxon signed-rank test on the paired instances, adjusted by Holm's method across the pairs of methods, at ${SIGNIFICANCE}).`,
    isCompared && ranking && "The mean rank is a method's average place over the problems, where 1 is best.",
    cells.some((cell) => cell?.failedRuns) && "† marks a cell whose failed runs are left out.",
    cells.some((cell) => cell?.mean === undefined) && `${ABSENT} alone means that no run has the figure.`,
    apart.length > 0 && `Incomplete methods are not ranked: ${listed(apart)}.`,
    ...onBaselines(summary.methods, summary.baselines, summary.rivals),
  ];
  return {
    caption: legend.filter(Boolean).join(" "),
    head: ["Problem", "k", ...methods],
    rows: [
      ...rows.map((row) => [row.title, String(row.objectiveCount), ...cellsOf(row).map(text)]),
      ...(isCompared ? [["+ / − / =", "", ...counts]] : []),
      ...(ranking && rows.length > 1 ? overall : []),
      ...(isCompared && ranking ? [["Mean rank", "", ...entries.map((entry) => fixed(entry?.meanRank, 2))]] : []),
    ],
    labels: 2,
    totals: rows.length,
    bold: rows.map((row) => [false, false, ...best(row)]),
    runs: rows.map((row) => [
      undefined,
      undefined,
      ...cellsOf(row).map((cell) => cell && { study: row.study, method: cell.name }),
    ]),
    ranking: ranking?.methods.map(({ name }) => name),
  };
}

export function listeningTable({ listening }: SuiteFindings): Table {
  return {
    caption: `The gain from listening: ${inSentence(listening[0].indicator)} under each decision maker, less that under the placebo on the same instances, in percentage points and averaged over the problems. The interval and the two-sided p come from resampling the instances, and are not adjusted across methods. A gain that is shown is in bold.`,
    head: ["Method", "Decision maker", "Gain", "95% interval", "p", "Problems", "Pairs"],
    rows: listening.map(({ method, meanGain, interval, problemCount, pairs, ...test }) => [
      method,
      personInWords(test),
      percentagePoints(meanGain),
      interval ? `${percentagePoints(interval.low)} to ${percentagePoints(interval.high)}` : ABSENT,
      pValue(test.pValue),
      String(problemCount),
      String(pairs),
    ]),
    labels: 2,
    bold: listening.map((gain) => [false, false, gainStatus(gain) === "gain"]),
  };
}

export function pairTable(ranking: Ranking, { indicator }: SuiteFindings): Table {
  const { problemCount, statistic, pairs } = ranking;
  const style = indicatorOf(indicator);
  const over =
    problemCount === 1 ? "the instances of the one problem" : `the means of ${counted(problemCount, "problem")}`;
  const friedman =
    statistic === undefined
      ? ""
      : ` Friedman's statistic is ${fixed(statistic, 2)} (${pPhrase(ranking.pValue)}, approximate).`;
  return {
    caption: `Under ${personInWords(ranking)}, the first method's mean less the second's, with its 95% interval. Holm p is from two-sided Wilcoxon signed-rank tests over ${over}, adjusted by Holm's method. People p is from resampling the people, and adjusted likewise.${problemCount > 1 ? ` A lead needs both below ${SIGNIFICANCE}.` : ""}${friedman}`,
    head: ["Methods", "Shown ahead", "Difference", "Interval", "p", "Holm p", "People p"],
    rows: pairs.map((pair) => [
      pair.methods.join(" vs "),
      pair.ahead ?? "neither",
      printed(style, pair.meanDifference),
      intervalInWords(indicator, pair.interval),
      ...[pair.pValue, pair.adjustedPValue, pair.peoplePValue].map(pValue),
    ]),
    labels: 2,
  };
}
