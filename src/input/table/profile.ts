import { isAbsent, isValue, NO, numberOf, YES } from "./cells.js";
import type { Line } from "./lines.js";

/** What a column's cells have in common. Empty ones count only against `counts`. */
export class ColumnProfile {
  isBlank = true;
  /** Digits or words, as row names are. */
  holdsNames = true;
  isWhole = true;
  isZero = true;
  /** Only yes and no, in words or as 1 and 0. */
  isFlag = true;
  /** Whole numbers that grow from row to row. */
  rises = true;
  /** Whole numbers from 0 or 1 that grow by at most 1, as the number of a run does. */
  steps = true;
  /** The number of the row, from 0 or from 1. */
  counts = true;
  private last = Number.NaN;
  private readonly wholes = { count: 0, least: Infinity, sum: 0, squares: 0 };
  private hasValue = false;
  /** Words less the cells that start like a number, such as `12 kg` or `$5`. */
  private words = 0;

  get isText(): boolean {
    return !this.hasValue && this.words > 0;
  }

  /** The numbers of the rows in any order, as sorting leaves them. Their sums stand in for the set of them. */
  get isShuffled(): boolean {
    const { count, least, sum, squares } = this.wholes;
    const most = least + count - 1;
    const isRange = 2 * sum === most * (most + 1) && 6 * squares === most * (most + 1) * (2 * most + 1);
    return this.isWhole && (least === 0 || least === 1) && isRange;
  }

  /** Whether no further cell can change it. */
  get isSettled(): boolean {
    return !this.isWhole && !this.holdsNames && !this.isFlag;
  }

  add(cell: string): void {
    this.counts &&= cell !== "";
    if (cell === "") return;
    this.isFlag &&= YES.test(cell) || NO.test(cell) || isAbsent(cell);
    if (isValue(cell)) {
      this.hasValue = true;
      this.holdsNames &&= /^\d+$/.test(cell);
    } else this.words += /^[^\p{L}]{0,3}\d/u.test(cell) ? -1 : 1;
    const number = this.isWhole ? numberOf(cell) : Number.NaN;
    const step = this.isBlank ? (number === 0 ? 1 : number) : number - this.last;
    this.isWhole = Number.isInteger(number);
    this.isZero &&= number === 0;
    this.rises &&= this.isWhole && step > 0;
    this.steps &&= step === 0 || step === 1;
    this.counts &&= step === 1;
    this.isBlank = false;
    this.last = number;
    this.wholes.count++;
    this.wholes.least = Math.min(this.wholes.least, number);
    this.wholes.sum += number;
    this.wholes.squares += number * number;
  }
}

/** One pass, which on a table of fractions ends with its first row. A row's missing cells cost nothing. */
export function profilesOf(rows: Line[], width: number): ColumnProfile[] {
  const profiles = Array.from({ length: width }, () => new ColumnProfile());
  let [open, shortest] = [width, width];
  for (const row of rows) {
    if (open === 0) break;
    const cells = row.cells();
    shortest = Math.min(shortest, cells.length);
    for (let column = 0; column < Math.min(width, cells.length); column++) {
      if (profiles[column].isSettled) continue;
      profiles[column].add(cells[column]);
      if (profiles[column].isSettled) open--;
    }
  }
  for (const profile of profiles.slice(shortest)) profile.add("");
  return profiles;
}
