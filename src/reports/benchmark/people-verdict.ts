import { leadsByPeople } from "../../analysis/benchmark/comparisons.js";
import { type BenchmarkFigures, ranking } from "../../analysis/benchmark/summary.js";
import type { EntryComparison, Lead, Outcome } from "../../api/benchmark-summary.js";
import { holm } from "../../statistics/holm.js";
import { floorOnP, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { counted, listed } from "../../text/words.js";

const OUTCOMES: Outcome[] = ["shown", "reversed", "undecided"];
/** For one entry: the most rivals that a sentence names. */
const MOST_NAMED = 6;

/**
 * Makes the function that says how an entry's leads depend on the person. Its pairs with the best entry and with its two
 * neighbours get a sentence each, and its other leads are listed. Nothing is said twice in one verdict.
 */
export function peopleVerdict(figures: BenchmarkFigures): (name: string) => string[] {
  const comparisons = figures.comparisons.filter((pair) => leadsByPeople(pair).length > 0);
  const order = ranking(figures).map(({ name }) => name);
  const said = new Set<EntryComparison>();
  const shortages = comparisons.slice(0, 1).flatMap(shortagesIn);
  const hasEnoughRuns = shortages.length === 0;
  return (name) => {
    // Where the runs are too few, "undecided" says nothing that the sentence on that does not.
    const pairs = comparisons.filter(
      (pair) => pair.entries.includes(name) && !said.has(pair) && (hasEnoughRuns || !isUndecided(pair)),
    );
    const isNear = ({ entries: [first, second] }: EntryComparison): boolean =>
      order[order.indexOf(first) + 1] === second || (first === order[0] && second === name);
    const held = pairs.filter((pair) => pair.ahead === name && holds(pair));
    const level = pairs.filter((pair) => isNear(pair) && pair.ahead === undefined && isUndecided(pair));
    const described = pairs.filter((pair) => isNear(pair) && !held.includes(pair) && !level.includes(pair));
    const partial = pairs
      .filter((pair) => pair.ahead === name && !holds(pair) && !isNear(pair))
      .sort((a, b) => +hasOutcome(b, "reversed") - +hasOutcome(a, "reversed"));
    for (const pair of [...held, ...level, ...described, ...partial]) said.add(pair);
    const rivals = (some: EntryComparison[], conjunction: string): string => {
      const names = some.map(({ entries }) => entries[entries[0] === name ? 1 : 0]);
      return listed(names, conjunction, MOST_NAMED);
    };
    const exceptions = listed(partial.map(withExceptions), "and", MOST_NAMED);
    return [
      ...described.map(describe),
      ...level
        .slice(0, 1)
        .map((pair) => `Between ${name} and ${rivals(level, "or")}, the lead is undecided ${everywhere(pair)}.`),
      ...held.slice(0, 1).map((pair) => `The lead of ${name} over ${rivals(held, "and")} holds ${everywhere(pair)}.`),
      ...(partial.length > 0 ? [`With exceptions, ${name} is ahead of ${exceptions}.`] : []),
      ...shortages.splice(0),
    ];
  };
}

function holds({ holdsWithEveryModel = true, holdsAtEveryNoise = true }: EntryComparison): boolean {
  return holdsWithEveryModel && holdsAtEveryNoise;
}

function hasOutcome(pair: EntryComparison, wanted: Outcome): boolean {
  return leadsByPeople(pair).some(({ outcome }) => outcome === wanted);
}

function isUndecided(pair: EntryComparison): boolean {
  return !hasOutcome(pair, "shown") && !hasOutcome(pair, "reversed");
}

/** A pair's leads in each dimension that has several parts, with the words for it. */
function dimensionsOf({ byModel, holdsWithEveryModel, byNoise, holdsAtEveryNoise }: EntryComparison) {
  const dimensions = [
    byModel && {
      leads: byModel.map((lead): Lead & { key: string } => ({ ...lead, key: lead.model })),
      isHeld: holdsWithEveryModel,
      words: { each: "with", all: "with every model", noun: "model" },
    },
    byNoise && {
      leads: byNoise.map((lead): Lead & { key: string } => ({ ...lead, key: String(lead.noise) })),
      isHeld: holdsAtEveryNoise,
      words: {
        each: "at noise",
        all: byNoise.length === 2 ? "at both levels of noise" : "at every level of noise",
        noun: "level of noise",
      },
    },
  ];
  return dimensions.filter((dimension) => dimension !== undefined);
}

function everywhere(pair: EntryComparison): string {
  return listed(dimensionsOf(pair).map(({ words }) => words.all));
}

/** Such as "undecided with trade-off and satisficing", for each of these outcomes that occurs. */
function outcomesIn({ leads, words }: ReturnType<typeof dimensionsOf>[number], outcomes: Outcome[]): string[] {
  return outcomes.flatMap((outcome) => {
    const keys = leads.filter((lead) => lead.outcome === outcome).map(({ key }) => key);
    if (keys.length === leads.length) return `${outcome} ${words.all}`;
    return keys.length > 0 ? `${outcome} ${words.each} ${listed(keys)}` : [];
  });
}

/** The rival of a pair, with the people for whom the lead over it is not shown. */
function withExceptions(pair: EntryComparison): string {
  const exceptions = dimensionsOf(pair).flatMap((dimension) => outcomesIn(dimension, ["reversed", "undecided"]));
  return `${pair.entries[1]} (${exceptions.join("; ")})`;
}

function describe(pair: EntryComparison): string {
  const [first, second] = pair.entries;
  const lead = `The lead of ${first} over ${second}`;
  if (holds(pair)) return `${lead} holds ${everywhere(pair)}.`;
  const clauses = dimensionsOf(pair).map((dimension) =>
    dimension.isHeld ? `holds ${dimension.words.all}` : `is ${outcomesIn(dimension, OUTCOMES).join("; ")}`,
  );
  return `${lead}${pair.ahead === undefined ? ", which is undecided overall," : ""} ${clauses.join(". It ")}.`;
}

/** Where no outcome of the runs could show a lead in every part. That is so for all pairs, or for none. */
function shortagesIn(pair: EntryComparison): string[] {
  return dimensionsOf(pair).flatMap(({ leads, words }) => {
    const counts = leads.map(({ runCount }) => runCount);
    if (Math.max(...holm(counts.map(floorOnP))) < SIGNIFICANCE) return [];
    const fewest = counted(Math.min(...counts), "run");
    return `The runs are too few to show a lead ${words.all}: one ${words.noun} has only ${fewest}, and ${pairsNeeded(leads.length)} for each would do.`;
  });
}
