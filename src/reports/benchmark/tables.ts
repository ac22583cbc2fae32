import { leadsByPeople } from "../../analysis/benchmark/comparisons.js";
import { type Dimension, scoresBy } from "../../analysis/benchmark/parts.js";
import { type BenchmarkFigures, byProgress, ranking } from "../../analysis/benchmark/summary.js";
import type { EntryComparison, Headroom, RankedEntry, Score } from "../../api/benchmark-summary.js";
import { ABSENT, fixed, pValue } from "../../text/numbers.js";
import { counted, grouped, listed } from "../../text/words.js";
import type { RunSet, Table } from "../report.js";
import { leadTitles, partTitle } from "./parts.js";
import { scoreInterval } from "./verdict.js";

export function scoreTable(figures: BenchmarkFigures, featured: string[]): Table {
  const { control, runCount } = figures;
  const entries = ranking(figures);
  const marked = ({ name, isReference, isBaseline }: RankedEntry): string =>
    name === control ? "†" : isReference || isBaseline ? "*" : "";
  const kinds = [
    ...(entries.some(({ isReference }) => isReference) ? ["a reference entry"] : []),
    ...(entries.some(({ isBaseline }) => isBaseline) ? ["a built-in baseline"] : []),
  ];
  const caption = [
    `Scores over ${counted(runCount, "run")}, from 0 to 100.`,
    kinds.length > 0 && `* marks ${listed(kinds, "or")}.`,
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

export function incompleteTable(figures: BenchmarkFigures): Table {
  const entries = byProgress(figures);
  return {
    caption:
      "Entries with runs still to play, by progress and then by score. They have no rank, and a run that has not ended counts as 0.",
    head: ["Entry", "Answers", "Runs ended", "Score so far"],
    rows: entries.map(({ name, answers, finished, failed, score }) => [
      name,
      answers,
      `${grouped(finished + failed)} of ${grouped(figures.runCount)}`,
      fixed(score),
    ]),
    labels: 2,
    runs: entries.map(({ name }) => [undefined, undefined, undefined, { method: name }]),
  };
}

type Column = Score & { title: string; runs: Omit<RunSet, "method"> };

/** A row of scores for each entry. */
function scoresTable(caption: string, entries: RankedEntry[], columnsOf: (entry: RankedEntry) => Column[]): Table {
  const cell = ({ score, interval }: Score): string => {
    const reach = interval && Math.max(interval.high - score, score - interval.low);
    return `${fixed(score)} ± ${reach === undefined ? ABSENT : fixed(reach)}`;
  };
  const columns = entries.map(columnsOf);
  return {
    caption: `${caption}, with their 95% intervals.`,
    head: ["Entry", ...(columns[0] ?? []).map(({ title }) => title)],
    rows: entries.map(({ name }, row) => [name, ...columns[row].map(cell)]),
    labels: 1,
    runs: entries.map(({ name }, row) => [undefined, ...columns[row].map(({ runs }) => ({ method: name, ...runs }))]),
  };
}

/** A column for each part of the benchmark in one dimension. */
export function partsTable(caption: string, entries: RankedEntry[], dimension: Dimension): Table {
  return scoresTable(caption, entries, (entry) =>
    scoresBy(entry, dimension).map((part) => {
      const title = partTitle(dimension, part.key);
      return { ...part, title, runs: { part: title } };
    }),
  );
}

export function earlyTable(entries: RankedEntry[]): Table {
  return scoresTable("Scores of the first iterations alone", entries, ({ withinIterations }) =>
    withinIterations.map((part) => ({
      ...part,
      title: `Within ${part.iterations}`,
      runs: { within: part.iterations },
    })),
  );
}

/** With many entries there are hundreds of pairs, and the JSON has them all. */
function tabledPairs(figures: BenchmarkFigures, featured: string[]): { pairs: EntryComparison[]; which: string } {
  const positions = new Map(ranking(figures).map(({ name }, position) => [name, position]));
  const pairs = figures.comparisons.filter(
    ({ entries: [first, second] }) =>
      featured.includes(first) ||
      featured.includes(second) ||
      positions.get(second) === (positions.get(first) ?? 0) + 1,
  );
  const which = featured.length > 0 ? "the entries in bold in the first table, and neighbours" : "neighbours";
  return { pairs, which };
}

export function pairTable(figures: BenchmarkFigures, featured: string[]): Table {
  const { pairs, which } = tabledPairs(figures, featured);
  return {
    caption: `Differences in score, run by run, for ${which}. Each interval holds for its own pair; p is adjusted by Holm's method across all ${counted(figures.comparisons.length, "pair")}.`,
    head: ["Entry", "Against", "Lead", "95% interval", "p"],
    rows: pairs.map(({ entries: names, meanDifference, interval, adjustedPValue }) => [
      ...names,
      fixed(meanDifference),
      scoreInterval({ score: meanDifference, interval }),
      pValue(adjustedPValue),
    ]),
    labels: 2,
  };
}

/** Each pair's leads by model and by noise. The table has no rows where all the people are alike. */
export function leadTable(figures: BenchmarkFigures, featured: string[]): Table {
  const { pairs, which } = tabledPairs(figures, featured);
  const tested = pairs.filter((pair) => leadsByPeople(pair).length > 0);
  return {
    caption: `Leads in score with each kind of person, for ${which}. Each is shown, reversed or undecided by Student's paired test at 0.05, with Holm's adjustment across a pair's models, and across its levels of noise.`,
    head: ["Entry", "Against", ...tested.slice(0, 1).flatMap(leadTitles)],
    rows: tested.map((pair) => [
      ...pair.entries,
      ...leadsByPeople(pair).map(({ meanDifference, outcome }) => `${fixed(meanDifference)} (${outcome})`),
    ]),
    labels: 2,
  };
}

interface HeadroomRow {
  label: string;
  score: number;
  headroom?: Headroom;
  runs: RunSet;
}

function headroomTable(caption: string, heading: string, all: HeadroomRow[]): Table {
  const rows = all.filter(({ headroom }) => headroom);
  return {
    caption,
    head: [heading, "Score", "If converged", "If the best evaluated were shown"],
    rows: rows.map(({ label, score, headroom }) => [
      label,
      ...[score, headroom?.ifConverged, headroom?.ifBestEvaluatedShown].map((figure) => fixed(figure)),
    ]),
    labels: 1,
    runs: rows.map(({ runs }) => [undefined, runs]),
  };
}

/** One table of all entries, and one of the problems for each of the `detailed`. */
export function headroomTables(entries: RankedEntry[], detailed: string[]): Table[] {
  const overall = headroomTable(
    "What each score would be with the shown solutions moved onto the front, and with the person's best of all the feasible points evaluated so far shown. The second is an upper bound, since no method can know which point that is. Both keep the person's answers as they were.",
    "Entry",
    entries.map((entry) => ({ ...entry, label: entry.name, runs: { method: entry.name } })),
  );
  const byProblem = ({ name, byProblem }: RankedEntry): Table =>
    headroomTable(
      `The headroom of ${name} on each problem, with the person's answers as they were.`,
      "Problem",
      byProblem.map((part) => ({ ...part, label: part.problem, runs: { method: name, part: part.problem } })),
    );
  return [overall, ...entries.filter(({ name }) => detailed.includes(name)).map(byProblem)];
}
