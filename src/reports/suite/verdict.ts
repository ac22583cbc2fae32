import { isSameModel } from "../../analysis/suite/groups.js";
import { USUAL_INDICATORS } from "../../analysis/suite/results.js";
import type { Listening, Ranking, SuiteFindings } from "../../api/suite-summary.js";
import { indicatorOf } from "../../indicators/table.js";
import { groupedBy } from "../../lists.js";
import { fixed, printed } from "../../text/numbers.js";
import { counted, grouped, listed } from "../../text/words.js";
import { byHowMuch, gapIn, intervalInWords, meaningsOf, onApproximateFronts, onBaselines } from "../estimates.js";
import { inSentence } from "../report.js";
import { onLeads } from "./leads.js";
import {
  gainStatus,
  groupsOf,
  percentagePoints,
  personInWords,
  problemInWords,
  type RowGroup,
  signCounts,
  topicOf,
} from "./parts.js";

/** What the suite shows, in a few sentences that claim no more than the tests support. */
export function suiteVerdict(summary: SuiteFindings): string[] {
  const { rows, rankings, methods } = summary;
  if (rows.length === 0) return ["All the suite's studies have been deleted, so there is nothing to compare."];
  if (!rows.some((row) => row.methods.some(({ runs }) => runs > 0)) && summary.listening.length === 0)
    return [`No finished run has a figure for ${inSentence(summary.indicator)}, so there is nothing to compare.`];
  const groups = groupsOf(summary);
  if (rankings.length === 0)
    return [
      "The only decision maker is the placebo, which says random things. It is a control, so the methods are not ranked; add smooth-front.",
    ];
  const orders = rankings.flatMap((ranking, index) => onRanking(ranking, groups[index], summary));
  const isSaid = rankings.some(({ studyVerdict }) => studyVerdict);
  const closing = [
    ...onListening(groups, summary),
    meaningsOf(indicatorsNamed(summary)),
    ...onApproximateFronts(summary.studyDefinitions),
  ];
  if (methods.length === 1 && !isSaid)
    return [
      `${methods[0]} is the only method, so there is no order. Add a second for a comparison.`,
      ...orders,
      ...closing,
    ];
  return [
    ...orders,
    ...onAgreement(rankings, summary.indicator),
    ...onPeople(summary),
    ...(isSaid ? [] : onBaselines(methods, summary.baselines, summary.rivals)),
    ...closing,
  ];
}

function indicatorsNamed({ indicator, rankings, listening }: SuiteFindings): string[] {
  const others = rankings.flatMap(({ studyVerdict, otherOrders }) =>
    studyVerdict ? USUAL_INDICATORS : otherOrders.map((order) => order.indicator),
  );
  return [...new Set([indicator, ...others, ...listening.map((gain) => gain.indicator)])];
}

function isAllTied({ methods }: Ranking): boolean {
  return methods.every(({ meanRank }) => meanRank === methods[0].meanRank);
}

function onRanking(ranking: Ranking, { rows }: RowGroup, summary: SuiteFindings): string[] {
  const { methods, problemCount, leftOut, pairs, studyVerdict } = ranking;
  const { indicator } = summary;
  const under = `Under the decision maker ${personInWords(ranking)}`;
  if (studyVerdict)
    return [`${under} there is one problem, so the methods are compared person by person.`, ...studyVerdict];
  const names = methods.map(({ name }) => name);
  const apart = onSetApart(ranking, indicator);
  if (names.length === 0)
    return [`${under} there is no order, since no instance has ${inSentence(indicator)} for every method.`, ...apart];
  const over = `${topicOf(summary)} ${problemCount === 1 ? "on" : "over"} ${counted(problemCount, "problem")}`;
  const means = methods.map(
    ({ name, mean, interval }) =>
      `${printed(indicatorOf(indicator), mean)}${interval ? ` (95% interval ${intervalInWords(indicator, interval)})` : ""} for ${name}`,
  );
  if (names.length === 1) return [`${under}, the mean ${over} is ${means[0]}.`, ...apart];

  const absent = summary.methods.filter(
    (name) => ![...methods, ...ranking.setApart].some((method) => method.name === name),
  );
  const skipped = rows.filter(({ study }) => leftOut.includes(study)).map(problemInWords);
  const gaps = [
    ...(absent.length > 0 ? [`${listed(absent)}, with no figure there`] : []),
    ...(skipped.length > 0 ? [`${listed(skipped, "and", 4)}, where not every method has a figure`] : []),
  ];
  const ranks = listed(methods.map(({ name, meanRank }) => `${name} (${fixed(meanRank, 2)})`));
  const isReversed = methods.some((first, index) =>
    methods
      .slice(index + 1)
      .some(
        (second) =>
          first.meanRank < second.meanRank &&
          indicatorOf(indicator).better * gapIn(indicator, second.mean, first.mean) > 0,
      ),
  );
  const hasLead = pairs.some(({ ahead }) => ahead !== undefined);
  const isTied = isAllTied(ranking);
  return [
    isTied
      ? `${under}, ${listed(names)} have the same average place by ${over}, so there is no order.`
      : `${under}, the order by ${over} is ${ranks}; in brackets is the average place, where 1 is best.`,
    ...(gaps.length > 0 ? [`That leaves out ${gaps.join(", and ")}.`] : []),
    `The means${indicator === "volume" ? ", as shares of the box," : ""} are ${listed(means)}.${isReversed ? " They come in another order, since a mean counts the size of a win and a place does not." : ""}`,
    ...(hasLead || !isTied ? [onLeads(ranking, indicator)] : []),
    ...(hasLead || isTied ? [] : onSigns(rows, names, summary)),
    ...ranking.otherOrders.map(
      (other) =>
        `The order depends on the indicator: by ${inSentence(other.indicator)} it is ${listed(other.methods)}.`,
    ),
    ...apart,
  ];
}

function onSetApart({ setApart, methods }: Ranking, indicator: string): string[] {
  if (setApart.length === 0) return [];
  const counts = setApart.map(
    ({ name, finished, runs }) => `${name} (${grouped(finished)} of ${grouped(runs)} runs finished)`,
  );
  const best = methods.at(0)?.name ?? "";
  const gaps = setApart.flatMap(({ name, meanDifference, interval }) => {
    if (meanDifference === undefined) return [];
    const isBetter = meanDifference * indicatorOf(indicator).better > 0;
    const size = byHowMuch(indicator, { methods: [name, best], meanDifference, interval }, isBetter ? name : best);
    return `${name} did ${isBetter ? "better" : "worse"} than ${best} ${size}`;
  });
  return [
    `Set apart as incomplete, with no rank: ${listed(counts)}.`,
    ...(gaps.length > 0 ? [`On the finished runs alone, which may flatter it, ${listed(gaps, "and", 4)}.`] : []),
  ];
}

/** However the people were drawn, a sample of them can favour one objective on every problem. */
function onPeople({ rankings, rows, studyDefinitions }: SuiteFindings): string[] {
  if (!rankings.some(({ sharesPeople, pairs }) => sharesPeople && pairs.length > 0)) return [];
  const count = Math.max(...rows.map(({ instanceCount }) => instanceCount));
  const isDrawn = studyDefinitions.every(({ instances }) => instances.count !== undefined);
  const advice = isDrawn ? "; the setting instances.independent draws new people for each problem" : "";
  return [
    `The problems share their ${grouped(count)} simulated people, so this verdict holds for those people${advice}.`,
  ];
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
function onAgreement(all: Ranking[], indicator: string): string[] {
  const rankings = all.filter(({ methods }) => methods.length > 1);
  if (rankings.every(isAllTied)) return [];
  if (rankings.length === 1)
    return [
      `The methods are ranked only under ${personInWords(rankings[0])}; another decision maker may order them differently.`,
    ];
  const kinds = all[0].valueFunction === undefined ? "decision maker" : "decision maker and value function";
  const opinions = rankings.flatMap(({ methods, pairs }) => {
    const rankOf = new Map(methods.map(({ name, meanRank }) => [name, meanRank]));
    return pairs.map(({ methods: both, ahead }) => {
      const lead = rankOf.get(both[0]) === rankOf.get(both[1]) ? undefined : both[0];
      return { both: both.toSorted(), lead, ahead };
    });
  });
  const byPair = [...groupedBy(opinions, ({ both }) => JSON.stringify(both)).values()];
  const shared = byPair.filter((views) => views.length > 1);
  if (shared.length === 0) return ["No two decision makers rank the same methods, so their orders cannot be compared."];
  const disputed = shared.filter((views) => new Set(views.map(({ lead }) => lead)).size > 1);
  if (disputed.length === 0) {
    const isWhole = rankings.length === all.length && byPair.every(({ length }) => length === all.length);
    return [
      `By ${inSentence(indicator)}, the order is the same under every ${kinds}${isWhole ? "" : ", as far as they rank the same methods"}.`,
    ];
  }
  const named = (pairs: typeof shared): string => {
    const names = pairs.map(([{ both }]) => both.join(" against "));
    return listed(names, "and", 4);
  };
  const reversed = disputed.filter((views) => new Set(views.flatMap(({ ahead }) => ahead ?? [])).size > 1);
  const proof =
    reversed.length > 0 ? `The tests show the reversal for ${named(reversed)}.` : "The tests show no reversal.";
  return [
    `By ${inSentence(indicator)}, the order is not the same under every ${kinds}: it changes for ${named(disputed)}. ${proof}`,
  ];
}

function onListening(groups: RowGroup[], { listening }: SuiteFindings): string[] {
  if (!groups.some(({ model }) => model.isPlacebo))
    return [
      "Nothing here shows that a method listens to the person. To test that, add the decision maker random, a placebo that says random things.",
    ];
  if (listening.length === 0)
    return [
      "No method has finished an instance under both the placebo, which says random things, and another decision maker, so no gain from listening is known.",
    ];
  const size = ({ method, meanGain, interval }: Listening): string =>
    `${method} (${percentagePoints(meanGain)}${interval ? `, 95% interval ${percentagePoints(interval.low)} to ${percentagePoints(interval.high)}` : ""})`;
  const sentences = groups.flatMap((group) => {
    const { decisionMaker, model } = group;
    const gains = listening.filter((gain) => isSameModel(gain, group));
    if (gains.length === 0) return [];
    if (model.ignoresValue)
      return `${decisionMaker} does not follow its value function, so its gain over the placebo does not measure listening.`;
    const clause = (status: ReturnType<typeof gainStatus>, words: string): string[] => {
      const matching = gains.filter((gain) => gainStatus(gain) === status).sort((a, b) => b.meanGain - a.meanGain);
      return matching.length > 0 ? [`${words} ${listed(matching.map(size), "and", 100)}`] : [];
    };
    const clauses = [
      ...clause("gain", "a gain from listening is shown for"),
      ...clause("none", "no gain from listening is shown for"),
      ...clause("loss", "no gain from listening, but a loss, is shown for"),
      ...clause("untested", "there are too few runs (it takes at least 2 on a problem) to judge the gain of"),
    ];
    return `Under ${personInWords(group)}, in percentage points of ${inSentence(gains[0].indicator)} over the placebo, ${clauses.join("; ")}.`;
  });
  return [
    "A method listens if it does better than under the placebo, a decision maker that says random things.",
    ...sentences,
  ];
}
