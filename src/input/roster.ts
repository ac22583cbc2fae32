import { LIMITS } from "../api/limits.js";
import { invalid, type Refusal } from "../api/refusal.js";
import { listed, quoted } from "../text/words.js";
import { decodeFile } from "./decode.js";
import { splitLine } from "./table/split.js";

/** A list of names, as an editor or a spreadsheet saves it. */

const SEPARATORS = ["\t", ";", ",", "|"];
/** The headings under which names are found without being told. */
const HEADING =
  /^(?:full[ _]?name|names?|(?:entry|entrant|team|group|student|participant)(?:[ _]?names?|s)?|entries)$/i;

/** A comment (but not a column called #), Excel's line that names the separator, or a Markdown fence. */
const NO_ROW = /^\s*"?(?:#(?![,;\t])|sep=.\s*$|```)/;

interface Line {
  number: number;
  text: string;
}

export interface Roster {
  names: string[];
  /** It is no Unicode, so a letter outside ASCII may have been misread. */
  isGuessed: boolean;
}

/** One name on each line, or a table whose header has `column` or a usual heading. What stands above a header is a title. */
export function readRoster(bytes: Uint8Array, column?: string): Roster {
  const { text, isGuessed } = decodeFile(bytes);
  const lines = text
    .split(/\r\n?|\n/)
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ text }) => /[^\s,;|"]/.test(tidy(text)) && !NO_ROW.test(text));
  const names = inTable(lines, column) ?? lines.map((line) => ({ ...line, text: onlyCell(line) }));
  if (names.length === 0) throw invalid("", "There is no name in it. Write one on each line.");
  const seen = new Map<string, number>();
  for (const line of names) {
    const { number, text: name } = line;
    const earlier = seen.get(name.toLowerCase());
    if (earlier)
      throw badLine(line, `has ${quoted(name)}, as line ${earlier} does. Each entrant needs a name of their own.`);
    if (name.length > LIMITS.nameLength)
      throw badLine(line, `has a name of more than ${LIMITS.nameLength} characters.`);
    if (/^\.*$/.test(name)) throw badLine(line, "has no name. Give it one, or remove the line.");
    seen.set(name.toLowerCase(), number);
  }
  return { names: names.map((line) => line.text), isGuessed };
}

/** The names under a header; undefined if there is none. */
function inTable(lines: Line[], column: string | undefined): Line[] | undefined {
  const isWanted = (cell: string): boolean =>
    column === undefined ? HEADING.test(cell) : cell.toLowerCase() === tidy(column).toLowerCase();
  for (const [place, line] of lines.entries()) {
    for (const separator of SEPARATORS) {
      const header = (splitLine(line.text, separator) ?? []).map(tidy);
      const found = header.filter(isWanted);
      if (found.length === 0) continue;
      if (found.length > 1) throw badLine(line, `has the columns ${listed(found.map(quoted))}. Choose with --column.`);
      const rows = lines.slice(place + 1);
      if (header.length === 1) return rows.map((row) => ({ ...row, text: onlyCell(row, true) }));
      const at = header.findIndex(isWanted);
      return rows.map((row) => {
        const cells = cellsOf(row, separator);
        if (cells.length > header.length)
          throw badLine(row, `has more cells than the header. Put a name with ${quoted(separator)} in double quotes.`);
        return { ...row, text: cells[at] ?? "" };
      });
    }
  }
  if (column !== undefined) throw invalid("", `It has no header with the column ${quoted(column)}.`);
  return undefined;
}

/** Only a header of one column shows that a bare comma belongs to the name. */
function onlyCell(line: Line, mayHaveComma = false): string {
  const text = line.text.replace(/^[\s,;|]+|[\s,;|]+$/g, "");
  const separators = SEPARATORS.filter((separator) => !(mayHaveComma && separator === ","));
  const splits = separators.map((separator) => cellsOf({ ...line, text }, separator));
  if (splits.every((cells) => cells.length === 1)) return splits[0][0];
  const advice = 'Add a header with "name" above the names, or give their heading with --column.';
  throw badLine(line, `has several cells: ${quoted(text)}. ${advice}`);
}

function cellsOf(line: Line, separator: string): string[] {
  const cells = splitLine(line.text, separator);
  if (!cells) throw badLine(line, "ends inside quotes. Keep each row on one line.");
  return cells.map(tidy);
}

/** Names that look alike must be alike, since people type them. */
function tidy(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\u200b/g, "")
    .trim();
}

function badLine({ number }: Line, complaint: string): Refusal {
  return invalid("", `Line ${number} ${complaint}`);
}
