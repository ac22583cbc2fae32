import { listed, quoted } from "../../text/words.js";
import { badTable, isValue, numberOf } from "./cells.js";
import { SEPARATORS, splitLine } from "./split.js";

const SAMPLE = { lines: 30, characters: 20_000 };
const MARKS = SEPARATORS.filter((separator) => separator !== " ");

/**
 * A separator that fits the header and the rows wins. Without a header, a mark that gives each number a cell wins over
 * spaces, since a label such as "Wing 7" has both a space and a number. Last comes the one that gives the most values.
 */
export function separatorOf(lines: string[]): string {
  const filled = lines.filter((line) => /[^\s,;|]/.test(line));
  const [top, bottom] = [filled.slice(0, SAMPLE.lines), filled.slice(-SAMPLE.lines)].map((sample) =>
    sample.map((line) => line.slice(0, SAMPLE.characters)),
  );
  const shares = SEPARATORS.map((separator) => shareOfValues(bottom, separator));
  const best = SEPARATORS[shares.indexOf(Math.max(...shares))];
  const hasValues = (line: string): boolean => cellsOf(line, best).some(isValue);
  const rows = bottom.filter(hasValues);
  const mostRows = (separator: string, fits: (cells: string[]) => boolean): boolean =>
    2 * rows.filter((row) => fits(cellsOf(row, separator))).length > rows.length;
  const fitsHeader = (separator: string): boolean =>
    top
      .filter((line) => !hasValues(line))
      .map((line) => cellsOf(line, separator))
      .filter((cells) => cells.length > 1 && !cells.some(isValue))
      .some((header) => mostRows(separator, (cells) => cells.length === header.length));
  const partsAllValues = (mark: string): boolean => !mostRows(mark, (cells) => cells.some(holdsSeveralValues));

  const candidates = best === " " ? [...MARKS, best] : [...new Set([best, ...MARKS])];
  const givingNumbers = candidates.filter(
    (mark) => mark !== " " && mostRows(mark, (cells) => cells.filter(isNumber).length > 1),
  );
  // A comma that leaves several numbers in one cell may be their decimal mark, whatever stands above them.
  const chosen =
    candidates.find((separator) => fitsHeader(separator) && (separator !== "," || partsAllValues(separator))) ??
    givingNumbers.find(partsAllValues) ??
    (givingNumbers.length > 1 ? givingNumbers.find(fitsHeader) : best);
  if (chosen) return chosen;
  const doubt = `It is not clear whether ${listed(givingNumbers.map(quoted), "or")} separates the cells.`;
  throw badTable(`${doubt} Add a header with a name for each column.`);
}

function shareOfValues(sample: string[], separator: string): number {
  const split = sample.map((line) => cellsOf(line, separator).filter((cell) => cell !== ""));
  const withValues = split.filter((cells) => cells.length > 1 && cells.some(isValue));
  const values = withValues.reduce((sum, cells) => sum + cells.filter(isValue).length / cells.length, 0);
  // A header alone has no values to go by.
  return values + (split.some((cells) => cells.length > 1) ? 1e-3 : 0);
}

function cellsOf(line: string, separator: string): string[] {
  return splitLine(line, separator) ?? [];
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(numberOf(cell));
}

function holdsSeveralValues(cell: string): boolean {
  const [words, parts] = [cell.split(/\s+/), cell.split(/\s*[\t;,|]\s*/)];
  return !isNumber(cell) && ((words.length > 1 && words.every(isValue)) || parts.filter(isValue).length > 1);
}
