import { nameKey, tidyName } from "../../api/names.js";
import { invalid, type Refusal } from "../../api/refusal.js";
import { listed, quoted } from "../../text/words.js";
import type { NumberedText } from "../table/lines.js";
import { splitLine } from "../table/split.js";

/** Finds the column of a class list that holds the names. */

const SEPARATORS = ["\t", ";", ",", "|"];
/** The headings under which a table's names are found without being told. */
const USUAL_HEADING =
  /^(?:full[ _]?name|names?|(?:entry|entrant|team|group|student|participant)(?:[ _]?names?|s)?|entries)$/i;
/** In a list of one column, a line that has only these words is its heading. */
const HEADING_WORDS =
  /^(?:(?:(?:e[ -]?)?mail|address(?:es)?|login|user|(?:sur|nick)?name|first|last|full|student|github|id|identifier|number)s?[ _:-]*)+$/i;
/** A first line that lacks the form of all the others may be a heading in any language. */
const FORMS = [/^\S+@\S+$/, /^[a-z#]?\d+$/i];
const ASK = 'Give the heading of the names with --column, or put a line "name" above them.';

export interface Column {
  /** Undefined for a plain list. */
  heading?: NumberedText;
  /** The column's cell in each row, which may be empty. Titles and comments are no rows. */
  cells: NumberedText[];
}

/** `lines` are those that are not blank. `wanted` is the heading that the user gave. */
export function columnOf(lines: NumberedText[], wanted: string | undefined): Column {
  const isWanted = (cell: string): boolean =>
    wanted === undefined ? USUAL_HEADING.test(cell) : nameKey(cell) === nameKey(wanted);
  for (const [index, line] of lines.entries()) {
    if (isComment(line)) continue;
    for (const separator of SEPARATORS) {
      const header = (splitLine(line.text, separator) ?? []).map(tidyName);
      const found = header.filter(isWanted);
      if (found.length === 0) continue;
      if (found.length > 1) throw badLine(line, `has the columns ${listed(found.map(quoted))}. Choose with --column.`);
      const heading = { ...line, text: found[0] };
      if (wanted === undefined) checkIsHeader(heading, lines.slice(0, index), separator, header.length);
      return { heading, cells: cellsUnder(header, header.findIndex(isWanted), lines.slice(index + 1), separator) };
    }
  }
  if (wanted !== undefined) throw invalid("", `It has no header with the column ${quoted(wanted)}.`);
  return plainList(lines.filter((line) => !startsWithHash(line)));
}

/** "Student" may be a role in a row, and "Team" a name in a list. So nothing above a header may look like a row. */
function checkIsHeader(heading: NumberedText, above: NumberedText[], separator: string, width: number): void {
  const titles = above.filter((line) => !startsWithHash(line));
  const isSetApart = width === 1 && (titles.at(-1)?.number ?? 0) < heading.number - 1;
  if (isSetApart || titles.every(({ text }) => (splitLine(text, separator) ?? []).length < width)) return;
  throw badLine(heading, `has ${quoted(heading.text)}, which may be a heading or part of a row. ${ASK}`);
}

function cellsUnder(header: string[], column: number, rows: NumberedText[], separator: string): NumberedText[] {
  if (header.length === 1)
    return rows.filter((row) => !isComment(row)).map((row) => ({ ...row, text: onlyCell(row, true) }));
  // A row may start with #, as some gradebooks' ids do. A comment has no further cells.
  return rows
    .filter((row) => !startsWithHash(row) || cellsOf(row, separator).length > 1)
    .map((row) => {
      const cells = cellsOf(row, separator);
      if (cells.length > header.length)
        throw badLine(row, `has more cells than the header. Put a name with ${quoted(separator)} in double quotes.`);
      return { ...row, text: cells[column] ?? "" };
    });
}

function plainList(lines: NumberedText[]): Column {
  const cells = lines.map((line) => ({ ...line, text: onlyCell(line) }));
  const index = cells.findIndex(({ text }) => HEADING_WORDS.test(text));
  if (index >= 0) {
    checkIsHeader(cells[index], cells.slice(0, index), ",", 1);
    return { heading: cells[index], cells: cells.slice(index + 1) };
  }
  const [first, ...rest] = cells;
  if (rest.length > 1 && FORMS.some((form) => !form.test(first.text) && rest.every(({ text }) => form.test(text))))
    throw badLine(first, `has ${quoted(first.text)}, which is unlike the rest, and may be a heading. ${ASK}`);
  return { cells };
}

function startsWithHash({ text }: NumberedText): boolean {
  return /^\s*"?#/.test(text);
}

/** Under a heading, "#1 fans" is a name, and in a header "#" is a column. */
function isComment({ text }: NumberedText): boolean {
  return /^\s*"?#+(?: |$)/.test(text);
}

/** Only a header of one column shows that a bare comma belongs to the name. */
function onlyCell(line: NumberedText, mayHaveComma = false): string {
  const text = line.text.replace(/^[\s,;|]+|[\s,;|]+$/g, "");
  const separators = SEPARATORS.filter((separator) => !(mayHaveComma && separator === ","));
  const splits = separators.map((separator) => cellsOf({ ...line, text }, separator));
  if (splits.every((cells) => cells.length === 1)) return splits[0][0];
  throw badLine(line, `has several cells: ${quoted(text)}. ${ASK}`);
}

function cellsOf(line: NumberedText, separator: string): string[] {
  const cells = splitLine(line.text, separator);
  if (!cells) throw badLine(line, "ends inside quotes. Keep each row on one line.");
  return cells.map(tidyName);
}

export function badLine({ number }: NumberedText, complaint: string): Refusal {
  return invalid("", `Line ${number} ${complaint}`);
}
