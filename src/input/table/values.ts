import { LIMITS } from "../../api/limits.js";
import { overLimit } from "../../api/refusal.js";
import { counted, grouped, quoted } from "../../text/words.js";
import { type Attributes, recordsOf } from "../attributes.js";
import { losesDigits } from "../prescan.js";
import { badCell, type Cell, type Decimal, DecimalMarks, isAbsent, notNumber, numberOf } from "./cells.js";
import { type Layout, skippedRows } from "./layout.js";
import type { Line } from "./lines.js";

/** As many as a body can fill. Short rows under a long header would otherwise stand for a billion empty ones. */
const MOST_CELLS = LIMITS.bodyBytes / 2;

export interface TableValues {
  /** The lines that gave a solution. */
  rows: Line[];
  solutions: number[][];
  variables?: number[][];
  attributes?: Attributes[];
}

/** The objectives and variables of each row. If a variable is not a number throughout, all become attributes. */
export function readValues(
  layout: Layout,
  objectives: number[],
  variables: number[],
  decimal: Decimal | undefined,
): TableValues {
  const marks = new DecimalMarks(decimal);
  const cellsOf = cellReader(layout, [...objectives, ...variables]);
  const rows: Line[] = [];
  const skipped: Line[] = [];
  const solutions: number[][] = [];
  const numbers: number[][] = [];
  const texts = new Set<number>();
  let firstText: Cell | undefined;
  for (const row of layout.rows) {
    const [line, cells] = [row.number, cellsOf(row)];
    if (objectives.every((column) => isAbsent(cells[column] ?? ""))) {
      skipped.push(row);
      continue;
    }
    const read = (column: number, isVariable: boolean): number => {
      const text = cells[column] ?? "";
      const number = isVariable && losesDigits(text) ? Number.NaN : numberOf(text);
      if (Number.isFinite(number)) marks.note(text, line, column + 1);
      else if (!isVariable) throw notNumber({ text, line, column: column + 1 }, layout.header?.[column]);
      else {
        firstText ??= { text, line, column: column + 1 };
        if (!isAbsent(text)) texts.add(column);
      }
      return number;
    };
    rows.push(row);
    solutions.push(objectives.map((column) => read(column, false)));
    if (variables.length > 0) numbers.push(variables.map((column) => read(column, true)));
  }
  layout.warnings.push(...marks.check(layout.separator));
  if (skipped.length > 0) layout.warnings.push(skippedRows(skipped, "no value for any objective"));
  if (!firstText) return { rows, solutions, variables: numbers.length > 0 ? numbers : undefined };

  const { text, line, column } = firstText;
  const cause = `Line ${line}, column ${column} ${text === "" ? "is empty" : `has ${quoted(text)}, which cannot be stored as a number`}`;
  const message = `${cause}, so the variables come back as attributes.`;
  layout.warnings.push({ code: "variables-as-attributes", message });
  const attributes = recordsOf(keysFor(layout, variables), rows, (row, index) => {
    const cells = row.cells();
    return variables.map((column, at) => {
      const number = numbers[index][at];
      return texts.has(column) || !Number.isFinite(number) ? cells[column] || null : number;
    });
  });
  return { rows, solutions, attributes };
}

/** Gives a row's cells, and refuses a row of the wrong length. */
function cellReader(layout: Layout, picked: number[]): (row: Line) => string[] {
  const last = picked.reduce((most, column) => Math.max(most, column), layout.columns.at(-1) ?? 0);
  const width = Math.max(layout.header?.length ?? 0, last + 1);
  if (picked.length * layout.rows.length > MOST_CELLS) {
    throw overLimit("", `The table has too many cells: the limit is ${grouped(MOST_CELLS)}. Send fewer variables.`);
  }
  return (row) => {
    const cells = row.cells();
    // Between spaces, a missing cell moves all later ones, so even a short row's first cells cannot be trusted.
    if (cells.length > width || (cells.length < width && (layout.separator === " " || !layout.header))) {
      const cell = { line: row.number, column: Math.min(cells.length, width) + 1 };
      const sizes = `the row has ${counted(cells.length, "cell")}, and the others have ${width}`;
      throw badCell(cell, `${sizes}. Correct or remove it.`);
    }
    return cells;
  };
}

/** The columns' names, if each has its own; otherwise their numbers. */
function keysFor({ header }: Layout, columns: number[]): string[] {
  const names = columns.map((column) => header?.[column] || `column ${column + 1}`);
  return new Set(names).size === names.length ? names : columns.map((column) => `column ${column + 1}`);
}
