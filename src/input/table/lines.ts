import { CsvError, type Info, parse } from "csv-parse/sync";
import { badTable, isValue } from "./cells.js";

/** A line that is not blank, as its trimmed cells, without the empty ones at its end. */
export interface Line {
  number: number;
  cells: string[];
}

/** In order of preference, where several fit equally well. A space stands for any run of white space. */
const SEPARATORS = ["\t", ";", ",", " ", "|"];
const SAMPLE = 30;

/** `#N/A` and `#DIV/0!` are a spreadsheet's broken cells: a row that starts with one must not vanish as a comment. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%)/;

/** Cuts a text into lines and cells. The separator is the one under which the most cells are values. */
export function splitTable(text: string): { lines: Line[]; comments: Line[]; separator: string } {
  const all = text.split(/\r\n|\n|\r/);
  const content = all.map((line) => (COMMENT.test(line) ? "" : line.replace(/\s#\s[^"]*$/, "")));
  const sample = content.filter((line) => /[^\s,;|]/.test(line)).slice(-SAMPLE);
  const fits = SEPARATORS.map((separator) => fit(sample, separator));
  const separator = SEPARATORS[fits.indexOf(Math.max(...fits))];
  const comments = all.slice(0, 1000).flatMap((line, index) => {
    return COMMENT.test(line) ? [{ number: index + 1, cells: cellsOf(line.replace(/^\s*[#%]+/, ""), separator) }] : [];
  });
  return { lines: linesOf(content, separator).filter(({ cells }) => cells.length > 0), comments, separator };
}

function fit(sample: string[], separator: string): number {
  const split = sample.map((line) => cellsOf(line, separator).filter((cell) => cell !== ""));
  const withValues = split.filter((cells) => cells.length > 1 && cells.some(isValue));
  const values = withValues.reduce((sum, cells) => sum + cells.filter(isValue).length / cells.length, 0);
  // A header alone has no values to go by.
  return values + (split.some((cells) => cells.length > 1) ? 1e-3 : 0);
}

function cellsOf(line: string, separator: string): string[] {
  try {
    return linesOf([line], separator)[0]?.cells ?? [];
  } catch {
    return [];
  }
}

function linesOf(content: string[], separator: string): Line[] {
  const line = (number: number, cells: string[]): Line => {
    const trimmed = cells.map((cell) => cell.trim());
    return { number, cells: trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== "") + 1) };
  };
  if (separator === " ") {
    const unquoted = (cell: string): string => cell.replace(/^"(.*)"$/, "$1");
    return content.map((text, index) => line(index + 1, (text.match(/"[^"]*"(?!\S)|\S+/g) ?? []).map(unquoted)));
  }
  if (!content.some((text) => text.includes('"')))
    return content.map((text, index) => line(index + 1, text.split(separator)));
  try {
    const options = {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      info: true,
    };
    const spaced = new RegExp(`(^|[${separator}]) +"`, "gm");
    const records = parse(content.join("\n").replace(spaced, '$1"'), options) as unknown as {
      record: string[];
      info: Info;
    }[];
    return records.map(({ record, info }) => line(info.lines, record));
  } catch (error) {
    if (error instanceof CsvError) throw badTable(`The table's quotation marks do not match. ${error.message}.`);
    throw error;
  }
}
