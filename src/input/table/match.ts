import { counted, listed, quoted } from "../../text/words.js";
import { defaultName } from "../requests.js";
import { badCell, badTable, PICK } from "./cells.js";
import { inferColumns, warnOfLeftOut } from "./infer.js";
import { hasNames, type Layout } from "./layout.js";
import { normalisedName, objectiveSeries } from "./names.js";
import { columnFinder, columnWords, headerWords } from "./pick.js";

const NAME_OR_PICK = 'Name the columns after the objectives, or pick them with the option "columns".';

/** A header's names decide. Order decides only where the header, or the session, has no names of its own. */
export function columnsFor(layout: Layout, objectives: readonly string[]): number[] {
  const isSessionNamed = objectives.some((name, axis) => name !== defaultName(axis));
  const found = objectives.map(columnFinder(layout));
  const numbered = isSessionNamed ? undefined : byNumbers(layout, found);
  if (numbered) return numbered;
  if (found.every((column) => column !== undefined) && new Set(found).size === found.length) return found;
  refuseTransposed(layout, objectives);

  if (found.some((column) => column !== undefined) || (hasNames(layout) && isSessionNamed)) {
    const missing = objectives.filter((_, axis) => found[axis] === undefined || found.indexOf(found[axis]) < axis);
    throw badTable(`There is no column for ${listed(missing.map(quoted))}. ${headerWords(layout)} ${NAME_OR_PICK}`);
  }
  refuseOtherOrder(layout, objectives);
  const inferred = inferColumns(layout, objectives.length);
  checkColumnCount(layout, inferred, objectives.length);
  return inferred;
}

/** For `f1`, `f2` and so on, any numbered series will do, such as `obj2`, `obj1` or `values_0`, `values_1`. */
function byNumbers(layout: Layout, found: (number | undefined)[]): number[] | undefined {
  const series = layout.header ? objectiveSeries(layout.header, layout.columns) : [];
  const ordered = series.toSorted((a, b) => a.number - b.number);
  const start = ordered[0]?.number;
  if (!(start <= 1) || ordered.some(({ number }, index) => number !== start + index)) return undefined;
  const columns = ordered.map(({ column }) => column);
  if (found.every((column) => column !== undefined)) {
    if (series[0].stem !== "f" || columns.length === found.length) return undefined;
    if (start === 1) return warnOfLeftOut({ ...layout, columns }, found, () => `there are ${found.length} objectives`);
    throw badTable(
      `The header counts from 0, and has ${columnWords(layout, columns)} for ${found.length} objectives. ${PICK}`,
    );
  }
  const isMixed = series[0].stem !== "f" && found.some((column) => column !== undefined);
  return columns.length === found.length && !isMixed
    ? warnOfLeftOut(layout, columns, () => "not named as objectives")
    : undefined;
}

function refuseTransposed({ rows }: Layout, objectives: readonly string[]): void {
  if (rows.length !== objectives.length) return;
  const labels = rows.map((row) => normalisedName(row.cells()[0] ?? ""));
  if (!objectives.every((name) => labels.includes(normalisedName(name)))) return;
  throw badTable("The table is transposed: its rows are named after the objectives. Send one row for each solution.");
}

/** A line such as `# mass (kg) cost (EUR)` is not read as a header, but must not be contradicted. */
function refuseOtherOrder({ unread }: Layout, objectives: readonly string[]): void {
  const wordsOf = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replaceAll("_", "")
      .replace(/[^\p{L}\d]+/gu, " ")
      .trim()} `;
  for (const { number, text } of unread) {
    const words = wordsOf(text.slice(0, 5000));
    const offsets = objectives.map((name) => words.indexOf(wordsOf(name)));
    if (offsets.includes(-1) || offsets.every((offset, axis) => axis === 0 || offset >= offsets[axis - 1])) continue;
    const doubt = `Line ${number} has the objectives in another order than ${listed(objectives.map(quoted))}`;
    throw badTable(`${doubt}, but it is not a header with one name for each column. ${PICK}`);
  }
}

function checkColumnCount({ rows }: Layout, columns: number[], k: number): void {
  if (columns.length === k) return;
  const hint = rows.length === k ? " The table looks transposed." : "";
  if (rows.length > 0 && columns.length < k) {
    const cell = { line: rows[0].number, column: (columns.at(-1) ?? -1) + 2 };
    throw badCell(cell, `the row ends here, but there are ${k} objectives.${hint} Send one row for each solution.`);
  }
  throw badTable(
    `The table has ${counted(columns.length, "column")}, but there are ${k} objectives.${hint} ${NAME_OR_PICK}`,
  );
}
