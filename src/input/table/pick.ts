import { listed, quoted } from "../../text/words.js";
import { badTable } from "./cells.js";
import type { Layout } from "./layout.js";
import { normalisedName } from "./names.js";

/** What it takes to find a table's columns. */
export type Headed = Pick<Layout, "header" | "columns">;

/** Finds the column with a name. Letter case and punctuation count only where they have to. */
export function columnFinder({ header = [] }: Headed): (name: string) => number | undefined {
  const spellings = [
    (name: string): string => name,
    (name: string): string => name.normalize().toLowerCase(),
    normalisedName,
  ];
  const indexes = spellings.map((spelt) => {
    const index = new Map<string, number>();
    header.forEach((cell, column) => {
      if (cell !== "") index.set(spelt(cell), index.has(spelt(cell)) ? -1 : column);
    });
    return index;
  });
  return (name) => {
    const column = indexes
      .map((index, at) => index.get(spellings[at](name.trim())))
      .find((found) => found !== undefined);
    if (column === -1) throw badTable(`The header has ${quoted(name)} more than once. Pick columns by their numbers.`);
    return column;
  };
}

export function headerWords({ header }: Headed): string {
  return header
    ? `The header has ${listed(header.filter(Boolean).map(quoted), "and", 32)}.`
    : "The table has no header.";
}

/** Columns in words: by their names, or by their numbers. */
export function columnWords({ header }: Headed, columns: readonly number[]): string {
  if (header)
    return listed(columns.map((column) => (header[column] ? quoted(header[column]) : `column ${column + 1}`)));
  if (columns.length > 2 && columns.every((column, index) => column === columns[0] + index))
    return `columns ${columns[0] + 1} to ${columns[0] + columns.length}`;
  return `column${columns.length === 1 ? "" : "s"} ${listed(columns.map((column) => column + 1))}`;
}

/** The columns that an option names. */
export function pickColumns(layout: Headed, option: string): number[] {
  const find = columnFinder(layout);
  const picked = new Set<number>();
  for (const choice of option.split(",")) {
    for (const column of chosen(layout, choice, find)) {
      if (picked.has(column)) throw badTable(`${quoted(option)} picks a column twice.`);
      picked.add(column);
    }
  }
  return [...picked];
}

function chosen(layout: Headed, choice: string, find: (name: string) => number | undefined): number[] {
  const range = /^(\d+)(?:-(\d+))?$/.exec(choice.trim());
  if (range) {
    const width = (layout.columns.at(-1) ?? -1) + 1;
    const [from, to] = [Number(range[1]), Number(range[2] ?? range[1])];
    if (from < 1 || to > width || from > to)
      throw badTable(`There is no column ${choice}: they run from 1 to ${width}.`);
    return Array.from({ length: to - from + 1 }, (_, index) => from - 1 + index);
  }
  const column = find(choice);
  if (column !== undefined) return [column];
  const prefix = choice.trim().slice(0, -1);
  const found = choice.trim().endsWith("*")
    ? layout.columns.filter((at) => layout.header?.[at].startsWith(prefix))
    : [];
  if (found.length === 0) throw badTable(`There is no column ${quoted(choice)}. ${headerWords(layout)}`);
  return found;
}
