import { counted } from "../../text/words.js";
import { badTable, isValue, SET_HEADER } from "./cells.js";
import type { Line, NumberedText } from "./lines.js";
import { normalisedName, objectiveSeries, roleOf } from "./names.js";
import type { ColumnProfile } from "./profile.js";
import { SEPARATORS, splitLine } from "./split.js";

/** A header is looked for in this many lines above the rows. */
export const HEADER_LINES = 20;

interface HeaderContext {
  /** The lines above the rows that are no comments. */
  above: Line[];
  comments: NumberedText[];
  rows: Line[];
  /** One for each cell of a usual row. */
  profiles: ColumnProfile[];
  separator: string;
  /** The names that the caller expects, normalised. They help to tell a header from a title or a comment. */
  wanted: Set<string>;
  /** The caller says that there is a header, or picks columns by their names. */
  isExpected: boolean;
}

/** A name for each column, "" where it has none; undefined without a header. */
export function headerOf(context: HeaderContext): string[] | undefined {
  const { separator, wanted, profiles } = context;
  const above = context.above.slice(-HEADER_LINES).map((line) => ({ ...line, cells: line.cells() }));
  const several = above.filter(({ cells }) => cells.length > 1 && cells.at(-1) !== "=");
  const [second, last] = [above.at(-2), several.at(-1)];
  const hasUnits = last !== undefined && second?.cells.length === last.cells.length && looksLikeUnits(last.cells);
  const line = several.findLast(({ cells }) => isWanted(cells, wanted)) ?? (hasUnits ? second : last);
  const plain = line && alignedNames(line, line.cells, context);
  if (plain) return plain;

  // numpy's savetxt writes the header as a comment, with whatever separator its caller typed.
  const notes = [...context.comments.slice(-HEADER_LINES), ...above].sort((a, b) => b.number - a.number);
  const fitting = notes
    .flatMap((note) => spellings(note, separator))
    .filter((cells) => cells.length === profiles.length);
  const named =
    fitting.find((cells) => hasAll(cells, wanted)) ?? fitting.find((cells) => namesOtherColumns(cells, profiles));
  if (named) return named;
  const comment = line ? undefined : context.comments.at(-1);
  const cells = (comment && splitLine(comment.text, separator)) ?? [];
  if (comment && isWanted(cells, wanted)) return alignedNames(comment, cells, context);
  if (context.isExpected) return fitting[0];
  // Between spaces it cannot be told from prose, except by its names.
  const fits = wanted.size === 0 && separator !== " " && cells.length === profiles.length && !cells.some(isValue);
  return comment && fits ? cells : undefined;
}

/** Whether the header that the caller speaks of is the comment above a line, and not that line's own numbers. */
export function hasCommentedHeader(line: Line | undefined, comments: NumberedText[], separator: string): boolean {
  const comment = comments.findLast(({ number }) => number < (line?.number ?? 0));
  const cells = line?.cells() ?? [];
  const isRow = cells.every(isValue) && !cells.every((cell, column) => cell === String(Number(cells[0]) + column));
  return isRow && comment !== undefined && spellings(comment, separator).some(({ length }) => length === cells.length);
}

function isWanted(cells: string[], wanted: Set<string>): boolean {
  return wanted.size > 0 && cells.some((cell) => wanted.has(normalisedName(cell)));
}

function hasAll(cells: string[], wanted: Set<string>): boolean {
  const keys = new Set(cells.map(normalisedName));
  return wanted.size > 0 && [...wanted].every((key) => keys.has(key));
}

/** The lists of names that a line could be: under each separator, with and without a label such as `Columns:`. */
function spellings({ text }: NumberedText, separator: string): string[][] {
  if (text.length > 50_000) return [];
  return [text.replace(/^\s*\w+ ?[:=]\s/, ""), text]
    .flatMap((names) => [separator, ...SEPARATORS].map((other) => splitLine(names, other) ?? []))
    .filter((cells) => cells.length > 1 && !cells.some(isValue));
}

/** Whether, as a header, these words would show that not all columns are the objectives in their order. */
function namesOtherColumns(cells: string[], profiles: ColumnProfile[]): boolean {
  const series = objectiveSeries(cells, [...cells.keys()]);
  const isShuffled = series.some(({ number }, index) => index > 0 && number < series[index - 1].number);
  if (series.length > 0 && (series.length < cells.length || isShuffled)) return true;
  if (cells.some((cell) => /[,;:.]$/.test(cell))) return false;
  return cells.some((cell, column) => {
    const role = roleOf(cell, profiles[column]);
    if (role === "variable") return true;
    // "Pareto optimal set" and "without any constraints" are prose.
    if (role === "counter") return cells.length > 2 && (profiles[column].steps || /id$|index|eval|nfe|_/i.test(cell));
    return role === "constraint" && cells.length > 2 && /^cv$|\d|_/i.test(cell);
  });
}

/** A second header line such as `kg, $, -`. Names differ from one another, and start with a letter. */
function looksLikeUnits(cells: string[]): boolean {
  return new Set(cells).size < cells.length || cells.some((cell) => /^[^\p{L}\d]/u.test(cell));
}

/** The names, lined up with the columns; undefined if the line is rather a title. */
function alignedNames(line: NumberedText, cells: string[], context: HeaderContext): string[] | undefined {
  const { rows, profiles, separator, wanted } = context;
  const width = profiles.length;
  if (rows.length === 0 || cells.length === width) return cells;
  const isSplit = hasSplitLabels(line, cells, context);
  if (!isSplit && cells.length === width - 1 && hasRowNames(line, cells, context)) return ["", ...cells];
  if (cells.length > width && separator !== " ") return cells;
  if (!isSplit && !isWanted(cells, wanted)) return undefined;
  const sizes = `${counted(cells.length, "name")}, but the rows have ${counted(width, "cell")}`;
  throw badTable(
    `Line ${line.number}: the header has ${sizes}. Give each column one name, and put names and labels in quotes if they have spaces.`,
  );
}

/**
 * Whether the rows are wider than the header because labels such as "Wing 7" were split at their spaces: the wide gaps
 * fit the header, or what would be R's row names repeat before a whole number. A printed data frame indents its header instead.
 */
function hasSplitLabels(line: NumberedText, cells: string[], { rows, profiles, separator }: HeaderContext): boolean {
  if (separator !== " " || cells.length >= profiles.length || line.text.startsWith(" ")) return false;
  if (rows.some((row) => row.cells().every(isValue))) return false;
  if (cells.length > 1 && rows.every(({ text }) => text.trim().split(/ {2,}/).length === cells.length)) return true;
  const [stems, numbers] = [0, 1].map((column) => rows.map((row) => row.cells()[column]));
  const repeats = !stems.some(isValue) && new Set(stems).size < rows.length;
  return cells.length === profiles.length - 1 && repeats && numbers.every((cell) => /^\d+$/.test(cell));
}

/** R's write.table gives the column of row names no cell in the header. */
function hasRowNames(line: NumberedText, cells: string[], context: HeaderContext): boolean {
  const { rows, profiles, separator, wanted, isExpected } = context;
  const [first] = profiles;
  const endsOpen = ({ text }: NumberedText): boolean => separator !== " " && text.endsWith(separator);
  if (endsOpen(line) && !endsOpen(rows[0])) return false;
  if (isQuoted(line) && isQuoted(rows[0]) && !rows[0].text.trimEnd().endsWith('"')) return true;
  if (!first.holdsNames) return false;
  if (isExpected || first.counts || !first.isWhole || isWanted(cells, wanted)) return true;
  if (new Set(rows.map((row) => row.cells()[0])).size < rows.length) return false;
  // A printed data frame indents its header, and prose has a space after each comma.
  if (separator === " " ? line.text.startsWith(" ") : !line.text.includes(`${separator} `)) return true;
  throw badTable(
    `Line ${line.number} may be a title, or a header above row names in column 1, as R writes. ${SET_HEADER}`,
  );
}

function isQuoted({ text }: NumberedText): boolean {
  return text.trimStart().startsWith('"');
}
