import { leadsByPeople } from "../../analysis/benchmark/comparisons.js";
import { type BenchmarkFigures, ranking } from "../../analysis/benchmark/summary.js";
import type { EntryComparison, Lead, Outcome } from "../../api/benchmark-summary.js";
import { holm } from "../../statistics/holm.js";
import { floorOnP, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { counted, listed } from "../../text/words.js";

const OUTCOMES: Outcome[] = ["shown", "reversed", "undecided"];
/** For one entry: the most pairs that get a sentence of their own. */
const MOST_DESCRIBED = 4;

/**
 * Makes the function that says how an entry's leads depend on the person. It describes the pairs with the entry's two
 * neighbours, and any lead that is reversed. Nothing is said twice in one verdict.
 */
export function peopleVerdict(figures: BenchmarkFigures): (name: string) => string[] {
  const comparisons = figures.comparisons.filter((pair) => leadsByPeople(pair).length > 0);
  const order = ranking(figures).map(({ name }) => name);
  const areNeighbours = ({ entries }: EntryComparison): boolean => order[order.indexOf(entries[0]) + 1] === entries[1];
  const said = new Set<EntryComparison>();
  const shortages = comparisons.slice(0, 1).flatMap(shortagesIn);
  return (name) => {
    const pairs = comparisons.filter((pair) => pair.entries.includes(name) && !said.has(pair));
    const held = pairs.filter((pair) => pair.ahead === name && holds(pair));
    const open = pairs.filter((pair) => !held.includes(pair));
    // Where the runs are too few, "undecided" says nothing that the sentence on that does not.
    const isTelling = (pair: EntryComparison): boolean => shortagesIn(pair).length === 0 || !isUndecided(pair);
    const reversed = open.filter((pair) => pair.ahead === name && hasOutcome(pair, "reversed"));
    const described = [...new Set([...open.filter(areNeighbours), ...reversed])]
      .filter(isTelling)
      .slice(0, MOST_DESCRIBED);
    const rest = open.filter((pair) => pair.ahead === name && isTelling(pair) && !described.includes(pair));
    for (const pair of [...held, ...described]) said.add(pair);
    const over = (some: EntryComparison[]): string =>
      `The lead of ${name} over ${listed(
        some.map(({ entries }) => entries[1]),
        "and",
        6,
      )}`;
    return [
      ...described.map(describe),
      ...(held.length > 0 ? [`${over(held)} holds ${everywhere(held[0])}.`] : []),
      ...(rest.length > 0 ? [`${over(rest)} is shown overall, but not with every kind of person.`] : []),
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

function describe(pair: EntryComparison): string {
  const [first, second] = pair.entries;
  const lead = `The lead of ${first} over ${second}`;
  if (holds(pair)) return `${lead} holds ${everywhere(pair)}.`;
  if (pair.ahead === undefined && isUndecided(pair))
    return `Between ${first} and ${second}, the lead is undecided ${everywhere(pair)}.`;
  const clauses = dimensionsOf(pair).map(({ leads, isHeld, words }) => {
    if (isHeld) return `holds ${words.all}`;
    const groups = OUTCOMES.flatMap((outcome) => {
      const keys = leads.filter((other) => other.outcome === outcome).map(({ key }) => key);
      if (keys.length === leads.length) return `${outcome} ${words.all}`;
      return keys.length > 0 ? `${outcome} ${words.each} ${listed(keys)}` : [];
    });
    return `is ${groups.join("; ")}`;
  });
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
