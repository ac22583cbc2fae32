import { shownMean } from "../../analysis/trial/methods.js";
import type { Outcome } from "../../analysis/trial/outcomes.js";
import type { TrialComparison, TrialSummary } from "../../api/trial-summary.js";
import type { TrialDefinition } from "../../api/trials.js";
import { ABSENT, fixed, pValue } from "../../text/numbers.js";
import { grouped } from "../../text/words.js";
import type { Table } from "../report.js";
import { figureInWords, wordsFor } from "./outcomes.js";

type Figures = Omit<TrialSummary, "verdict">;

export function outcomeTable({ methods, orders, isOver }: Figures, outcomes: Outcome[]): Table {
  const weighting =
    orders[0].methods.length > 1
      ? " A mean weights all orders of the methods equally, once each has a finished task. That takes out the effect of a task's position."
      : "";
  const rows = outcomes.map((outcome, index) => [
    `${wordsFor(outcome).label}${index === 0 ? ", primary" : ""}`,
    outcome.lowerIsBetter ? "lower" : "higher",
    ...methods.map((method) => {
      const { sd } = method.outcomes[index];
      const spread = sd === undefined || outcome.id === "final-choice" ? "" : ` (${figureInWords(outcome, sd)})`;
      return `${figureInWords(outcome, shownMean(method, outcome.id))}${spread}`;
    }),
  ]);
  return {
    caption: `The mean of each outcome over the finished tasks${isOver ? "" : " so far"}, with its standard deviation. A rating is from 1 to 7.${weighting} All but the first row are exploratory.`,
    head: ["Outcome", "Better", ...methods.map(({ name }) => name)],
    rows: [...rows, ["Finished tasks", "", ...methods.map(({ finished }) => grouped(finished))]],
    labels: 2,
    totals: rows.length,
  };
}

export function comparisonTable(pairs: TrialComparison[], outcomes: Outcome[], { design }: TrialDefinition): Table {
  const test =
    design === "within"
      ? "Mann and Whitney's test compares each person's earlier figure less their later one between those who met the one method first and those who met the other first. All orders are weighted equally."
      : "The test is Mann and Whitney's.";
  const role = pairs[0]?.isPrimary ? "The primary outcome." : "Exploratory: with so many tests, a low p may be chance.";
  const rows = pairs.map(({ outcome: id, methods, people, meanDifference, interval, adjustedPValue }) => {
    const outcome = outcomes.find((candidate) => candidate.id === id) as Outcome;
    const ends = interval && [interval.low, interval.high].map((end) => figureInWords(outcome, end));
    return [
      wordsFor(outcome).label,
      ...methods,
      grouped(people),
      figureInWords(outcome, meanDifference),
      ends?.join(" to ") ?? ABSENT,
      pValue(adjustedPValue),
    ];
  });
  return {
    caption: `${role} A difference is the first method's mean less the second's. ${test} Each p is adjusted by Holm's method across an outcome's pairs. The interval is Student's and is not adjusted, so only p decides a lead.`,
    head: ["Outcome", "First", "Second", "People", "Difference", "95% interval", "p"],
    rows,
    labels: 3,
  };
}

export function taskTable({ methods, isOver }: Figures): Table {
  return {
    caption: "What became of each method's tasks.",
    head: ["Method", "Finished", "Failed", isOver ? "Left unfinished" : "Not yet finished", "Not reached"],
    rows: methods.map(({ name, finished, failed, unfinished, notReached }) => [
      name,
      ...[finished, failed, unfinished, notReached].map(grouped),
    ]),
    labels: 1,
  };
}

export function orderTable({ orders }: Figures): Table {
  const several = orders[0].methods.length > 1 ? orders : [];
  return {
    caption: "How many people were given each order of the methods.",
    head: ["Order", "Joined", "Reached the end"],
    rows: several.map(({ methods, joined, finished }) => [methods.join(", then "), grouped(joined), grouped(finished)]),
    labels: 1,
  };
}

export function optionTable({ methods }: Figures): Table {
  return {
    caption: "How often each option was chosen. Exploratory.",
    head: ["Question", "Option", ...methods.map(({ name }) => name)],
    rows: methods[0].options.map(({ question, option }, index) => [
      question,
      option,
      ...methods.map(({ options }) => grouped(options[index].count)),
    ]),
    labels: 2,
  };
}

export function modelScoreTable({ methods, modelScores }: Figures): Table {
  const people = ["People", ABSENT, ...methods.map((method) => fixed(shownMean(method, "score")))];
  const rows = modelScores.map(({ model, scores, agrees }) => [
    model,
    agrees === undefined ? ABSENT : agrees ? "yes" : "no",
    ...methods.map(({ name }) => fixed(scores.find(({ method }) => method === name)?.score)),
  ]);
  return {
    caption:
      "Each method's score with the people, and with each model's twins: simulated people who have the participants' weights, and stop after as many iterations.",
    head: ["Who", "Same order", ...methods.map(({ name }) => name)],
    rows: rows.length > 0 ? [people, ...rows] : [],
    labels: 2,
  };
}
