import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { Subject } from "../api/archive.js";
import { namesOf } from "../api/settings.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { studiesIn } from "../exports/subject.js";
import type { Attributes } from "../input/attributes.js";
import { asText, type CsvCell, csvLines } from "../reports/csv.js";
import { rowAt } from "../run/rows.js";
import type { Field } from "../store/packed-details.js";
import type { Tables } from "../store/store.js";
import type { StoredRun } from "../store/studies.js";
import type { FileExport } from "./export.js";
import { inChunks } from "./lines.js";

const DETAILS = ["variables", "attributes"] as const;
type Detail = (typeof DETAILS)[number];

/** With more, each row's variables or attributes go into one cell as JSON. The table then still fits a spreadsheet. */
const MOST_COLUMNS = { variables: 10_000, attributes: 1000 };
/** The same for each entry by itself where tokens play, since every column widens the rows of all entrants. */
const MOST_OF_AN_ENTRANT = { variables: 100, attributes: 20 };

export interface BenchmarkSubject {
  kind: "benchmark";
  name: string;
}

/** A study or an entry: its name, its runs, and the names of its problems' objectives. */
interface RunSet {
  name: string;
  runs: StoredRun[];
  objectives: string[][];
}

/** A benchmark shows only the runs that have ended. */
function runSetsOf(tables: Tables, subject: Subject | BenchmarkSubject): RunSet[] {
  const { studies, entries } = tables;
  if (subject.kind !== "benchmark")
    return studiesIn(tables, subject).map(({ key, name, shared }) => ({
      name,
      runs: studies.runs(key),
      objectives: [namesOf(shared)],
    }));
  const objectives = findBenchmark(tables, subject.name).problems.map(namesOf);
  return entries.of(subject.name).map(({ key, name }) => ({
    name,
    runs: studies.runs(key).filter(({ status }) => status !== "active"),
    objectives,
  }));
}

/** One row that was sent. */
interface Sent {
  study: RunSet;
  run: StoredRun;
  iteration: number;
  index: number;
  objectives: number[];
  variables?: number[];
  attributes?: Attributes;
}

/** Some columns, and a row's cells in them. */
interface Columns {
  head: string[];
  cellsOf(sent: Sent): CsvCell[];
}

/** Writes every row that was sent, as CSV. The rows are read twice, since the head depends on them all. */
export function writeSolutions(
  { target, ...subject }: FileExport<Subject | BenchmarkSubject>,
  tables: Tables,
): Promise<void> {
  const studies = runSetsOf(tables, subject);
  const ofStudy: Columns[] =
    subject.kind === "suite" ? [{ head: ["study"], cellsOf: ({ study }) => [asText(study.name)] }] : [];
  const hasEntrants = subject.kind === "benchmark" && tables.benchmarks.takesTokens(subject.name);
  const shapes = hasEntrants
    ? studies.map((entry) => shapeOf(tables, [entry], MOST_OF_AN_ENTRANT))
    : [shapeOf(tables, studies, MOST_COLUMNS)];
  const [first, last] = [[...ofStudy, OF_RUN], detailColumns(shapes)];
  const columns = [...first, objectiveColumns(studies, [...first, ...last]), ...last];
  function* lines(): Iterable<string> {
    yield csvLines([columns.flatMap(({ head }) => head).map(asText)]);
    let [rows, cells]: [CsvCell[][], number] = [[], 0];
    for (const sent of everySent(tables, studies)) {
      const row = ([] as CsvCell[]).concat(...columns.map(({ cellsOf }) => cellsOf(sent)));
      rows.push(row);
      cells += row.reduce<number>((sum, cell) => sum + (typeof cell === "string" ? cell.length / 20 : 0), row.length);
      if (cells < 10_000) continue;
      yield csvLines(rows);
      [rows, cells] = [[], 0];
    }
    yield csvLines(rows);
  }
  return pipeline(inChunks(lines()), createWriteStream(target));
}

const OF_RUN: Columns = {
  head: ["method", "instance", "iteration", "index", "runStatus"],
  cellsOf: ({ run, iteration, index }) => [asText(run.method), run.instance, iteration, index, run.status],
};

function* everySent({ iterations, details }: Tables, studies: RunSet[]): Iterable<Sent> {
  for (const study of studies) {
    for (const run of study.runs) {
      for (let iteration = 1; ; iteration++) {
        const { solutions, preference } = iterations.bare(run.key, iteration) ?? {};
        if (!solutions || !preference) break;
        const k = preference.aspiration.length;
        const reader = <Value>(field: Field): ((index: number) => Value | undefined) | undefined =>
          details.size(run.key, iteration, field, 0) > 0
            ? (index) => details.value(run.key, iteration, field, index)
            : undefined;
        const [variables, attributes] = [reader<number[]>("variables"), reader<Attributes>("attributes")];
        for (let index = 0; index < solutions.length / k; index++) {
          const objectives = rowAt(solutions, k, index);
          yield {
            study,
            run,
            iteration,
            index,
            objectives,
            variables: variables?.(index),
            attributes: attributes?.(index),
          };
        }
      }
    }
  }
}

/** The columns have the objectives' names, unless the studies disagree or the names would not tell the columns apart. */
function objectiveColumns(studies: RunSet[], others: Columns[]): Columns {
  const lists = studies.flatMap(({ objectives }) => objectives);
  const names = lists.reduce((longest, list) => (list.length > longest.length ? list : longest), []);
  const taken = others.flatMap(({ head }) => head);
  const areUsable =
    lists.every((list) => list.every((name, axis) => name === names[axis])) && areDistinct([...taken, ...names]);
  return {
    head: areUsable ? names : numbered("objective", names.length),
    cellsOf: ({ objectives }) => names.map((_, axis) => objectives[axis]),
  };
}

/** The columns that the details of some studies or entries take. Those that would take too many are `inJson`. */
interface Shape {
  studies: RunSet[];
  width: number;
  keys: string[];
  inJson: Record<Detail, boolean>;
}

function shapeOf(tables: Tables, studies: RunSet[], most: Record<Detail, number>): Shape {
  let width = 0;
  const known = new Set<string>();
  for (const { variables = [], attributes = {} } of everySent(tables, studies)) {
    width = Math.max(width, variables.length);
    if (known.size <= most.attributes) for (const key of Object.keys(attributes)) known.add(key);
  }
  const keys = [...known];
  const inJson = {
    variables: width > most.variables,
    attributes: keys.length > most.attributes || !areDistinct(keys.map(attributeHead)),
  };
  return { studies, width: inJson.variables ? 0 : width, keys: inJson.attributes ? [] : keys, inJson };
}

function detailColumns(shapes: Shape[]): Columns[] {
  const variables = numbered("variable", Math.max(0, ...shapes.map(({ width }) => width)));
  // Keys of different entries share a column if they would have the same head.
  const attributes = [...new Set(shapes.flatMap(({ keys }) => keys.map(attributeHead)))];
  const spread: Record<Detail, Columns> = {
    variables: { head: variables, cellsOf: (sent) => variables.map((_, index) => sent.variables?.[index]) },
    attributes: {
      head: attributes,
      cellsOf(sent) {
        const byHead = new Map(
          Object.entries(sent.attributes ?? {}).map(([key, value]) => [attributeHead(key), value]),
        );
        return attributes.map((head) => cellOf(byHead.get(head)));
      },
    },
  };
  return DETAILS.flatMap((detail): Columns[] => {
    const inJson = new Set(shapes.flatMap((shape) => (shape.inJson[detail] ? shape.studies : [])));
    if (inJson.size === 0) return [spread[detail]];
    const { head, cellsOf } = spread[detail];
    return [
      { head, cellsOf: (sent) => cellsOf(inJson.has(sent.study) ? { ...sent, [detail]: undefined } : sent) },
      { head: [detail], cellsOf: (sent) => [inJson.has(sent.study) ? cellOf(sent[detail]) : undefined] },
    ];
  });
}

function attributeHead(key: string): string {
  return asText(`attributes.${key}`);
}

function cellOf(value: unknown): CsvCell {
  if (value === undefined || value === null) return undefined;
  return typeof value === "number" ? value : asText(typeof value === "string" ? value : JSON.stringify(value));
}

function numbered(noun: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${noun}${index + 1}`);
}

function areDistinct(names: string[]): boolean {
  return new Set(names.map(asText)).size === names.length;
}
