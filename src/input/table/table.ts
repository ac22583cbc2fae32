import type { Sense } from "../../adm/space.js";
import { LIMITS } from "../../api/limits.js";
import { overLimit } from "../../api/refusal.js";
import type { Notice } from "../../api/sessions.js";
import type { Objective } from "../../api/settings.js";
import { counted, grouped, listed, quoted } from "../../api/words.js";
import { decodeFile } from "../decode.js";
import { tidySense } from "../forms.js";
import { defaultName } from "../requests.js";
import { badCell, badTable, type Cell, type Decimal, decimalOf, numberIn } from "./cells.js";
import { countsRows, type Layout, layoutOf, sameName } from "./layout.js";

export interface TableOptions {
  /** The objectives' columns, in order: names, numbers from 1, or ranges such as 2-4, with commas between. */
  columns?: string;
  header?: boolean;
  decimal?: Decimal;
}

/** What R, MATLAB, pandas and Julia call columns that have no names. */
const PLACEHOLDER = /^(?:V|X|Var|Column)?\d+$|^$/i;

/** The rows of a table of solutions, with its columns in the order of `objectives`. */
export function readSolutions(
  bytes: Uint8Array,
  objectives: readonly string[],
  options: TableOptions & { variables?: string },
): { solutions: number[][]; variables?: number[][]; warnings: Notice[] } {
  const layout = layoutFor(bytes, objectives, options, LIMITS.solutionsPerIteration);
  if (layout.rows.length === 0 && !layout.header) throw badTable("The table has no header and no rows of numbers.");
  const variables = options.variables === undefined ? [] : pick(layout, options.variables);
  const rest = { ...layout, columns: layout.columns.filter((column) => !variables.includes(column)) };
  const columns = options.columns === undefined ? columnsOf(rest, objectives) : pick(layout, options.columns);
  if (columns.length !== objectives.length) {
    throw badTable(
      `"columns" picks ${counted(columns.length, "column")}, but there are ${objectives.length} objectives.`,
    );
  }
  const numbers = numbersOf(layout, [...columns, ...variables], options);
  return {
    solutions: numbers.map((row) => row.slice(0, columns.length)),
    variables: variables.length > 0 && numbers.length > 0 ? numbers.map((row) => row.slice(columns.length)) : undefined,
    warnings: layout.warnings,
  };
}

export interface Front {
  objectives: Objective[];
  ideal: number[];
  nadir: number[];
  paretoFront: number[][];
}

/** A table as a Pareto front: its extremes are the ideal and nadir. `known` is what the settings say of them. */
export function readFront(
  bytes: Uint8Array,
  options: TableOptions & { senses?: string },
  known?: readonly Partial<Objective>[],
): { front: Front; warnings: Notice[] } {
  const knownNames = known?.some(({ name }) => name)
    ? known.map(({ name }, axis) => name ?? defaultName(axis))
    : undefined;
  const layout = layoutFor(bytes, knownNames ?? [], options, LIMITS.frontRows);
  if (layout.rows.length === 0) throw badTable("The table has no rows of numbers.");
  let columns = layout.columns;
  if (options.columns !== undefined) columns = pick(layout, options.columns);
  else if (knownNames) columns = columnsOf(layout, knownNames);
  else if (!layout.header && columns.length > 2 && layout.rows.length > 2 && countsRows(layout.rows, columns[0])) {
    throw badTable(
      `Column ${columns[0] + 1} may hold row numbers or an objective. Pick the objectives with the option "columns".`,
    );
  }
  if (columns.length < LIMITS.fewestObjectives || columns.length > LIMITS.objectives) {
    const limits = `${LIMITS.fewestObjectives} to ${LIMITS.objectives} objectives. Pick them with the option "columns"`;
    throw badTable(`The table has ${counted(columns.length, "column")}, and the limits are ${limits}.`);
  }
  if (known && known.length !== columns.length) {
    throw badTable(
      `The table has ${counted(columns.length, "column")}, but the settings have ${known.length} objectives.`,
    );
  }
  const paretoFront = numbersOf(layout, columns, options);
  const senses = sensesOf(options.senses, columns.length);
  const names = columns.map((column) => layout.header?.[column] ?? "");
  const isNamed = !names.every((name) => /^\d*$/.test(name));
  const objectives = columns.map((_, axis) => ({
    name: knownNames?.[axis] ?? ((isNamed && names[axis]) || defaultName(axis)),
    sense: senses?.[axis] ?? known?.[axis]?.sense ?? "min",
  }));
  const extreme = (axis: number, isLowest: boolean): number =>
    paretoFront.reduce((most, row) => (isLowest ? Math.min : Math.max)(most, row[axis]), paretoFront[0][axis]);
  const ideal = objectives.map(({ sense }, axis) => extreme(axis, sense === "min"));
  const nadir = objectives.map(({ sense }, axis) => extreme(axis, sense === "max"));
  return { front: { objectives, ideal, nadir, paretoFront }, warnings: layout.warnings };
}

function layoutFor(bytes: Uint8Array, names: readonly string[], options: TableOptions, mostRows: number): Layout {
  const { text } = decodeFile(bytes);
  const tooLong = (): Error => overLimit("", `The table has too many rows: the limit is ${grouped(mostRows)}.`);
  // A quick count first, with room for comments and for a blank line after each row.
  if (text.split(text.includes("\n") ? "\n" : "\r", 3 * mostRows + 1).length > 3 * mostRows) throw tooLong();
  const picked = options.columns?.split(",").filter((name) => !/^[\d\s-]+$/.test(name)) ?? [];
  const layout = layoutOf(text, picked.length > 0 ? picked : names, options.header);
  if (layout.rows.length > mostRows) throw tooLong();
  return layout;
}

function sensesOf(option: string | undefined, k: number): Sense[] | undefined {
  const senses = option?.split(",").map(tidySense);
  if (!senses) return undefined;
  if (!senses.every((sense): sense is Sense => sense === "min" || sense === "max") || ![1, k].includes(senses.length)) {
    throw badTable(
      `"senses" must be min or max, once for all objectives or once for each of the ${k}, with commas between.`,
    );
  }
  return Array.from({ length: k }, (_, axis) => senses[axis % senses.length]);
}

/** The column with this name; letter case counts only where it has to. */
function columnNamed({ header = [] }: Layout, name: string): number | undefined {
  const exact = header.flatMap((cell, column) => (cell === name ? [column] : []));
  const found = exact.length > 0 ? exact : header.flatMap((cell, column) => (sameName(cell, name) ? [column] : []));
  if (found.length > 1) throw badTable(`The header has ${quoted(name)} more than once. Pick columns by their numbers.`);
  return found[0];
}

function headerWords({ header }: Layout): string {
  return header ? `The header has ${listed(header.filter(Boolean).map(quoted))}.` : "The table has no header.";
}

function pick(layout: Layout, option: string): number[] {
  const width = (layout.columns.at(-1) ?? -1) + 1;
  const columns = option.split(",").flatMap((choice) => {
    const range = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(choice);
    if (!range) {
      const column = columnNamed(layout, choice.trim());
      if (column === undefined) throw badTable(`There is no column ${quoted(choice)}. ${headerWords(layout)}`);
      return [column];
    }
    const [from, to] = [Number(range[1]), Number(range[2] ?? range[1])];
    if (from < 1 || to > width || from > to)
      throw badTable(`There is no column ${choice}: they run from 1 to ${width}.`);
    return Array.from({ length: to - from + 1 }, (_, index) => from - 1 + index);
  });
  if (new Set(columns).size < columns.length) throw badTable(`${quoted(option)} picks a column twice.`);
  return columns;
}

/** A header's names decide. Order decides only where the header, or the session, has no names of its own. */
function columnsOf(layout: Layout, objectives: readonly string[]): number[] {
  const { header, rows, columns } = layout;
  const found = objectives.map((name) => columnNamed(layout, name));
  if (found.every((column) => column !== undefined) && new Set(found).size === found.length) return found;
  const isHeaderNamed = columns.some((column) => !PLACEHOLDER.test(header?.[column] ?? ""));
  const isSessionNamed = objectives.some((name, axis) => name !== defaultName(axis));
  const mend = 'Name the columns after the objectives, or pick them with the option "columns".';
  if (found.some((column) => column !== undefined) || (isHeaderNamed && isSessionNamed)) {
    const missing = objectives.filter((_, axis) => found[axis] === undefined || found.indexOf(found[axis]) < axis);
    throw badTable(`There is no column for ${listed(missing.map(quoted))}. ${headerWords(layout)} ${mend}`);
  }
  const k = objectives.length;
  if (columns.length === k) return columns;
  if (rows.length > 0 && columns.length < k) {
    const cell = { text: "", line: rows[0].number, column: (columns.at(-1) ?? -1) + 2 };
    const hint = rows.length === k ? " The table looks transposed." : "";
    throw badCell(cell, `the row ends here, but there are ${k} objectives.${hint} Send one row for each solution.`);
  }
  if (!header && columns.length === k + 1 && rows.length > 2 && countsRows(rows, columns[0])) return columns.slice(1);
  throw badTable(`The table has ${counted(columns.length, "column")}, but there are ${k} objectives. ${mend}`);
}

function numbersOf(layout: Layout, columns: number[], options: TableOptions): number[][] {
  const width = Math.max(
    layout.header?.length ?? 0,
    ...columns.map((column) => column + 1),
    (layout.columns.at(-1) ?? 0) + 1,
  );
  const cellsOf = ({ number: line, cells }: Layout["rows"][number]): Cell[] => {
    // Between spaces, a missing cell moves all later ones, so even a short row's first cells cannot be trusted.
    if (cells.length > width || (cells.length < width && (layout.separator === " " || !layout.header))) {
      const cell = { text: "", line, column: Math.min(cells.length, width) + 1 };
      throw badCell(
        cell,
        `the row has ${counted(cells.length, "cell")}, and the others have ${width}. Mend or remove it.`,
      );
    }
    return columns.map((column) => ({ text: cells[column] ?? "", line, column: column + 1 }));
  };
  function* allCells(): Iterable<Cell> {
    for (const row of layout.rows) yield* cellsOf(row);
  }
  const decimal = options.decimal ?? decimalOf(allCells(), layout.separator === ";");
  return layout.rows.map((row) => cellsOf(row).map((cell) => numberIn(cell, decimal)));
}
