import type { Notice } from "../../api/sessions.js";
import { counted, listed } from "../../text/words.js";
import { decodeFile } from "../decode.js";
import { badTable, type Decimal, isValue } from "./cells.js";
import { type Declared, declaredIn } from "./declared.js";
import { HEADER_LINES, hasCommentedHeader, headerOf } from "./header.js";
import { Line, type NumberedText, splitTable, tooManyRows } from "./lines.js";
import { isPlaceholder, normalisedName } from "./names.js";
import { isNumberedHeader } from "./numbered-header.js";
import { type ColumnProfile, profilesOf } from "./profile.js";

export interface TableOptions {
  /** The objectives' columns, in order: names, prefixes such as f*, numbers from 1 or ranges such as 2-4, with commas between. */
  columns?: string;
  header?: boolean;
  decimal?: Decimal;
}

/** Which lines of a table are its rows, and what its columns are called. */
export interface Layout {
  rows: Line[];
  /** A name for each column, "" where it has none; undefined without a header. */
  header?: string[];
  /** The header's line starts with a quote. */
  isQuoted: boolean;
  /** One for each column. */
  profiles: ColumnProfile[];
  /** The columns that may hold data, from 0: not the blank ones, nor an unnamed column of row names. */
  columns: number[];
  separator: string;
  /** The last titles and comments above the rows. */
  preamble: NumberedText[];
  /** The preamble again, if no header was found in it and the user did not say that there is none. */
  unread: NumberedText[];
  declared: Declared;
  /** Whether the file's code page was guessed. */
  isGuessed: boolean;
  /** Later stages of the reading add to this list. */
  warnings: Notice[];
}

/** More lines than this above the first row are no title. */
const MOST_PREAMBLE = 1000;
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|mean|average|avg|median|std|min|max|minimum|maximum|ideal|nadir):?$/i;

/** `names` are those of the objectives, where they are known. */
export function layoutOf(
  bytes: Uint8Array,
  names: readonly string[],
  options: TableOptions & { variables?: string },
  use: { mostRows: number; isFront: boolean },
): Layout {
  const { text, isGuessed } = decodeFile(bytes);
  if (/^\s*(?:\[\s*)?\{\s*"/.test(text))
    throw badTable("This is JSON with named fields, not a table. Export it as CSV, or send it as application/json.");
  const { lines, comments: all, separator } = splitTable(text, use.mostRows);
  if (lines.length > use.mostRows + MOST_PREAMBLE) throw tooManyRows(use.mostRows);
  const picked = namesIn(options.columns);
  const wanted = picked.length > 0 ? picked : names;
  const usualWidth = usualWidthOf(lines);
  const warnings: Notice[] = [];
  let first = firstRowOf(lines, usualWidth, wanted);
  if (options.header ?? isNumberedHeader(lines.slice(first), use.isFront, separator, warnings)) {
    const isAbove = first > 0 && lines[first - 1].cells().length >= usualWidth - 1;
    if (!isAbove && !(options.header && hasCommentedHeader(lines[first], all, separator))) first++;
  }
  const above = lines.slice(0, first);
  const rows = withoutSummary(withoutRepeats(above.at(-1), lines.slice(first), separator), warnings);
  if (rows.length > use.mostRows) throw tooManyRows(use.mostRows);
  const comments = all.filter(({ number }) => number < (rows[0]?.number ?? Infinity));

  const usual = profilesOf(rows, usualWidth);
  const isExpected = options.header === true || picked.length + namesIn(options.variables).length > 0;
  const context = {
    above,
    comments,
    rows,
    profiles: usual,
    separator,
    wanted: new Set(wanted.map(normalisedName)),
    isExpected,
  };
  const header = options.header === false ? undefined : headerOf(context);
  const profiles = header && header.length !== usualWidth ? profilesOf(rows, header.length) : usual;
  const preamble = [...comments.slice(-HEADER_LINES), ...above.slice(-HEADER_LINES)];
  const unread = header || options.header === false ? [] : preamble;
  const columns = dataColumns(header, profiles, rows);
  const isQuoted = above.at(-1)?.text.startsWith('"') ?? false;
  const declared = declaredIn(comments);
  return { rows, header, isQuoted, profiles, columns, separator, preamble, unread, declared, isGuessed, warnings };
}

/** Whether somebody named the columns. */
export function hasNames({ header, columns, isQuoted }: Layout): boolean {
  return header !== undefined && columns.some((column) => !isPlaceholder(header[column], isQuoted));
}

function namesIn(option: string | undefined): string[] {
  return option?.split(",").filter((name) => !/^[\d\s-]+$/.test(name)) ?? [];
}

/** The commonest number of cells, in a sample of the lines that have values. */
function usualWidthOf(lines: Line[]): number {
  const stride = Math.ceil(lines.length / MOST_PREAMBLE);
  const counts = new Map<number, number>();
  for (let index = lines.length - 1; index >= 0; index -= stride) {
    const cells = lines[index].cells();
    if (cells.some(isValue)) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

function firstRowOf(lines: Line[], width: number, wanted: readonly string[]): number {
  const first = lines.findIndex((line, index) => {
    const cells = line.cells();
    return cells.some(isValue) && !isPreamble(cells, lines[index + 1]?.cells(), width, wanted);
  });
  return first < 0 ? lines.length : first;
}

/** Whether a line with a number in it is still a title or a header, such as "Front of run 3". In doubt it is a row. */
function isPreamble(cells: string[], next: string[] | undefined, width: number, wanted: readonly string[]): boolean {
  const present = new Set(cells);
  if (wanted.length > 1 && wanted.every((name) => present.has(name)) && !cells.every(isValue)) return true;
  if (!next || cells.every((cell) => cell === "" || isValue(cell))) return false;
  const isBeforeHeader = !next.some(isValue) && next.length > 1;
  const startsWithWord = cells[0] !== "" && !isValue(cells[0]);
  const words = cells.filter((cell) => !isValue(cell)).length;
  return (
    isBeforeHeader || (startsWithWord && isValue(next[0] ?? "") && cells.length !== width && 2 * words >= cells.length)
  );
}

/** Files that were joined end to end repeat their header, each with its byte order mark. A new set starts there. */
function withoutRepeats(header: Line | undefined, rows: Line[], separator: string): Line[] {
  if (!header || header.cells().every(isValue)) return rows;
  const isRepeat = (row: Line | undefined): boolean => row?.text.trim() === header.text.trim();
  if (!rows.some(isRepeat)) return rows;
  return rows.flatMap((row, index) => {
    if (isRepeat(row)) return [];
    return isRepeat(rows[index - 1]) ? new Line(row.number, row.text, separator, "entry") : row;
  });
}

/** A spreadsheet's last rows, such as "Total" or "Mean", are no solutions. */
function withoutSummary(rows: Line[], warnings: Notice[]): Line[] {
  const isSummary = (row: Line): boolean => SUMMARY.test(row.cells()[0]);
  if (rows.length === 0 || isSummary(rows[0])) return rows;
  const end = rows.findLastIndex((row) => !isSummary(row)) + 1;
  if (end < rows.length) warnings.push(skippedRows(rows.slice(end), "a label such as Total or Mean"));
  return rows.slice(0, end);
}

export function skippedRows(rows: Line[], mark: string): Notice {
  return { code: "skipped-rows", message: `Left out ${counted(rows.length, "row")} with ${mark}: ${linesOf(rows)}.` };
}

export function linesOf(rows: Line[]): string {
  return `line${rows.length === 1 ? "" : "s"} ${listed(rows.map(({ number }) => number))}`;
}

function dataColumns(header: string[] | undefined, profiles: ColumnProfile[], rows: Line[]): number[] {
  const all = [...profiles.keys()];
  // R quotes row names and not numbers, and calls the second copy of row 3 "3.1".
  const isFromR = all.length > 2 && rows.length > 0 && rows.every(({ text }) => /^"[\d.]+"[^"]+$/.test(text));
  // Without a header, a blank column between others may be an objective that is missing throughout.
  if (!header) return all.slice(isFromR ? 1 : profiles.findIndex(({ isBlank }) => !isBlank));
  const columns = all.filter((column) => header[column] || !profiles[column].isBlank);
  const isUnnamed = /^(|Unnamed: 0)$/.test(header[columns[0]] ?? "-");
  return isUnnamed && (isFromR || profiles[columns[0]].holdsNames) ? columns.slice(1) : columns;
}
