import { invalid, type Refusal } from "../../api/refusal.js";
import type { Notice } from "../../api/sessions.js";
import { quoted } from "../../text/words.js";

export type Decimal = "point" | "comma";

/** A cell and where it stands, counting from 1. */
export interface Cell {
  text: string;
  line: number;
  column: number;
}

const PLAIN = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?$/;
const ABSENT = /^(?:[+-]?nan|na|n\/a|null|none|missing|<na>|#n\/a)$/i;
const BROKEN = /^(?:[+-]?(?:inf|infinity|∞)|#[a-z/0]+[!?])$/i;
const GARBLED = /^[+\-\u2212\u2013]?[.,]?\d[\d.,+\-\u2212\u2013eEdD%]*$/;
const THOUSANDS = /^[+\-\u2212\u2013]?[1-9]\d{0,2}[.,]\d{3}$/;
export const YES = /^(?:true|yes|t|y|1(?:[.,]0*)?(?:e\+0+)?)$/i;
export const NO = /^(?:false|no|f|n|0(?:[.,]0*)?(?:e\+0+)?)$/i;
/** Longer than any double written out in full. */
const LONGEST_NUMBER = 1100;

export const PICK = 'Pick the objectives with the option "columns".';
export const SET_HEADER = 'Set the option "header" to true or false.';

/** Whether a cell is meant as a value, even a broken one. Such a cell is never taken for a name or a title. */
export function isValue(text: string): boolean {
  return GARBLED.test(text) || ABSENT.test(text) || BROKEN.test(text);
}

export function isAbsent(text: string): boolean {
  return text === "" || ABSENT.test(text);
}

/** A cell's number under either decimal mark, or NaN. */
export function numberOf(text: string): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  if (PLAIN.test(text)) return Number(text);
  const signed = text.replace(/[\u2212\u2013]/g, "-");
  return NUMBER.test(signed) ? Number(signed.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
}

export function badTable(detail: string): Refusal {
  return invalid("", detail, "invalid-table");
}

export function badCell({ line, column }: Omit<Cell, "text">, complaint: string): Refusal {
  return badTable(`Line ${line}, column ${column}: ${complaint}`);
}

/** `name` is that of the cell's column, which may have been taken for an objective by mistake. */
export function notNumber(cell: Cell, name?: string): Refusal {
  const fault = cell.text === "" ? "the cell is empty" : `${quoted(cell.text)} is not a finite number`;
  const advice = "Write a plain number, with no unit or thousands separator, or remove the row.";
  const column = name ? quoted(name) : "this column";
  return badCell(cell, `${fault}. ${advice} If ${column} is not an objective, leave it out with the option "columns".`);
}

/** Watches the numbers of a table go by, and then checks that their points and commas were decimal marks. */
export class DecimalMarks {
  private readonly first: Partial<Record<Decimal, Cell>> = {};
  private couldBeThousands = true;
  private hasWhole = false;
  private hasPadded = false;

  constructor(private readonly given: Decimal | undefined) {}

  note(text: string, line: number, column: number): void {
    const mark = text.includes(".") ? "point" : text.includes(",") ? "comma" : undefined;
    this.hasWhole ||= !mark;
    if (!mark) return;
    if (this.given && mark !== this.given) throw notNumber({ text, line, column });
    this.first[mark] ??= { text, line, column };
    this.couldBeThousands &&= THOUSANDS.test(text);
    this.hasPadded ||= text.endsWith("0");
  }

  /** Between semicolons it is the point that could group thousands; elsewhere it is the comma. */
  check(separator: string): Notice[] {
    const { point, comma } = this.first;
    if (point && comma) {
      const other = `${quoted(point.text)} in line ${point.line} has a point`;
      const advice = "Use one decimal mark, and no thousands separators.";
      throw badCell(comma, `${quoted(comma.text)} has a comma, but ${other}. ${advice}`);
    }
    const mark = separator === ";" ? "point" : "comma";
    const cell = this.first[mark];
    if (this.given || !cell || !this.couldBeThousands) return [];
    const doubt = `the ${mark} in ${quoted(cell.text)} may be a decimal mark or a thousands separator.`;
    const advice = `Remove thousands separators, or set the option "decimal" to "${mark}".`;
    // No program writes both 1.500 for one and a half and 950 with no decimals.
    if (mark === "comma" || (this.hasWhole && this.hasPadded)) throw badCell(cell, `${doubt} ${advice}`);
    return [
      {
        code: "possible-thousands",
        message: `In line ${cell.line}, ${doubt} It was read as a decimal mark. ${advice}`,
      },
    ];
  }
}
