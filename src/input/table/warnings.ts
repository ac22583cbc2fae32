import type { Notice } from "../../api/sessions.js";
import { counted, quoted } from "../../text/words.js";
import { NO, numberOf, YES } from "./cells.js";
import { declaredColumns } from "./declared.js";
import { type Layout, linesOf } from "./layout.js";
import type { Line } from "./lines.js";
import { constraintOf, normalisedName } from "./names.js";
import { columnWords } from "./pick.js";

/** A solver leaves an active constraint about this far from 0. */
const SLACK = 1e-6;
const VIOLATES = {
  nonpositive: (cell: string): boolean => numberOf(cell) > SLACK,
  zero: (cell: string): boolean => Math.abs(numberOf(cell)) > SLACK || /^-?inf/i.test(cell),
  yes: (cell: string): boolean => NO.test(cell),
  no: (cell: string): boolean => YES.test(cell),
  outcome: (cell: string): boolean => /^false$|infeasible|invalid|diverged|^fail|^error/i.test(cell),
};
/** Columns in which a solver says how a solve ended. */
const SOLVER_STATUS = /^(?:solver|trial|termination)?(?:state|status|condition)$|^success$/;

/** Constraints are not read, so a row that violates one would count like any other. */
export function infeasibleRows(layout: Layout, rows: Line[], objectives: number[], variables: number[] = []): Notice[] {
  const [taken, varied] = [new Set(objectives), new Set(variables)];
  const declared = new Set(declaredColumns(layout.declared, layout.columns)?.constraints);
  const kinds = layout.profiles.map((profile, column) => {
    const name = layout.header?.[column] ?? "";
    // A variable may well be called h1 or g2.
    if (taken.has(column) || (varied.has(column) && /^[gh]/i.test(name))) return undefined;
    const byName = constraintOf(name, profile) ?? (SOLVER_STATUS.test(normalisedName(name)) ? "outcome" : undefined);
    return byName ?? (declared.has(column) ? "zero" : undefined);
  });
  if (!kinds.some(Boolean)) return [];
  const violated = new Set<number>();
  const infeasible = rows.filter((row) => {
    const column = row.cells().findIndex((cell, at) => kinds[at] && VIOLATES[kinds[at]](cell));
    return column >= 0 && violated.add(column);
  });
  if (infeasible.length === 0) return [];
  const doubt = `Going by ${columnWords(layout, [...violated])}, ${counted(infeasible.length, "row")} may be infeasible`;
  const effect = "Constraints are not read, so every row counts as a solution. Send only feasible rows.";
  return [{ code: "infeasible-rows", message: `${doubt} (${linesOf(infeasible)}). ${effect}` }];
}

/** Blank lines also part the pieces of one front, so they count only where some rows are dominated. */
export function mergedSets(rows: Line[], hasDominated: boolean): Notice[] {
  const starts = rows.slice(1).filter(({ follows }) => follows === "entry" || (follows && hasDominated));
  const isDoubleSpaced = starts.length === rows.length - 1 && starts.every(({ follows }) => follows === "gap");
  if (starts.length === 0 || isDoubleSpaced) return [];
  const fact = `The table holds ${starts.length + 1} sets of rows, such as runs or generations, and they were merged`;
  return [{ code: "merged-sets", message: `${fact}. The last starts in line ${starts[starts.length - 1].number}.` }];
}

/** `texts` are the names and cells that are kept. */
export function guessedEncoding({ isGuessed }: Layout, texts: () => unknown[]): Notice[] {
  const guess = isGuessed && texts().find((text) => typeof text === "string" && /[^\0-\x7f]/.test(text));
  if (typeof guess !== "string") return [];
  const fact = `The table is not UTF-8, and was read as Windows-1252, which gives ${quoted(guess)}`;
  return [{ code: "guessed-encoding", message: `${fact}. If that is misspelt, save the table as UTF-8.` }];
}
