import type { Notice } from "../../api/sessions.js";
import { listed } from "../../text/words.js";
import { badTable, isValue, numberOf, SET_HEADER } from "./cells.js";
import type { Line } from "./lines.js";

/** The end of a front may lie this many times further from its neighbour than any other two neighbours do. */
const END_GAP = 3;

/**
 * pandas calls unnamed columns 0, 1, 2 and so on, and C programs often start with the table's size. Where the first line
 * may be that or a solution, this refuses the table, or with two columns reads a solution and adds a warning.
 */
export function isNumberedHeader(
  [top, ...rest]: Line[],
  isFront: boolean,
  separator: string,
  warnings: Notice[],
): boolean {
  if (!top || rest.length === 0) return false;
  const [cells, next] = [top.cells(), rest[0].cells()];
  const countsFrom = (start: number, names: string[]): boolean =>
    names.length > 1 && names.every((name, index) => name === String(start + index));
  // Above the index there is nothing, or its name. Between spaces, there is not even a cell.
  if (countsFrom(0, cells.slice(1)) && (cells[0] === "" ? next[0] : !isValue(cells[0]) && isValue(next[0])))
    return true;
  if (countsFrom(0, cells) && separator === " " && next.length === cells.length + 1) return true;
  const sample = rest.slice(0, 50);
  const hasWhole = (): boolean => sample.some((line) => line.cells().some((cell) => /^-?\d+$/.test(cell)));
  const warn = (doubt: string): false => {
    warnings.push({ code: "possible-header", message: `${doubt} It was read as a solution. ${SET_HEADER}` });
    return false;
  };
  const line = `Line ${top.number} (${listed(cells, "and").replace(" and", ",")}) may be a solution`;
  if (next.length === 2 && cells.join() === `${rest.length},2` && rest.length > 2 && !hasWhole())
    return warn(`${line}, or the numbers of rows and columns.`);
  if (countsFrom(0, cells)) {
    // An iteration's few rows say little of where a front ends, and pandas does not separate by spaces unless told to.
    if (cells.length === 2 && endsFront(rest, isFront) && (isFront || separator === " " || hasWhole())) return false;
  } else if (!countsFrom(1, cells) || sample.length < 5 || hasWhole()) return false;
  const doubt = `${line}, or a header that numbers the columns, as pandas writes.`;
  if (cells.length > 2) throw badTable(`${doubt} ${SET_HEADER}`);
  return warn(doubt);
}

/** Whether the other rows lead up to (0, 1), which is the end of many a front. */
function endsFront(rest: Line[], isFront: boolean): boolean {
  const points = rest.map((line) => line.cells().slice(0, 2).map(numberOf));
  if (!points.every(([first, second]) => first >= 0 && second <= 1)) return false;
  if (!isFront || points.some(([first, second]) => first === 1 && second === 0)) return true;
  return [0, 1].every((axis) => {
    const distances = Float64Array.from(points, (point) => Math.abs(point[axis] - axis)).sort();
    const widest = distances.reduce((most, at, index) => Math.max(most, at - distances[Math.max(0, index - 1)]), 0);
    return distances[0] <= END_GAP * widest;
  });
}
