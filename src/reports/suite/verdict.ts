import { fixed, pPhrase } from "../../api/numbers.js";
import type { Listening, RankedPair, Ranking, SuiteFindings } from "../../api/suite-summary.js";
import { counted, listed } from "../../api/words.js";
import { hasTooFewPairs, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { inSentence } from "../report.js";
import { groupsOf, outcomeOf, points, problemInWords, type RowGroup, signCounts, topicOf } from "./parts.js";

/** What the suite shows, in a few sentences that claim no more than the tests support. */
export function suiteVerdict(summary: SuiteFindings): string[] {
  const { rows, rankings, methods } = summary;
  if (rows.length === 0) return ["All the suite's studies have been deleted, so there is nothing to compare."];
  if (!rows.some((row) => row.methods.some(({ runs }) => runs > 0)) && summary.listening.length === 0)
    return [`No finished run has a figure for ${inSentence(summary.indicator)}, so there is nothing to compare.`];
  const groups = groupsOf(summary);
  if (rankings.length === 0)
    return [
      "The placebo is the only decision maker. It is a control, so the methods are not ranked; add smooth-front.",
    ];
  const orders =
    methods.length === 1
      ? [`${methods[0]} is the only method, so there is no order. Add a second for a comparison.`]
      : [...rankings.flatMap((ranking, place) => onRanking(ranking, groups[place], summary)), ...onAgreement(rankings)];
  return [...orders, ...onListening(groups, summary)];
}

function isAllTied({ methods }: Ranking): boolean {
  return methods.every(({ meanRank }) => meanRank === methods[0].meanRank);
}

function onRanking(ranking: Ranking, { rows }: RowGroup, summary: SuiteFindings): string[] {
  const { decisionMaker, methods, problemCount, leftOut, pairs } = ranking;
  const under = `Under ${decisionMaker}`;
  if (methods.length === 0)
    return [`${under} there is no order, since no instance has ${inSentence(summary.indicator)} for every method.`];
  const names = methods.map(({ name }) => name);
  if (names.length === 1) return [`${under} only ${names[0]} has figures, so there is no order.`];
  const absent = summary.methods.filter((name) => !names.includes(name));
  const skipped = rows.filter(({ study }) => leftOut.includes(study)).map(problemInWords);
  const gaps = [
    ...(absent.length > 0 ? [`${listed(absent)}, with no figure there`] : []),
    ...(skipped.length > 0 ? [`${listed(skipped, "and", 4)}, where not every method has a figure`] : []),
  ];
  const rest = gaps.length > 0 ? [`That leaves out ${gaps.join(", and ")}.`] : [];
  const over = `${problemCount === 1 ? "on" : "over"} ${counted(problemCount, "problem")}`;
  const topic = topicOf(summary);
  if (isAllTied(ranking)) {
    const shown = pairs.some(({ ahead }) => ahead !== undefined) ? [onSteps(ranking)] : [];
    return [
      `${under}, ${listed(names)} tie in mean rank by ${topic} ${over}, so there is no order.`,
      ...rest,
      ...shown,
    ];
  }
  const places = listed(methods.map(({ name, meanRank }) => `${name} (${fixed(meanRank, 2)})`));
  return [
    `${under}, the order by mean rank in ${topic} ${over} is ${places}.`,
    ...rest,
    onSteps(ranking),
    ...(pairs.some(({ ahead }) => ahead !== undefined) ? [] : onSigns(rows, names, summary)),
  ];
}

function onSteps({ methods, pairs, problemCount, pValue = 1 }: Ranking): string {
  if (pairs.every((pair) => hasTooFewPairs({ ...pair, pairs: problemCount }))) {
    const needed = `that takes at least ${pairsNeeded(pairs.length)}`;
    return `${counted(problemCount, "problem")} ${problemCount === 1 ? "is" : "are"} too few for a test across problems to show any step: ${needed}.`;
  }
  const over = ({ methods: both, ahead, adjustedPValue }: RankedPair): string =>
    `${ahead} ahead of ${both.find((name) => name !== ahead)} (adjusted ${pPhrase(adjustedPValue)})`;
  const place = (name: string): number => methods.findIndex((method) => method.name === name);
  const isStep = ({ methods: [first, second] }: RankedPair): boolean => place(second) === place(first) + 1;
  const forward = pairs.filter(({ methods: [first], ahead }) => ahead === first);
  const backward = pairs.filter(({ methods: [, second], ahead }) => ahead === second);
  const [steps, leaps] = [forward.filter(isStep), forward.filter((pair) => !isStep(pair))];
  if (forward.length + backward.length === 0) {
    const none = "which does not show them to be equal";
    if (methods.length === 2)
      return `Neither is shown to be ahead across the problems (${pPhrase(pairs[0].adjustedPValue)}${pairs[0].adjustedPValue < SIGNIFICANCE ? ", but the mean disagrees" : ""}), ${none}.`;
    return pValue < SIGNIFICANCE
      ? `Friedman's test finds that the ranks differ (${pPhrase(pValue)}), but no method is shown to be ahead of another.`
      : `No step in it is shown (Friedman's ${pPhrase(pValue)}), ${none}.`;
  }
  const against =
    backward.length > 0 ? ` Against the mean ranks, they show ${listed(backward.map(over), "and", 4)}.` : "";
  if (steps.length === methods.length - 1 && steps.length > 2) {
    const weakest = pPhrase(Math.max(...steps.map(({ adjustedPValue }) => adjustedPValue)));
    return `The tests show every step in it, the weakest with adjusted ${weakest}.${against}`;
  }
  if (steps.length === methods.length - 1)
    return `The tests show ${steps.length > 1 ? "every step: " : ""}${listed(steps.map(over), "and", 6)}.${against}`;
  const ofSteps = steps.length === 0 ? "no single step" : `only ${listed(steps.map(over), "and", 6)}`;
  const further = leaps.length > 0 ? `; further apart, they show ${listed(leaps.map(over), "and", 4)}` : "";
  return `Of the steps in it the tests show ${ofSteps}${further}.${against}`;
}

/** Where the problems together show nothing, each by itself still may. */
function onSigns(rows: RowGroup["rows"], names: string[], { reference }: SuiteFindings): string[] {
  const counts = names.flatMap((name) => {
    const [better, worse, neither] = signCounts(rows, name);
    return better + worse === 0
      ? []
      : `${name} is better in ${better} and worse in ${worse} of ${better + worse + neither}`;
  });
  return counts.length > 0 ? [`Study by study, against ${reference}, ${listed(counts, "and", 4)}.`] : [];
}

/** Two decision makers agree where every pair of methods that both rank stands the same way. */
function onAgreement(all: Ranking[]): string[] {
  const rankings = all.filter(({ methods }) => methods.length > 1);
  if (rankings.every(isAllTied)) return [];
  if (rankings.length === 1)
    return [
      `The methods are ranked only under ${rankings[0].decisionMaker}; another decision maker may order them differently.`,
    ];
  const views = new Map<string, { decisionMaker: string; lead?: string; ahead?: string }[]>();
  for (const { decisionMaker, methods, pairs } of rankings) {
    const rankOf = new Map(methods.map(({ name, meanRank }) => [name, meanRank]));
    for (const { methods: both, ahead } of pairs) {
      const key = JSON.stringify(both.toSorted());
      const lead = rankOf.get(both[0]) === rankOf.get(both[1]) ? undefined : both[0];
      views.set(key, [...(views.get(key) ?? []), { decisionMaker, lead, ahead }]);
    }
  }
  const shared = [...views].filter(([, own]) => own.length > 1);
  if (shared.length === 0) return ["No two decision makers rank the same methods, so their orders cannot be compared."];
  const disputed = shared.filter(([, own]) => new Set(own.map(({ lead }) => lead)).size > 1);
  if (disputed.length === 0) {
    const isWhole = rankings.length === all.length && [...views.values()].every(({ length }) => length === all.length);
    return [
      `The order is the same under every decision maker${isWhole ? "" : ", as far as they rank the same methods"}.`,
    ];
  }
  const named = (pairs: typeof shared): string =>
    listed(
      pairs.map(([key]) => (JSON.parse(key) as string[]).join(" against ")),
      "and",
      4,
    );
  const reversed = disputed.filter(([, own]) => new Set(own.flatMap(({ ahead }) => ahead ?? [])).size > 1);
  const proof =
    reversed.length > 0 ? `The tests show the reversal for ${named(reversed)}.` : "The tests show no reversal.";
  return [`The order is not the same under every decision maker: it changes for ${named(disputed)}. ${proof}`];
}

function onListening(groups: RowGroup[], { listening }: SuiteFindings): string[] {
  if (!groups.some(({ model }) => model.isPlacebo))
    return ["Without the placebo, nothing shows that a method listens. Add the decision maker random."];
  if (listening.length === 0)
    return [
      "No method has finished an instance under both the placebo and another decision maker, so no gain from listening is known.",
    ];
  const size = ({ method, meanGain, interval }: Listening): string =>
    `${method} (${points(meanGain)}${interval ? `, 95% interval ${points(interval.low)} to ${points(interval.high)}` : ""})`;
  return groups.flatMap(({ decisionMaker, model }) => {
    const gains = listening.filter((gain) => gain.decisionMaker === decisionMaker);
    if (gains.length === 0) return [];
    if (model.ignoresValue)
      return `${decisionMaker} does not follow its value function, so its gain over the placebo does not measure listening.`;
    const those = (outcome: ReturnType<typeof outcomeOf>, words: string): string[] => {
      const own = gains.filter((gain) => outcomeOf(gain) === outcome).sort((a, b) => b.meanGain - a.meanGain);
      return own.length > 0 ? [`${words} ${listed(own.map(size), "and", 100)}`] : [];
    };
    const clauses = [
      ...those("gain", "a gain from listening is shown for"),
      ...those("none", "no gain from listening is shown for"),
      ...those("loss", "no gain from listening, but a loss, is shown for"),
      ...those("untested", "there are too few runs to judge the gain of"),
    ];
    return `Under ${decisionMaker}, in percentage points of ${inSentence(gains[0].indicator)} over the placebo, ${clauses.join("; ")}.`;
  });
}
