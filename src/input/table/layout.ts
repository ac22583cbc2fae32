import type { Notice } from "../../api/sessions.js";
import { counted } from "../../api/words.js";
import { badTable, isValue } from "./cells.js";
import { type Line, splitTable } from "./lines.js";

/** Which lines of a table are its rows, and what its columns are called. */
export interface Layout {
  rows: Line[];
  /** A name for each column, "" where it has none; undefined without a header. */
  header?: string[];
  /** The columns that may hold data, from 0: not the blank ones, nor an unnamed column of row names. */
  columns: number[];
  separator: string;
  warnings: Notice[];
}

/**
 * `wanted` are the names that the caller expects, which help to tell a header from a title or a comment.
 * `hasHeader` settles whether a first row of numbers is a header.
 */
export function layoutOf(text: string, wanted: readonly string[], hasHeader: boolean | undefined): Layout {
  const { lines, comments, separator } = splitTable(text);
  const usualWidth = commonest(lines.filter(hasValue).map(({ cells }) => cells.length));
  let first = lines.findIndex(
    (line, index) => hasValue(line) && !isPreamble(line, lines[index + 1], usualWidth, wanted),
  );
  if (first < 0) first = lines.length;
  const warnings: Notice[] = [];
  if (hasHeader ?? isCountingHeader(lines.slice(first, first + 50), warnings)) {
    if (first === 0 || lines[first - 1].cells.length < usualWidth - 1) first++;
  }

  const rows = lines.slice(first);
  const above = lines.slice(0, first);
  const isWanted = (line: Line): boolean => line.cells.some((cell) => wanted.some((name) => sameName(name, cell)));
  const lastComment = comments.findLast(({ number }) => number < (rows[0]?.number ?? Infinity));
  // numpy's savetxt writes the header as a comment. Between spaces it cannot be told from prose, except by its names.
  const fitsAsHeader =
    lastComment &&
    wanted.length === 0 &&
    separator !== " " &&
    lastComment.cells.length === usualWidth &&
    !hasValue(lastComment);
  const commented = lastComment && (isWanted(lastComment) || fitsAsHeader) ? lastComment : undefined;
  const named = above.findLast((line) => isWanted(line) && line.cells.length > 1);
  const [second, last] = [above.at(-2), above.findLast(({ cells }) => cells.length > 1)];
  const hasUnits = last !== undefined && second?.cells.length === last.cells.length && looksLikeUnits(last);
  const candidate = named ?? (hasUnits ? second : last) ?? commented;
  const header = hasHeader === false ? undefined : headerFrom(candidate, rows, usualWidth, separator, isWanted);

  const width = header?.length ?? usualWidth;
  const all = Array.from({ length: width }, (_, column) => column);
  const isBlank = (column: number): boolean => !header?.[column] && rows.every(({ cells }) => !cells[column]);
  // Without a header, a blank column between others may be an objective that is missing throughout.
  const columns = header
    ? all.filter((column) => !isBlank(column))
    : all.slice(all.findIndex((column) => !isBlank(column)));
  const isUnnamed = header !== undefined && /^(|Unnamed: 0)$/.test(header[columns[0]]);
  if (isUnnamed && holdsRowNames(rows, columns[0])) columns.shift();
  return { rows, header, columns, separator, warnings };
}

export function sameName(a: string, b: string): boolean {
  return a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase();
}

function hasValue({ cells }: Line): boolean {
  return cells.some(isValue);
}

/** A second header line such as `kg, $, -`. Names differ from one another, and start with a letter. */
function looksLikeUnits({ cells }: Line): boolean {
  return new Set(cells).size < cells.length || cells.some((cell) => /^[^\p{L}\d]/u.test(cell));
}

function commonest(widths: number[]): number {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Whether a line with a number in it is still a title or a header, such as "Front of run 3". In doubt it is a row. */
function isPreamble(line: Line, next: Line | undefined, width: number, wanted: readonly string[]): boolean {
  if (wanted.length > 1 && wanted.every((name) => line.cells.includes(name)) && !line.cells.every(isValue)) return true;
  if (!next || line.cells.every((cell) => cell === "" || isValue(cell))) return false;
  const isBeforeHeader = !hasValue(next) && next.cells.length > 1;
  const startsWithWord = line.cells[0] !== "" && !isValue(line.cells[0]);
  const words = line.cells.filter((cell) => !isValue(cell)).length;
  return (
    isBeforeHeader ||
    (startsWithWord && isValue(next.cells[0]) && line.cells.length !== width && 2 * words >= line.cells.length)
  );
}

/** pandas calls unnamed columns 0, 1, 2 and so on, and such a header looks like a solution. */
function isCountingHeader([top, ...rest]: Line[], warnings: Notice[]): boolean {
  const counts = (cells: string[]): boolean => cells.length > 1 && cells.every((cell, index) => cell === String(index));
  if (!top) return false;
  if (top.cells[0] === "" && counts(top.cells.slice(1)) && rest[0]?.cells[0]) return true;
  if (!counts(top.cells) || rest.length === 0 || rest.some(({ cells }) => cells.some((cell) => /^-?\d+$/.test(cell))))
    return false;
  const doubt = `Line ${top.number} (${top.cells.join(", ")}) may be a solution, or the header that pandas gives to unnamed columns.`;
  const mend = 'Set the option "header" to true or false.';
  if (top.cells.length > 2) throw badTable(`${doubt} ${mend}`);
  // With two objectives, (0, 1) is the end of many a front.
  warnings.push({ code: "possible-header", message: `${doubt} It was read as a solution. ${mend}` });
  return false;
}

function headerFrom(
  line: Line | undefined,
  rows: Line[],
  width: number,
  separator: string,
  isWanted: (line: Line) => boolean,
): string[] | undefined {
  if (!line) return undefined;
  const { cells } = line;
  if (rows.length === 0 || cells.length === width) return cells;
  // R's write.table gives the column of row names no cell in the header.
  if (cells.length === width - 1 && holdsRowNames(rows, 0) && (isWanted(line) || countsRows(rows, 0)))
    return ["", ...cells];
  if (cells.length > width && separator !== " ") return cells;
  if (!isWanted(line)) return undefined;
  const sizes = `${counted(cells.length, "name")}, but the rows have ${counted(width, "cell")}`;
  throw badTable(
    `Line ${line.number}: the header has ${sizes}. Give each column one name, in quotes if it has spaces.`,
  );
}

function holdsRowNames(rows: Line[], column: number): boolean {
  return rows.every(({ cells }) => /^\d+$/.test(cells[column] ?? "") || !isValue(cells[column] ?? ""));
}

/** Whether a column counts the rows, from 0 or from 1. */
export function countsRows(rows: Line[], column: number): boolean {
  return [0, 1].some((start) => rows.every(({ cells }, index) => cells[column] === String(start + index)));
}
