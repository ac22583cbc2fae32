import { TWIN_MODELS } from "../../analysis/habits/twins.js";
import { shownMean } from "../../analysis/trial/methods.js";
import type { Outcome } from "../../analysis/trial/outcomes.js";
import type { TrialComparison, TrialSummary } from "../../api/trial-summary.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import { pPhrase } from "../../text/numbers.js";
import { grouped, listed, peopleInWords } from "../../text/words.js";
import { figureInWords, wordsFor } from "./outcomes.js";

type Figures = Omit<TrialSummary, "verdict">;

export function trialVerdict(summary: Figures, primary: Outcome): string[] {
  if (!summary.isOver) {
    const { finished, participants } = summary;
    return [
      `The trial is still open: ${grouped(finished)} of ${peopleInWords(participants)} ${finished === 1 ? "has" : "have"} finished.`,
      "There is no verdict until it is full or closed. Stopping when the figures look good would often find a difference that is not there.",
    ];
  }
  const means = summary.methods.flatMap((method) => {
    const mean = shownMean(method, primary.id);
    return mean === undefined ? [] : [`${figureInWords(primary, mean)} for ${method.name}`];
  });
  if (means.length === 0) return ["No finished task has the primary outcome, so there is no verdict."];
  const pairs = summary.comparisons.filter(({ isPrimary }) => isPrimary);
  return [
    `The verdict rests on ${wordsFor(primary).meaning}. On average it is ${listed(means)}.`,
    ...(pairs.length > 0 ? [...leads(pairs, primary), "All the other figures are exploratory."] : []),
    ...orderWithModels(summary),
    ...summary.habits.flatMap(({ method, verdict, models }) =>
      // The first sentence only repeats the table.
      models
        ? [
            `In their habits with ${method}: ${verdict
              .slice(1)
              .join(" ")
              .replace(/^\w/, (first) => first.toLowerCase())}`,
          ]
        : [],
    ),
  ];
}

function leads(pairs: TrialComparison[], primary: Outcome): string[] {
  const tested = pairs.filter(({ pValue }) => pValue !== undefined);
  if (tested.length === 0) return ["There are too few people to compare the methods."];
  const shown = pairs.flatMap((pair) => {
    const { ahead, methods } = pair;
    if (ahead === undefined) return [];
    const behind = methods[1 - methods.indexOf(ahead)];
    return [`${ahead} is ahead of ${behind}, by ${gapInWords(pair, primary, methods.indexOf(ahead))}.`];
  });
  const mixed = tested
    .filter(({ ahead, adjustedPValue = 1 }) => ahead === undefined && adjustedPValue < SIGNIFICANCE)
    .map(
      ({ methods }) =>
        `Between ${listed(methods)}, most people's figures favour one and the mean favours the other, so neither is named.`,
    );
  if (shown.length + mixed.length === pairs.length) return [...shown, ...mixed];
  const notEqual = "That does not show that they are equal.";
  if (pairs.length > 1) {
    const none =
      shown.length > 0
        ? "Between the other pairs, neither is shown to be ahead."
        : "No method is shown to be ahead of another.";
    return [...shown, ...mixed, `${none} ${notEqual}`];
  }
  const [pair] = pairs;
  const better = (pair.meanDifference ?? 0) * (primary.lowerIsBetter ? -1 : 1) >= 0 ? 0 : 1;
  const gap = `the difference in favour of ${pair.methods[better]} is ${gapInWords(pair, primary, better)}`;
  return [`Neither method is shown to be ahead: ${gap}. ${notEqual}`];
}

/** How much better the pair's method at `index` is, as "1.10 points (95% interval 0.40 to 1.80; p = 0.004; 20 people)". */
function gapInWords(pair: TrialComparison, outcome: Outcome, index: number): string {
  const { meanDifference = 0, interval, adjustedPValue, people } = pair;
  const sign = (index === 0 ? 1 : -1) * (outcome.lowerIsBetter ? -1 : 1);
  const ends = interval && [sign * interval.low, sign * interval.high].sort((a, b) => a - b);
  const details = [
    ...(ends ? [`95% interval ${ends.map((end) => figureInWords(outcome, end)).join(" to ")}`] : []),
    `rank test ${pPhrase(adjustedPValue)}`,
    peopleInWords(people),
  ];
  return `${figureInWords(outcome, sign * meanDifference)}${wordsFor(outcome).unit} (${details.join("; ")})`;
}

/** Whether the simulation put the methods in the people's order. */
function orderWithModels({ modelScores, methods, comparisons }: Figures): string[] {
  const [agreeing, others] = [true, false].map((wanted) =>
    modelScores.filter(({ agrees }) => agrees === wanted).map(({ model }) => model),
  );
  if (agreeing.length + others.length === 0) return [];
  const scores = methods.map((method) => ({ name: method.name, score: shownMean(method, "score") ?? 0 }));
  if (scores.every(({ score }) => score === scores[0].score))
    return ["The methods have the same score with people, so there is no order for the models to agree with."];
  const order = scores.sort((a, b) => b.score - a.score).map(({ name }) => name);
  const isFirm = comparisons.every(
    ({ outcome, adjustedPValue = 1 }) => outcome !== "score" || adjustedPValue < SIGNIFICANCE,
  );
  const doubt = isFirm ? "" : " But the people's order may itself be chance.";
  return [
    `By score, the order with people is ${order.join(", then ")}. It agrees with ${modelsInWords(agreeing, others)}.${doubt}`,
  ];
}

/** A model is in neither list if all its twins failed with some method. */
function modelsInWords(agreeing: string[], others: string[]): string {
  if (agreeing.length === TWIN_MODELS.length) return "every model";
  if (others.length === TWIN_MODELS.length) return "none of the models";
  if (agreeing.length === 0) return "none of the models that scored every method";
  return others.length === 0 ? listed(agreeing) : `${listed(agreeing)}, and not with ${listed(others, "or")}`;
}
