import { overLimit, type Refusal } from "../../api/refusal.js";
import { grouped } from "../../text/words.js";
import { withoutBrackets } from "./brackets.js";
import { badTable } from "./cells.js";
import { separatorOf } from "./separator.js";
import { splitLine } from "./split.js";

/** A line of the text, counting from 1. */
export interface NumberedText {
  number: number;
  text: string;
}

/** What stands between a line and the one before: blank lines or comments, or the mark that ends an entry. */
type Break = "gap" | "entry";

/** A line that is neither blank nor a comment. */
export class Line implements NumberedText {
  constructor(
    readonly number: number,
    readonly text: string,
    private readonly separator: string,
    readonly follows?: Break,
  ) {}

  /** Cut afresh each time: kept, the cells would take many times the memory of the text. */
  cells(): string[] {
    const cells = splitLine(this.text, this.separator);
    if (!cells) throw badTable(`Line ${this.number}: the quotation marks do not match. Close or remove the last one.`);
    return cells;
  }
}

/** `#N/A` and `#DIV/0!` are a spreadsheet's broken cells: a row that starts with one must not vanish as a comment. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)[#%/]*/;
/** MOEA Framework and Borg start an entry with its properties, and end it with a bare `#`. */
const ENTRY_MARK = /^(?:\/\/\w+=|#\s*$)/;

export function tooManyRows(mostRows: number): Refusal {
  return overLimit("", `The table has too many rows: the limit is ${grouped(mostRows)}.`);
}

/** Cuts a text into lines, and finds its separator. Comments come without their marks. */
export function splitTable(
  text: string,
  mostRows: number,
): { lines: Line[]; comments: NumberedText[]; separator: string } {
  // There is room for comments, and for a blank line after each row.
  const mostLines = 3 * mostRows + 1000;
  const all = withoutBrackets(text, mostLines).split(/\r\n|\n|\r/, mostLines + 1);
  if (all.length > mostLines) throw tooManyRows(mostRows);
  const content = all.map((line) => (COMMENT.test(line) ? "" : withoutRemark(line)));
  const separator = separatorOf(content);
  const filled = new RegExp(`[^\\s"${separator}]`);
  const lines: Line[] = [];
  const comments: NumberedText[] = [];
  let follows: Break | undefined;
  for (let index = 0; index < all.length; index++) {
    if (filled.test(content[index])) {
      const last = lastLineOf(all, index, content[index], separator);
      const whole = last === index ? content[index] : all.slice(index, last + 1).join("\n");
      lines.push(new Line(index + 1, whole, separator, follows));
      [index, follows] = [last, undefined];
      continue;
    }
    if (COMMENT.test(all[index])) comments.push({ number: index + 1, text: all[index].replace(COMMENT, "") });
    follows = ENTRY_MARK.test(all[index]) ? "entry" : (follows ?? "gap");
  }
  return { lines, comments, separator };
}

function withoutRemark(line: string): string {
  if (!line.includes("#")) return line;
  const afterQuotes = line.lastIndexOf('"') + 1;
  const remark = line.slice(afterQuotes).search(/\s# /);
  return remark < 0 ? line : line.slice(0, afterQuotes + remark);
}

/** A quoted cell may hold line breaks. It ends in the next line that has an odd number of quotes. */
function lastLineOf(all: string[], index: number, text: string, separator: string): number {
  if (!hasOddQuotes(text) || splitLine(text, separator)) return index;
  let last = index + 1;
  while (last < all.length - 1 && !hasOddQuotes(all[last])) last++;
  return last;
}

function hasOddQuotes(text: string): boolean {
  let isOdd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}
