import type { FigureName } from "../indicators/table.js";
import { indicatorOf } from "../indicators/table.js";
import { sum } from "../lists.js";

/** A table as plain text cells, which each format escapes in its own way. */
export interface Table {
  caption: string;
  head: string[];
  rows: string[][];
  /** How many columns, from the left, hold words and not figures. */
  labels: number;
  /** The first row that sums the others up. */
  totals?: number;
  /** By row and column: the cells to stress. */
  bold?: boolean[][];
  /** By row and column: the runs that a figure is taken over. */
  runs?: (RunSet | undefined)[][];
  /** Where the columns are methods: those that are ranked, best first. */
  ranking?: string[];
}

/** Some of one method's runs. */
export interface RunSet {
  method: string;
  /** In a suite. */
  study?: string;
  /** In a study. */
  figure?: FigureName;
  /** In a benchmark: the title of a part, and how many iterations count. */
  part?: string;
  within?: number;
}

export interface Section {
  heading: string;
  tables: Table[];
  /** Whether it is for looking things up in: a page folds it away, and a terminal leaves it out. */
  isReference?: boolean;
}

/** What a study or a suite shows, in the order in which it is read. All of it is plain text. */
export interface Report {
  title: string;
  /** By what each entry is called. */
  setup: Record<string, string>;
  /** What undermines the verdict. */
  cautions: string[];
  verdict: string[];
  tables: Table[];
  notes: string[];
  sections: Section[];
  /** In a benchmark: what each entry's method is. A terminal leaves it out. */
  entries?: { name: string; description: string }[];
  /** What computed it, as a sentence. */
  origin: string;
}

export function withRows(...tables: Table[]): Table[] {
  return tables.filter(({ rows }) => rows.length > 0);
}

/** In the order in which they are numbered. */
export function tablesIn({ tables, sections }: Report): Table[] {
  return [...tables, ...sections.flatMap((section) => section.tables)];
}

/** The sentences of a summary's `verdict`. */
export function verdictIn({ cautions, verdict }: Pick<Report, "cautions" | "verdict">): string[] {
  return [...cautions.map((caution) => `Caution: ${caution}`), ...verdict];
}

/** Control characters in users' text must not drive a terminal, break a line or reverse the text after them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, " ");
}

interface PageSize {
  figures: number;
  rows: number;
  /** In the unit of `widthOf`, which measures a cell. */
  width?: number;
  widthOf?(text: string): number;
}

/** A table in parts that each fit a page, with the labels repeated. */
export function inParts(table: Table, most: PageSize): Table[] {
  const { caption, head, rows, labels, bold } = table;
  const tops = Array.from({ length: Math.max(1, Math.ceil(rows.length / most.rows)) }, (_, part) => part * most.rows);
  return columnGroups(table, most).flatMap((group, part) => {
    const columns = <Cell>(row: Cell[]): Cell[] => [...row.slice(0, labels), ...group.map((column) => row[column])];
    return tops.map((top) => ({
      caption: part + top === 0 ? caption : "Continued.",
      head: columns(head),
      rows: rows.slice(top, top + most.rows).map(columns),
      labels,
      totals: table.totals === undefined ? undefined : table.totals - top,
      bold: bold?.slice(top, top + most.rows).map(columns),
    }));
  });
}

/** The columns of figures, in groups that fit beside the labels. */
export function columnGroups(
  { head, rows, labels }: Pick<Table, "head" | "rows" | "labels">,
  { figures, width = Infinity, widthOf = () => 0 }: PageSize,
): number[][] {
  const widths = head.map((text, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column])), widthOf(text)),
  );
  const room = width - sum(widths.slice(0, labels));
  const groups: number[][] = [[]];
  for (let column = labels; column < head.length; column++) {
    const group = groups[groups.length - 1];
    const fits = group.length < figures && sum([...group, column].map((member) => widths[member])) <= room;
    if (fits || group.length === 0) group.push(column);
    else groups.push([column]);
  }
  return groups;
}

/** An indicator's label inside a sentence. */
export function inSentence(indicator: string): string {
  return indicatorOf(indicator).label.replace(/^[A-Z](?=[a-z])/, (capital) => capital.toLowerCase());
}
