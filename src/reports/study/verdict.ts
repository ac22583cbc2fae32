import { modelOf } from "../../adm/models/kinds.js";
import { exactPercent, fixed, percent, printed } from "../../api/numbers.js";
import { type Comparison, type Findings, inForce, type MethodOrder, type MethodSummary } from "../../api/summary.js";
import { counted, grouped, listed } from "../../api/words.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { inSentence } from "../report.js";
import { effortClause, leadIn, leadsIn, sizeOfLead, undecided } from "./pairs.js";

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

/** What the study shows, in a few sentences that claim no more than the adjusted tests support. */
export function verdictOf(summary: Findings): string[] {
  const { orders, definition } = summary;
  const methods = summary.methods.filter(({ runs }) => runs > 0);
  if (methods.length === 0) return ["No run has finished, so there is nothing to compare."];
  const { ignoresValue, isPlacebo } = modelOf(definition.decisionMaker);
  const basis = [
    ...(isPlacebo
      ? ["This decision maker is the placebo, so these are the figures that a method gets without listening."]
      : []),
    ...(ignoresValue
      ? [
          `${definition.decisionMaker.kind} does not follow its value function, so the verdict rests on how close the solutions came to its aspirations.`,
        ]
      : []),
  ];
  if (orders.length === 0)
    return [...basis, "No iteration has an aspiration that can be measured against, so there is nothing to compare."];
  if (methods.length === 1) return [...basis, alone(methods[0], summary), "Add a second method for a comparison."];
  const [main, ...others] = orders;
  return [
    ...basis,
    ...onOrder(main, summary),
    ...others.flatMap((order) => onOrder(order, summary)),
    ...(ignoresValue ? [] : onSpeed(methods, summary)),
  ];
}

function within(summary: Findings): string {
  return `within ${counted(inForce(summary).horizon, "iteration")}`;
}

function alone({ name, accuracy, runs, failedRuns }: MethodSummary, summary: Findings): string {
  const over = `on average over ${failedRuns > 0 ? `the ${runs} of its ${runs + failedRuns} runs that did not fail` : counted(runs, "run")}`;
  if (summary.orders[0].indicator === "accuracy")
    return `${name} reached ${percent(accuracy.mean)} of the optimum ${within(summary)}, ${over}.`;
  const figures = summary.orders.map(({ indicator, methods: [{ mean }] }) => {
    const entry = FIGURES[indicator as FigureName];
    return `${entry.label} ${printed(entry, mean)}`;
  });
  return `${name} had ${listed(figures)} ${within(summary)}, ${over}.`;
}

/** The order and the steps in it that are shown: at length for the main indicator, and in one sentence for the others. */
function onOrder(order: MethodOrder, summary: Findings): string[] {
  const entry = FIGURES[order.indicator as FigureName];
  const topic = `${inSentence(order.indicator)} ${within(summary)}`;
  const family = summary.comparisons.filter(({ indicator }) => indicator === order.indicator);
  const names = order.methods.map(({ name }) => name);
  const isMain = order === summary.orders[0];
  if (names.length < 2)
    return isMain ? [`There is no order by ${topic}, since no instance has that figure for every method.`] : [];
  const onPairs = (pairs: string[][]): string[] =>
    pairs
      .flatMap((pair) => family.filter(({ methods }) => pair.every((name) => methods.includes(name))))
      .map((comparison) => onPair(comparison, topic, summary, names.length === 2 && isMain));
  const steps = names.slice(1).map((name, place) => [names[place], name]);
  if (names.length === 2 && !isMain) return onPairs(steps);

  const ranked = summary.methods.filter(({ name }) => names.includes(name));
  const shared = ranked.some(({ runs }) => runs > order.instances)
    ? `, on the ${counted(order.instances, "instance")} that all have,`
    : "";
  const places = listed(order.methods.map(({ name, mean }) => `${name} (${printed(entry, mean)})`));
  const start = `By mean ${topic}${shared} the order is ${places}`;
  if (!isMain) return [`${start}, and ${shownSteps(steps, family)}${family.some(leadIn) ? effortClause(ranked) : ""}.`];
  const sentence = `${start}${names.length > 2 ? effortClause(ranked) : ""}.`;
  if (names.length <= FEW)
    return [sentence, ...onPairs(names.length === FEW ? [...steps, [names[0], names[2]]] : steps)];
  const separated = `${grouped(family.filter(leadIn).length)} of the ${grouped(family.length)} pairs of methods differ`;
  return [
    sentence,
    `In that order ${shownSteps(steps, family)}${family.some(leadIn) ? `; in all, ${separated}` : ""}.`,
    ...onPairs(steps.slice(0, 1)),
  ];
}

function shownSteps(steps: string[][], family: Comparison[]): string {
  if (family.every(hasTooFewPairs)) return "there are too few instances for the tests to show any step";
  const leads = leadsIn({ comparisons: family }, family[0].indicator);
  const shown = steps
    .filter(([first, second]) => leads.get(first)?.has(second))
    .map(([first, second]) => `${first} over ${second}`);
  return `the tests show ${shown.length === steps.length ? "every step" : shown.length === 0 ? "no single step" : `the ${shown.length === 1 ? "step" : "steps"} of ${listed(shown)}`}`;
}

/** Unequal effort is said beside every lead, and with `isAlone` beside a draw too. */
function onPair(comparison: Comparison, topic: string, summary: Findings, isAlone: boolean): string {
  const effort = effortClause(summary.methods.filter(({ name }) => comparison.methods.includes(name)));
  const lead = leadIn(comparison);
  if (!lead) return `${undecided(comparison, topic)}${isAlone ? effort : ""}.`;
  const claim =
    comparison.indicator === "accuracy"
      ? `come closer to the optimum than ${lead.loser} ${within(summary)}`
      : `do better than ${lead.loser} in ${topic}`;
  return `${lead.winner} tends to ${claim}; ${sizeOfLead(comparison, lead)}${effort}.`;
}

/** The test sees only the runs that reached the target, so it names no winner against the runs that did not. */
function onSpeed(methods: MethodSummary[], summary: Findings): string[] {
  const target = `${exactPercent(inForce(summary).targetValue)} of the optimum`;
  const arrived = methods.filter(({ expectedIterations }) => expectedIterations !== undefined);
  if (arrived.length === 0) return [`No run reached ${target}.`];
  const cost = ({ expectedIterations = Infinity }: MethodSummary): number => expectedIterations;
  const costs = arrived
    .toSorted((a, b) => cost(a) - cost(b))
    .map((method) => `${fixed(cost(method))} for ${method.name}`);
  const never = methods.filter((method) => !arrived.includes(method)).map(({ name }) => name);
  const hasMisses = methods.some(({ failures }) => failures > 0);
  const expected = `${hasMisses ? "Counting the runs that never got there, the" : "The"} expected iterations to ${target} are ${listed(costs)}${never.length > 0 ? `; no run of ${listed(never, "or")} got there` : ""}.`;
  if (methods.length > 2 || never.length > 0) return [expected];

  const [comparison] = summary.comparisons.filter(
    ({ indicator, methods: pair }) =>
      indicator === "iterationsToTarget" && methods.every(({ name }) => pair.includes(name)),
  );
  const misses = listed(methods.map(({ name, failures, runs }) => `${name} in ${failures} of ${runs}`));
  const after = hasMisses ? [`Runs that never got there are not in that test: ${misses}.`, expected] : [];
  const lead = leadIn(comparison);
  if (!lead)
    return [
      `${undecided(comparison, `the iterations needed for ${target}${hasMisses ? ", where both reached it" : ""}`)}.`,
      ...after,
    ];
  const [winner, loser] = methods[0].name === lead.winner ? methods : methods.toReversed();
  if (winner.failures / winner.runs > loser.failures / loser.runs || cost(winner) > cost(loser)) {
    return [`The iterations to ${target} name no winner, since runs missed it: ${misses}.`, expected];
  }
  return [
    `${lead.winner} tends to reach ${target} sooner than ${lead.loser}; ${sizeOfLead(comparison, lead)}${effortClause(methods)}.`,
    ...after,
  ];
}
