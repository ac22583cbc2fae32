import { invalid, type Refusal } from "../../api/refusal.js";
import { quoted } from "../../api/words.js";

export type Decimal = "point" | "comma";

/** A cell and where it stands, counting from 1. */
export interface Cell {
  text: string;
  line: number;
  column: number;
}

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?$/;
const MISSING = /^(?:[+-]?(?:nan|inf|infinity|∞)|na|n\/a|null|none|missing|<na>|#n\/a|#[a-z/0]+[!?])$/i;
const GARBLED = /^[+-]?[.,]?\d[\d.,+\-eEdD%]*$/;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function withPlainMinus(text: string): string {
  return text.replace(/[\u2212\u2013]/g, "-");
}

function isNumber(text: string): boolean {
  return NUMBER.test(withPlainMinus(text));
}

/** Whether a cell is meant as a value, even a broken one. Such a cell is never taken for a name or a title. */
export function isValue(text: string): boolean {
  return MISSING.test(text) || GARBLED.test(withPlainMinus(text));
}

export function badTable(detail: string): Refusal {
  return invalid("", detail, "invalid-table");
}

export function badCell({ line, column }: Cell, complaint: string): Refusal {
  return badTable(`Line ${line}, column ${column}: ${complaint}`);
}

/** The table's decimal mark. Between semicolons a comma is one; elsewhere it could group thousands. */
export function decimalOf(cells: Iterable<Cell>, isSemicolonSeparated: boolean): Decimal {
  let withPoint: Cell | undefined;
  let withComma: Cell | undefined;
  let couldBeThousands = !isSemicolonSeparated;
  for (const cell of cells) {
    if (!withPoint && cell.text.includes(".") && isNumber(cell.text)) withPoint = cell;
    if (!cell.text.includes(",") || !isNumber(cell.text)) continue;
    withComma ??= cell;
    couldBeThousands &&= THOUSANDS.test(withPlainMinus(cell.text));
  }
  if (!withComma) return "point";
  if (withPoint) {
    const other = `${quoted(withPoint.text)} in line ${withPoint.line} has a point`;
    throw badCell(
      withComma,
      `${quoted(withComma.text)} has a comma, but ${other}. Use one decimal mark, and no thousands separators.`,
    );
  }
  if (couldBeThousands) {
    const mend = 'Remove thousands separators, or set the option "decimal" to "comma".';
    throw badCell(
      withComma,
      `the comma in ${quoted(withComma.text)} may be a decimal mark or a thousands separator. ${mend}`,
    );
  }
  return "comma";
}

export function numberIn(cell: Cell, decimal: Decimal): number {
  if (cell.text === "") throw badCell(cell, "the cell is empty. Fill it in, or remove the row.");
  const text = withPlainMinus(cell.text);
  const isReadable = NUMBER.test(text) && !text.includes(decimal === "point" ? "," : ".");
  const number = isReadable ? Number(text.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
  if (Number.isFinite(number)) return number;
  const mend =
    'Write a plain number, with no unit or thousands separator, or remove the row. The option "columns" can leave a column out.';
  throw badCell(cell, `${quoted(cell.text)} is not a finite number. ${mend}`);
}
