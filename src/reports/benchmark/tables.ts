import type { BenchmarkFigures } from "../../analysis/benchmark/summary.js";
import type { RankedEntry, Score } from "../../api/benchmark-summary.js";
import type { BenchmarkInstance } from "../../api/benchmarks.js";
import { ABSENT, fixed, pValue } from "../../text/numbers.js";
import { counted, grouped } from "../../text/words.js";
import type { Table } from "../report.js";
import { scoreInterval } from "./verdict.js";

export function scoreTable({ entries, control, runCount }: BenchmarkFigures, featured: string[]): Table {
  const marked = ({ name, isReference }: RankedEntry): string => (name === control ? "†" : isReference ? "*" : "");
  const caption = [
    `Scores over ${counted(runCount, "run")}, from 0 to 100.`,
    entries.some(({ isReference }) => isReference) && "* marks a reference entry.",
    control && "† marks the best reference entry that never listens: an entry below it does no better than that.",
  ];
  const head = ["Rank", "Entry", "Answers", "Score", "95% interval"];
  return {
    caption: caption.filter(Boolean).join(" "),
    head,
    rows: entries.map((entry) => [
      String(entry.rank),
      `${entry.name} ${marked(entry)}`.trimEnd(),
      entry.answers,
      fixed(entry.score),
      scoreInterval(entry),
    ]),
    labels: 3,
    runs: entries.map(({ name }) => head.map((title) => (title === "Score" ? { method: name } : undefined))),
    bold: entries.map(({ name }) => head.map((title) => featured.includes(name) && ["Entry", "Score"].includes(title))),
  };
}

export function incompleteTable({ incompleteEntries, runCount }: BenchmarkFigures): Table {
  return {
    caption: "Entries with runs still to play, which have no rank. A run that has not ended counts as 0.",
    head: ["Entry", "Answers", "Runs ended", "Score so far"],
    rows: incompleteEntries.map(({ name, answers, finished, failed, score }) => [
      name,
      answers,
      `${grouped(finished + failed)} of ${grouped(runCount)}`,
      fixed(score),
    ]),
    labels: 2,
    runs: incompleteEntries.map(({ name }) => [undefined, undefined, undefined, { method: name }]),
  };
}

/** The titles of the parts that a run belongs to. */
export function partsOf({ objectiveCount, valueFunction, problem }: BenchmarkInstance): string[] {
  return [counted(objectiveCount, "objective"), valueFunction.kind, problem];
}

/** A column for each part of the benchmark. */
export function partsTable<Part extends Score & { iterations?: number }>(
  caption: string,
  entries: RankedEntry[],
  scoresOf: (entry: RankedEntry) => Part[],
  titleOf: (part: Part) => string,
): Table {
  const cell = ({ score, interval }: Score): string => {
    const reach = interval && Math.max(interval.high - score, score - interval.low);
    return `${fixed(score)} ± ${reach === undefined ? ABSENT : fixed(reach)}`;
  };
  return {
    caption: `${caption}, with their 95% intervals.`,
    head: ["Entry", ...entries.slice(0, 1).flatMap(scoresOf).map(titleOf)],
    rows: entries.map((entry) => [entry.name, ...scoresOf(entry).map(cell)]),
    labels: 1,
    runs: entries.map((entry) => [
      undefined,
      ...scoresOf(entry).map((part) => ({
        method: entry.name,
        ...(part.iterations ? { within: part.iterations } : { part: titleOf(part) }),
      })),
    ]),
  };
}

/** With many entries there are hundreds of pairs, and the JSON has them all. */
export function pairTable({ entries, comparisons }: BenchmarkFigures, featured: string[]): Table {
  const places = new Map(entries.map(({ name }, place) => [name, place]));
  const shown = comparisons.filter(
    ({ entries: [first, second] }) =>
      featured.includes(first) || featured.includes(second) || places.get(second) === (places.get(first) ?? 0) + 1,
  );
  const which = featured.length > 0 ? "the entries in bold in the first table, and neighbours" : "neighbours";
  return {
    caption: `Differences in score, run by run, for ${which}. Each interval holds for its own pair; p is adjusted by Holm's method across all ${counted(comparisons.length, "pair")}.`,
    head: ["Entry", "Against", "Lead", "95% interval", "p"],
    rows: shown.map(({ entries: names, meanDifference, interval, adjustedPValue }) => [
      ...names,
      fixed(meanDifference),
      scoreInterval({ score: meanDifference, interval }),
      pValue(adjustedPValue),
    ]),
    labels: 2,
  };
}
