import { modelOf } from "../../adm/models/kinds.js";
import { verdictIndicators } from "../../analysis/study/comparisons.js";
import type { StudyFigures } from "../../analysis/study/results.js";
import { type Comparison, type Findings, inForce, type MethodOrder, type MethodSummary } from "../../api/summary.js";
import { indicatorOf } from "../../indicators/table.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { percent, printed } from "../../text/numbers.js";
import { counted, grouped, listed } from "../../text/words.js";
import { byHowMuch, gapIn, intervalInWords, meaningsOf, onApproximateFronts } from "../estimates.js";
import { inSentence } from "../report.js";
import { baselinesAmong, effortClause, leadIn, onShared, runsNeeded, sizeOfLead, undecided } from "./pairs.js";
import { onSpeed } from "./speed.js";

/** With more methods than this, only the first two get a sentence of their own. */
const FEW = 3;

/** What undermines a verdict: the summary's own cautions, and the runs that it had to do without. */
export function cautionsIn({ cautions, methods, complete }: Findings): string[] {
  const failed = methods
    .filter(({ failedRuns }) => failedRuns > 0)
    .map(({ name, failedRuns, runs }) => `${failedRuns} of ${failedRuns + runs} for ${name}`);
  return [
    ...cautions.map(({ message }) => message),
    ...(failed.length > 0
      ? [`Runs marked as failed are left out, which can flatter the method that failed: ${listed(failed)}.`]
      : []),
    ...(complete || methods.length === 0 ? [] : ["The study is not complete, so all of this may change."]),
  ];
}

/** What the study shows, and then what its indicators mean. */
export function verdictOf(summary: StudyFigures): string[] {
  const named = summary.orders.map(({ indicator }) => indicator);
  return [
    ...findingsOf(summary, { withSpeed: true }),
    ...(named.length > 0 ? [meaningsOf(named), ...onApproximateFronts([summary.definition])] : []),
  ];
}

/** A few sentences that claim no more than the adjusted tests support. */
export function findingsOf(summary: StudyFigures, { withSpeed }: { withSpeed: boolean }): string[] {
  const { orders, definition, setApart, given } = summary;
  const played = summary.methods.filter(({ runs }) => runs > 0);
  if (played.length === 0) return ["No run has finished, so there is nothing to compare."];
  const { ignoresValue, isPlacebo } = modelOf(definition.decisionMaker);
  const basis = [
    isPlacebo &&
      "This decision maker is the placebo, which says random things, so these are the figures that a method gets without listening.",
    ignoresValue &&
      !given?.indicator &&
      `${definition.decisionMaker.kind} does not follow its value function, so the verdict rests on how close the solutions came to its aspirations.`,
  ].filter((sentence) => typeof sentence === "string");
  const [main] = verdictIndicators(summary);
  if (orders.length === 0 || (given?.indicator && orders[0].indicator !== main))
    return [...basis, `No finished run has a figure for ${inSentence(main)}, so there is nothing to compare.`];
  const methods = played.filter(({ name }) => !setApart.includes(name));
  const compared =
    methods.length === 1
      ? [alone(methods[0], summary), ...onIntervals(orders[0])]
      : [
          ...orders.flatMap((order) => onOrder(order, summary)),
          ...onReversal(orders),
          ...(withSpeed && !ignoresValue ? onSpeed(methods, summary) : []),
        ];

  return [
    ...basis,
    ...compared,
    ...onSetApart(played, summary),
    ...baselinesAmong(played),
    ...(played.length === 1 ? ["Add a second method for a comparison."] : []),
  ];
}

function onIntervals({ indicator, methods }: MethodOrder): string[] {
  const known = methods.flatMap(({ name, interval }) =>
    interval ? `${intervalInWords(indicator, interval)} for ${name}` : [],
  );
  if (known.length === 0) return [];
  return [`The 95% interval of mean ${inSentence(indicator)} is ${listed(known)}.`];
}

/** The first indicator by which some method's mean is better than that of one before it in the main order. */
function onReversal([main, ...others]: MethodOrder[]): string[] {
  const isBetter = ({ indicator, methods }: MethodOrder, first: string, second: string): boolean => {
    const [a, b] = [first, second].map((name) => methods.find((method) => method.name === name)?.mean);
    return a !== undefined && b !== undefined && gapIn(indicator, a, b) * indicatorOf(indicator).better > 0;
  };
  for (const order of others) {
    for (const { name } of order.methods) {
      const passed = main.methods.find(
        (other) => isBetter(order, name, other.name) && isBetter(main, other.name, name),
      );
      if (passed)
        return [
          `The order depends on the indicator: ${passed.name} comes before ${name} by ${inSentence(main.indicator)}, and after it by ${inSentence(order.indicator)}.`,
        ];
    }
  }
  return [];
}

/** Each of a few is set against the best ranked method, on the instances that it has. */
function onSetApart(played: MethodSummary[], summary: StudyFigures): string[] {
  const methods = played.filter(({ name }) => summary.setApart.includes(name));
  if (methods.length === 0) return [];
  const [{ indicator, methods: ordered }] = summary.orders;
  const counts = methods.map(
    ({ name, runs }) => `${name} (${grouped(runs)} of ${grouped(summary.instanceCount)} runs finished)`,
  );
  const comparisons = summary.comparisons.filter(
    (test) =>
      test.indicator === indicator &&
      test.methods.includes(ordered[0]?.name) &&
      methods.slice(0, FEW).some(({ name }) => test.methods.includes(name)),
  );
  return [
    `Set apart as incomplete, and compared only on the instances finished: ${listed(counts)}.`,
    ...comparisons.map((test) => onPair(test, topicOf(indicator, summary), summary, false)),
  ];
}

function withinHorizon(summary: StudyFigures): string {
  return `within ${counted(inForce(summary).horizon, "iteration")}`;
}

/** "accuracy within 10 iterations". No horizon applies to the iterations to the target. */
function topicOf(indicator: string, summary: StudyFigures): string {
  return indicator === "iterationsToTarget"
    ? inSentence(indicator)
    : `${inSentence(indicator)} ${withinHorizon(summary)}`;
}

function alone({ name, accuracy, runs, failedRuns }: MethodSummary, summary: StudyFigures): string {
  const over = `on average over ${failedRuns > 0 ? `the ${runs} of its ${runs + failedRuns} runs that did not fail` : counted(runs, "run")}`;
  if (summary.orders[0].indicator === "accuracy")
    return `${name} reached ${percent(accuracy.mean)} of the optimum ${withinHorizon(summary)}, ${over}.`;
  const figures = summary.orders.map(({ indicator, instances, methods: [{ mean }] }) => {
    const where = instances < runs ? ` in the ${counted(instances, "run")} with that figure` : "";
    return `${inSentence(indicator)} ${printed(indicatorOf(indicator), mean)}${where}`;
  });
  const within = summary.orders[0].indicator === "iterationsToTarget" ? "" : ` ${withinHorizon(summary)}`;
  return `${name} had ${listed(figures)}${within}, ${over}.`;
}

/** The order and the steps in it that are shown: at length for the main indicator, and in one sentence for the others. */
function onOrder(order: MethodOrder, summary: StudyFigures): string[] {
  const entry = indicatorOf(order.indicator);
  const topic = topicOf(order.indicator, summary);
  const names = order.methods.map(({ name }) => name);
  const family = summary.comparisons.filter(
    ({ indicator, methods }) => indicator === order.indicator && methods.every((name) => names.includes(name)),
  );
  const isMain = order === summary.orders[0];
  if (names.length < 2)
    return isMain ? [`There is no order by ${topic}, since no instance has that figure for every method.`] : [];
  const onPairs = (pairs: string[][]): string[] =>
    pairs
      .flatMap((pair) => family.filter(({ methods }) => pair.every((name) => methods.includes(name))))
      .map((comparison) => {
        const where = comparison.pairs > order.instances ? `, on all ${comparison.pairs} instances that both have` : "";
        return onPair(comparison, topic + where, summary, names.length === 2 && isMain);
      });
  const steps = names.slice(1).map((name, index) => [names[index], name]);
  if (names.length === 2 && !isMain) return onPairs(steps);

  const ranked = summary.methods.filter(({ name }) => names.includes(name));
  const shared = onShared(order, summary).replace(/.$/, "$&,");
  const means = listed(order.methods.map(({ name, mean }) => `${name} (${printed(entry, mean)})`));
  const isTied = order.methods.every(({ mean }) => gapIn(order.indicator, mean, order.methods[0].mean) === 0);
  const start = `By mean ${topic}${shared} ${isTied ? "there is a tie between" : "the order is"} ${means}`;
  if (!isMain) return [`${start}, and ${shownSteps(steps, family)}${family.some(leadIn) ? effortClause(ranked) : ""}.`];
  const sentence = `${start}${names.length > 2 ? effortClause(ranked) : ""}.`;
  if (names.length <= FEW)
    return [
      sentence,
      ...onPairs(names.length === FEW ? [...steps, [names[0], names[2]]] : steps),
      ...onIntervals(order),
    ];
  const separated = `${grouped(family.filter(leadIn).length)} of the ${grouped(family.length)} pairs of methods differ`;
  return [
    sentence,
    `In that order, ${shownSteps(steps, family)}${family.some(leadIn) ? `; in all, ${separated}` : ""}.`,
    ...onPairs(steps.slice(0, 1)),
    ...onIntervals(order),
  ];
}

function shownSteps(steps: string[][], family: Comparison[]): string {
  if (family.every(hasTooFewPairs))
    return `there are too few instances for the tests to show a lead: ${runsNeeded(family)}`;
  const shown = steps.flatMap(([first, second]) =>
    family
      .filter(({ ahead, methods }) => ahead === first && methods.includes(second))
      .map((step) => `${first} ahead of ${second} ${byHowMuch(step.indicator, step, first)}`),
  );
  if (shown.length === 0) return "the tests show no method ahead of the next";
  return `${shown.length === steps.length ? "each method is significantly better than the next:" : "only some methods are significantly better than the next:"} ${listed(shown, "and", 6)}`;
}

/** Unequal effort is said beside every lead, and with `isAlone` beside a draw too. */
function onPair(comparison: Comparison, topic: string, summary: StudyFigures, isAlone: boolean): string {
  const effort = effortClause(summary.methods.filter(({ name }) => comparison.methods.includes(name)));
  const lead = leadIn(comparison);
  if (!lead) return `${undecided(comparison, topic, summary)}${isAlone ? effort : ""}.`;
  const claim =
    comparison.indicator === "accuracy"
      ? `come closer to the optimum than ${lead.loser} in ${topic}`
      : `do better than ${lead.loser} in ${topic}`;
  return `${lead.winner} tends to ${claim}; ${sizeOfLead(comparison, lead)}${effort}.`;
}
