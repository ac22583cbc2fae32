import { HABIT_LIMITS, type LogOptions } from "../../api/habits.js";
import type { Notice } from "../../api/sessions.js";
import { counted, listed, quoted } from "../../text/words.js";
import { decodeFile } from "../decode.js";
import { badCell, badTable, DecimalMarks, isAbsent, isValue, numberOf } from "../table/cells.js";
import { skippedRows } from "../table/layout.js";
import { Line, splitTable, tooManyRows } from "../table/lines.js";
import { splitLine } from "../table/split.js";
import { isLogHeader, type LogColumns, logColumns, pointKindOf } from "./columns.js";

/** Kinds of row that are neither an aspiration nor a new solution. A trial's steps.csv has all but the first. */
const OTHER_KINDS = /^(?:reservation|classification|option|choice|ranking|finish|questions|final-choice)$/i;

export interface LogRow {
  line: number;
  person: string;
  /** Empty where the log has no such column. */
  session: string;
  iteration: number;
  aspiration?: number[];
  solution?: number[];
}

/** The rows that hold an aspiration or a solution. `method` chooses among those of a log that has several. */
export function readLogRows(
  bytes: Uint8Array,
  objectives: readonly string[],
  options: LogOptions,
  method?: string,
): { rows: LogRow[]; warnings: Notice[] } {
  const { header, lines, separator, warnings } = tableIn(bytes, options);
  const columns = logColumns(header, objectives, options);
  const reader = new RowReader(header, columns, separator, new DecimalMarks(options.decimal));
  const { kind } = columns;
  const points = kind === undefined ? lines : lines.filter((line) => !OTHER_KINDS.test(line.cells()[kind] ?? ""));
  const rows = ofOneMethod(points, columns.method, options.only, method, warnings).map((line) => reader.rowOf(line));
  return { rows, warnings: [...warnings, ...columns.warnings, ...reader.marks.check(separator)] };
}

function tableIn(
  bytes: Uint8Array,
  options: LogOptions,
): { header: string[]; lines: Line[]; separator: string; warnings: Notice[] } {
  const { lines: all, comments, separator } = splitTable(decodeFile(bytes).text, HABIT_LIMITS.logRows);
  if (all.length > HABIT_LIMITS.logRows) throw tooManyRows(HABIT_LIMITS.logRows);
  const cellsOf = ({ text }: { text: string }): string[] => splitLine(text, separator) ?? [];
  const start = all.findIndex((line) => cellsOf(line).length > 2 && cellsOf(line).some(isValue));
  const above = [...comments, ...all].filter(({ number }) => start < 0 || number < all[start].number);
  // NumPy writes a header as a comment.
  const top = above.findLast((line) => isLogHeader(cellsOf(line), options)) ?? (start > 0 ? all[start - 1] : undefined);
  if (!top) throw badTable("The log has no header. Add one that names the person, the iteration and the objectives.");
  const header = cellsOf(top);
  // Logs that were joined end to end repeat their header.
  const lines = all.filter(({ number, text }) => number > top.number && text.trim() !== top.text.trim());
  const commented = comments
    .filter((comment) => comment.number > top.number && cellsOf(comment).filter(isValue).length > 2)
    .map(({ number, text }) => new Line(number, text, separator));
  const warnings = commented.length > 0 ? [skippedRows(commented, "a comment's mark, such as #, at the start")] : [];
  return { header, lines, separator, warnings };
}

/** People behave otherwise with another method, so two methods' sessions are never mixed. */
function ofOneMethod(
  lines: Line[],
  column: number | undefined,
  only: string | undefined,
  baseline: string | undefined,
  warnings: Notice[],
): Line[] {
  if (column === undefined) {
    if (only === undefined) return lines;
    throw badTable('The option "only" chooses rows by the column called method, and the log has none.');
  }
  const cells = lines.map((line) => line.cells()[column] ?? "");
  const methods = [...new Set(cells)].filter(Boolean);
  if (methods.length === 0 && only === undefined) return lines;
  const method = only ?? (methods.length === 1 ? methods[0] : baseline);
  if (method === undefined || !methods.includes(method))
    throw badTable(`The log has the methods ${listed(methods.map(quoted))}. Choose one with the option "only".`);
  const blank = lines[cells.indexOf("")];
  if (blank) throw badCell({ line: blank.number, column: column + 1 }, "the method is missing. Give it in every row.");
  if (baseline !== undefined && baseline !== method) {
    const message = `The people met ${quoted(method)}, and the twins met ${baseline}. A difference may come from the method.`;
    warnings.push({ code: "other-method", message });
  }
  return lines.filter((_, index) => cells[index] === method);
}

class RowReader {
  constructor(
    private readonly header: string[],
    private readonly columns: LogColumns,
    private readonly separator: string,
    readonly marks: DecimalMarks,
  ) {}

  rowOf(row: Line): LogRow {
    const { columns, header } = this;
    const [line, cells] = [row.number, row.cells()];
    // Between spaces, a missing cell moves all later ones.
    if (cells.length > header.length || (cells.length < header.length && this.separator === " ")) {
      const sizes = `the row has ${counted(cells.length, "cell")}, and the header has ${header.length}`;
      throw badCell({ line, column: Math.min(cells.length, header.length) + 1 }, `${sizes}. Correct or remove it.`);
    }
    const label = (column: number): string => {
      if (cells[column]) return cells[column].normalize();
      throw badCell({ line, column: column + 1 }, `${quoted(header[column])} is empty. Fill it in on every row.`);
    };
    const kind = columns.kind === undefined ? undefined : pointKindOf(label(columns.kind));
    if (columns.kind !== undefined && kind === undefined) {
      const advice = "Write aspiration or solution, or remove the row.";
      throw badCell({ line, column: columns.kind + 1 }, `${quoted(cells[columns.kind])} is no kind of row. ${advice}`);
    }
    const iteration = numberOf(label(columns.iteration));
    if (!Number.isInteger(iteration) || iteration < 0) {
      const complaint = `${quoted(cells[columns.iteration])} is not the number of an iteration. Correct or remove the row.`;
      throw badCell({ line, column: columns.iteration + 1 }, complaint);
    }
    return {
      line,
      person: label(columns.person),
      session: columns.session === undefined ? "" : label(columns.session),
      iteration,
      aspiration: kind === "solution" ? undefined : this.pointIn(cells, columns.aspiration, line),
      solution: kind === "aspiration" ? undefined : this.pointIn(cells, columns.solution, line),
    };
  }

  /** Undefined if it has no level at all. */
  private pointIn(cells: string[], columns: number[], line: number): number[] | undefined {
    if (columns.every((column) => isAbsent(cells[column] ?? ""))) return undefined;
    return columns.map((column) => {
      const text = cells[column] ?? "";
      const level = numberOf(text);
      if (!Number.isFinite(level)) {
        const fault = text === "" ? "the cell is empty" : `${quoted(text)} is not a finite number`;
        throw badCell(
          { line, column: column + 1 },
          `${fault}. Write a plain number, with no unit or thousands separator.`,
        );
      }
      this.marks.note(text, line, column + 1);
      return level;
    });
  }
}
