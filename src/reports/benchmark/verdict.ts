import type { Focus } from "../../analysis/benchmark/focus.js";
import { type BenchmarkFigures, ranking } from "../../analysis/benchmark/summary.js";
import type { IncompleteEntry, RankedEntry, Score } from "../../api/benchmark-summary.js";
import { fixed } from "../../text/numbers.js";
import { counted, grouped, listed } from "../../text/words.js";
import { peopleVerdict } from "./people-verdict.js";

export function scoreInterval({ interval }: Score): string {
  return `${fixed(interval?.low)} to ${fixed(interval?.high)}`;
}

/** A sentence on each featured entry; where there are none, on the best. `more` gives sentences to follow an entry's. */
export function benchmarkVerdict(
  figures: BenchmarkFigures,
  { featured, detailed, unmentioned }: Focus,
  more: (name: string) => string[] = () => [],
): string[] {
  const [best] = ranking(figures);
  const acrossPeople = peopleVerdict(figures);
  if (featured.length === 0) {
    if (!best) return [figures.entries.length > 0 ? "No entrant took part." : "No method has entered yet."];
    const sentence = `Only the reference entries are here. The best is ${best.name}, with ${fixed(best.score)}.`;
    return [sentence, ...acrossPeople(best.name)];
  }
  const sentences = featured.flatMap((name) => {
    const entry = figures.entries.find((other) => other.name === name);
    if (!entry)
      return figures.incompleteEntries.flatMap((other) => (other.name === name ? progress(other, figures) : []));
    if (entry.isAbsent) return `${name} did not take part, so it is compared with no other entry.`;
    return [standing(entry, figures), ...more(name), ...(detailed.includes(name) ? acrossPeople(name) : [])];
  });
  if (unmentioned === 0) return sentences;
  return [
    ...sentences,
    `The tables have ${counted(unmentioned, "more entry")}. Name one as the entry for its verdict.`,
  ];
}

function progress({ name, finished, failed }: IncompleteEntry, { runCount }: BenchmarkFigures): string {
  return `${name} has ended ${grouped(finished + failed)} of its ${counted(runCount, "run")}, so it has no rank yet.`;
}

function standing(entry: RankedEntry, figures: BenchmarkFigures): string {
  const { name, rank, score } = entry;
  const scores = `${name} scores ${fixed(score)} (95% interval ${scoreInterval(entry)})`;
  const count = ranking(figures).length;
  if (count === 1) return `${scores}.`;
  const pairs = figures.comparisons
    .filter(({ entries }) => entries.includes(name))
    .map((pair) => ({ ...pair, other: pair.entries[pair.entries[0] === name ? 1 : 0] }))
    .sort((a, b) => a.meanDifference - b.meanDifference);
  const above = pairs.find(({ ahead, other }) => ahead === other);
  const below = pairs.find(({ ahead }) => ahead === name);
  const level = pairs.filter(({ ahead }) => ahead === undefined).map(({ other }) => other);
  const relations = [
    above && `${fixed(above.meanDifference)} points behind ${above.other}`,
    below && `${fixed(below.meanDifference)} points ahead of ${below.other}`,
    level.length > 0 && `not shown to differ from ${listed(level, "or", 3)}`,
  ].filter((relation) => typeof relation === "string");
  const sentence = `${scores} and ranks ${rank} of ${count}: it is ${listed(relations)}.`;

  const control = pairs.find(({ other }) => other === figures.control);
  if (!control || control.ahead === name) return sentence;
  const claim = control.ahead === undefined ? "is not shown to do" : "does no";
  return `${sentence} It ${claim} better than ${figures.control}, a method that never listens.`;
}
