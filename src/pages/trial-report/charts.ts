import * as Plot from "@observablehq/plot";
import { shownMean } from "../../analysis/trial/methods.js";
import { figureOf, type Outcome } from "../../analysis/trial/outcomes.js";
import type { TrialResults } from "../../analysis/trial/results.js";
import { groupedBy } from "../../lists.js";
import { wordsFor } from "../../reports/trial/outcomes.js";
import type { TrialFindings } from "../../reports/trial/report.js";
import { type Chart, fitted, numberAxis, textWidth } from "../chart.js";
import { habitCharts } from "../habits/chart.js";
import { penOf } from "../pens.js";

const NAME_WIDTH = 150;
const ROW = 44;

/** The charts of the outcomes. An open trial has none, since a picture of a lead is a lead. */
export function outcomeCharts(results: TrialResults, findings: TrialFindings): Chart[] {
  const { summary, outcomes } = findings;
  const hasFigures = summary.methods.some((method) => method.outcomes[0].count > 0);
  if (!summary.isOver || !hasFigures) return [];
  const ratings = outcomes.filter(({ question }) => question);
  return [primaryChart(results, findings), ...(ratings.length > 1 ? [ratingChart(findings, ratings)] : [])];
}

export function twinCharts({ habits }: TrialFindings): Chart[] {
  return [...habits].flatMap(([method, resemblance]) =>
    habitCharts(resemblance, `habits-${method}`, `Habits with ${method}`),
  );
}

function rowAxis(names: string[]): Pick<Plot.PlotOptions, "marginLeft" | "y"> {
  const labels = names.map((name) => fitted(name, NAME_WIDTH));
  return {
    marginLeft: 20 + Math.max(...labels.map(textWidth)),
    y: {
      label: null,
      domain: [names.length - 0.5, -0.5],
      ticks: [...names.keys()],
      tickSize: 0,
      tickFormat: (row: number) => labels[row],
    },
  };
}

function primaryChart({ people }: TrialResults, { summary: { methods }, outcomes: [outcome] }: TrialFindings): Chart {
  const { label, factor } = wordsFor(outcome);
  const rows = methods.map((method, row) => ({ row, colour: penOf(row).colour, mean: shownMean(method, outcome.id) }));
  const dots = rows.flatMap(({ row, colour }) => {
    const figures = people.flatMap((person) => figureOf(outcome, person, methods[row].name) ?? []);
    return [...groupedBy(figures, (figure) => figure)].map(([figure, { length }]) => ({ row, colour, figure, length }));
  });
  const most = dots.reduce((largest, { length }) => Math.max(largest, length), 12);
  const { low, high } = outcome.range;
  return {
    file: "primary-outcome",
    title: "The primary outcome",
    caption: `A disc's area is the number of people with that figure, and a line is the mean. ${outcome.lowerIsBetter ? "Lower" : "Higher"} is better.`,
    plot: {
      ...rowAxis(methods.map(({ name }) => name)),
      height: 60 + ROW * methods.length,
      color: { type: "identity" },
      r: { domain: [0, most], range: [0, 17] },
      x: {
        ...numberAxis(fitted(label, 280)),
        inset: 18,
        ...(Number.isFinite(high) ? { domain: [factor * low, factor * high] } : { zero: true }),
      },
      marks: [
        Plot.dot(dots, { x: ({ figure }) => factor * figure, y: "row", r: "length", fill: "colour", opacity: 0.55 }),
        Plot.ruleX(
          rows.filter(({ mean }) => mean !== undefined),
          { x: ({ mean }) => factor * mean, y1: ({ row }) => row - 0.4, y2: ({ row }) => row + 0.4, strokeWidth: 2 },
        ),
      ],
    },
  };
}

function ratingChart({ summary: { methods } }: TrialFindings, ratings: Outcome[]): Chart {
  const dots = ratings.flatMap(({ id }, row) =>
    methods.map((method, index) => ({
      y: row + (0.6 * (index + 0.5)) / methods.length - 0.3,
      mean: shownMean(method, id),
      colour: penOf(index).colour,
    })),
  );
  const hasReversed = ratings.some(({ lowerIsBetter }) => lowerIsBetter);
  return {
    file: "ratings",
    title: "The ratings",
    caption: `Each method's mean rating; in each row, the methods come in the order of the legend. Higher is better${hasReversed ? ", except where an arrow points down" : ""}.`,
    keys: methods.map(({ name }, index) => ({ label: name, colour: penOf(index).colour, mark: "dot" })),
    plot: {
      ...rowAxis(ratings.map(({ id, lowerIsBetter }) => (lowerIsBetter ? `${id} ↓` : id))),
      height: 60 + Math.max(30, 11 * methods.length) * ratings.length,
      color: { type: "identity" },
      x: { ...numberAxis("Mean rating"), domain: [1, 7], ticks: 7, inset: 8 },
      marks: [
        Plot.ruleY(ratings.slice(1), { y: (_, index) => index + 0.5, strokeOpacity: 0.15 }),
        Plot.dot(dots, { x: "mean", y: "y", fill: "colour", r: 4 }),
      ],
    },
  };
}
