import type { BenchmarkFigures } from "../../analysis/benchmark/summary.js";
import type { IncompleteEntry, RankedEntry, Score } from "../../api/benchmark-summary.js";
import { fixed } from "../../text/numbers.js";
import { counted, grouped, listed } from "../../text/words.js";

export function scoreInterval({ interval }: Score): string {
  return `${fixed(interval?.low)} to ${fixed(interval?.high)}`;
}

/** A sentence on each of the `featured` entries; where there are none, on the best. */
export function benchmarkVerdict(figures: BenchmarkFigures, featured: string[]): string[] {
  const { entries, incompleteEntries } = figures;
  const sentences = [
    ...entries.filter(({ name }) => featured.includes(name)).flatMap((entry) => standing(entry, figures)),
    ...incompleteEntries.filter(({ name }) => featured.includes(name)).map((entry) => progress(entry, figures)),
  ];
  if (sentences.length > 0) return sentences;
  if (entries.length === 0) return ["No method has entered yet."];
  return [`Only the reference entries are here. The best is ${entries[0].name}, with ${fixed(entries[0].score)}.`];
}

function progress({ name, finished, failed }: IncompleteEntry, { runCount }: BenchmarkFigures): string {
  return `${name} has ended ${grouped(finished + failed)} of its ${counted(runCount, "run")}, so it has no rank yet.`;
}

function standing(entry: RankedEntry, figures: BenchmarkFigures): string[] {
  const { name, rank, score } = entry;
  const scores = `${name} scores ${fixed(score)} (95% interval ${scoreInterval(entry)})`;
  if (figures.entries.length === 1) return [`${scores}.`];
  const own = figures.comparisons
    .filter(({ entries }) => entries.includes(name))
    .map((pair) => ({ ...pair, other: pair.entries[pair.entries[0] === name ? 1 : 0] }))
    .sort((a, b) => a.meanDifference - b.meanDifference);
  const above = own.find(({ ahead, other }) => ahead === other);
  const below = own.find(({ ahead }) => ahead === name);
  const level = own.filter(({ ahead }) => ahead === undefined).map(({ other }) => other);
  const relations = [
    above && `${fixed(above.meanDifference)} points behind ${above.other}`,
    below && `${fixed(below.meanDifference)} points ahead of ${below.other}`,
    level.length > 0 && `not shown to differ from ${listed(level, "or", 3)}`,
  ].filter((relation) => typeof relation === "string");
  const sentence = `${scores} and ranks ${rank} of ${figures.entries.length}: it is ${listed(relations)}.`;

  const control = own.find(({ other }) => other === figures.control);
  if (!control || control.ahead === name) return [sentence];
  const claim = control.entries[0] === name ? "is not shown to do" : "does no";
  return [`${sentence} It ${claim} better than ${figures.control}, a method that never listens.`];
}
