import { exactPercent, fixed, percent, pValue } from "../../api/numbers.js";
import type { Comparison, Summary } from "../../api/studies.js";
import { counted } from "../../api/words.js";
import { hasTooFewPairs, SIGNIFICANCE } from "../../studies/notes.js";

/** What the study shows, in sentences that claim no more than the adjusted tests support. */
export function verdictOf(summary: Summary): string[] {
  const { methods, comparisons, complete, definition } = summary;
  const within = `within ${counted(definition.horizon, "iteration")}`;
  if (!methods.some(({ runs }) => runs > 0)) return ["No run has finished, so there is nothing to compare."];
  const caution = complete ? [] : ["The study is not complete, so all of this may change."];
  if (methods.length === 1) {
    const [{ name, accuracy, runs }] = methods;
    const figure = `${name} reached ${percent(accuracy.mean)} of the optimum ${within}, on average over ${counted(runs, "run")}.`;
    return [figure, "Add a second method for a comparison.", ...caution];
  }
  const about = (indicator: string): Comparison[] =>
    comparisons.filter((comparison) => comparison.indicator === indicator);
  const failed = methods.some(({ failedRuns }) => failedRuns > 0)
    ? ["Runs marked as failed are left out, which can flatter the method that failed."]
    : [];
  return [
    ...about("accuracy").map((comparison) => onAccuracy(comparison, within)),
    ...about("iterationsToTarget").map((comparison) => onSpeed(comparison, summary)),
    ...failed,
    ...caution,
  ];
}

function onAccuracy(comparison: Comparison, within: string): string {
  const lead = leadIn(comparison, 1);
  if (!lead) return undecided(comparison, `accuracy ${within}`);
  const points = `${fixed(100 * lead.margin)} percentage points`;
  return `${lead.winner} tends to come closer to the optimum than ${lead.loser} ${within}; its mean lead is ${points} (${evidence(comparison)}).`;
}

function onSpeed(comparison: Comparison, { definition, methods }: Summary): string {
  const target = `${exactPercent(definition.targetValue)} of the optimum`;
  const lead = leadIn(comparison, -1);
  const pair = methods.filter(({ name }) => comparison.methods.includes(name));
  const misses = pair
    .filter(({ runs }) => runs > 0)
    .map(({ name, failures, runs }) => `${name} in ${failures} of ${runs}`);
  const missed = pair.some(({ failures }) => failures > 0)
    ? ` Runs that never got there are not compared: ${misses.join(", ")}.`
    : "";
  if (!lead) return `${undecided(comparison, `the iterations needed for ${target}`)}${missed}`;
  return `${lead.winner} tends to reach ${target} sooner than ${lead.loser}; its mean lead is ${fixed(lead.margin)} iterations (${evidence(comparison)}).${missed}`;
}

/** The test is about ranks, so the ranks name the winner. `better` is 1 where more is better, and −1 where less is. */
function leadIn(comparison: Comparison, better: number): { winner: string; loser: string; margin: number } | undefined {
  const { methods, adjustedPValue = 1, effectSize = 0, meanDifference = 0 } = comparison;
  if (adjustedPValue >= SIGNIFICANCE) return undefined;
  const side = Math.sign(effectSize * better);
  const [winner, loser] = side > 0 ? methods : methods.toReversed();
  return { winner, loser, margin: side * better * meanDifference };
}

function undecided(comparison: Comparison, topic: string): string {
  const both = comparison.methods.join(" and ");
  if (hasTooFewPairs(comparison))
    return `${both} have ${counted(comparison.pairs, "pair")} of runs: too few to judge ${topic}.`;
  if (comparison.meanDifference === 0 && comparison.sdDifference === 0)
    return `${both} are identical in ${topic}, in all ${comparison.pairs} pairs.`;
  return `No difference between ${both} is shown in ${topic} (${evidence(comparison)}). That does not show them to be equal.`;
}

function evidence({ pairs, adjustedPValue }: Comparison): string {
  const p = pValue(adjustedPValue);
  return `${counted(pairs, "pair")}, adjusted p ${p.startsWith("<") ? p.replace("<", "< ") : `= ${p}`}`;
}
