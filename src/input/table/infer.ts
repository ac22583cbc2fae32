import { groupedBy } from "../../lists.js";
import { counted, listed } from "../../text/words.js";
import { badTable, PICK } from "./cells.js";
import { declaredColumns, mentionedCounts } from "./declared.js";
import { hasNames, type Layout } from "./layout.js";
import { isWeight, mayBeObjective, mayBeRate, normalisedName, objectiveSeries, type Role, roleOf } from "./names.js";
import { columnWords, headerWords } from "./pick.js";

const REASONS: Record<Role, string> = {
  counter: "numbering",
  variable: "variables",
  constraint: "constraints",
  text: "text",
  statistic: "the algorithm's notes",
};
/** Rows from which a column of 1, 2, 3, … under an ordinary name draws a warning, and from which it is refused. */
const COUNTING = { warned: 4, refused: 10 };
/** Rows from which whole numbers in ascending order draw a warning. */
const ORDERED = 8;

/**
 * The objectives' columns where no option and no names pick them. It warns of what it leaves out, and refuses where two
 * readings are plausible. `count` is the number of objectives, if that is known; the caller checks it.
 */
export function inferColumns(layout: Layout, count: number | undefined): number[] {
  const columns = likeliestColumns(layout, count);
  const mentioned = layout.preamble.flatMap(mentionedCounts);
  if (mentioned.length > 0 && !mentioned.includes(columns.length)) {
    const doubt = `The text above the rows speaks of ${counted(mentioned[0], "objective")}`;
    warn(layout, `${doubt}, but ${columnWords(layout, columns)} were read as the objectives.`);
  }
  return columns;
}

function likeliestColumns(layout: Layout, count: number | undefined): number[] {
  const { header, columns, declared } = layout;
  const isNamed = hasNames(layout);
  const byCounts = declaredColumns(declared, columns)?.objectives;
  if (byCounts && !(isNamed && byCounts.length < columns.length && objectiveSeries(header ?? [], columns).length > 0))
    return warnOfLeftOut(layout, byCounts, () => "by the counts in the comments");
  if (header && isNamed) return byNames(layout, header, count);
  if (columns.length === count) return columns;
  if (declared.objectives !== undefined) {
    const sizes = `${counted(declared.objectives, "objective")}, but the rows have ${counted(columns.length, "cell")}`;
    throw badTable(
      `The comments give ${sizes}, and no count of variables in the comments explains the difference. ${PICK}`,
    );
  }
  if (declared.isRuntime && columns.length > 2)
    throw badTable(`The rows of a runtime file start with the variables, and no comment says how many. ${PICK}`);
  const isNumbered = layout.rows.length > 2 && columns.length > 2 && layout.profiles[columns[0]].counts;
  if (isNumbered && count === columns.length - 1) return warnOfLeftOut(layout, columns.slice(1), () => REASONS.counter);
  if (isNumbered && !header) throw mayBeCounter(layout, columns[0]);
  return count === undefined ? checkedForCounters(layout, columns) : columns;
}

function byNames(layout: Layout, header: string[], count: number | undefined): number[] {
  const { columns, profiles } = layout;
  const series = objectiveSeries(header, columns);
  const members = new Set(series.map(({ column }) => column));
  const roles = new Map(
    columns.map((column) => [column, members.has(column) ? undefined : roleIn(layout, header, column)]),
  );
  const reasonFor = (column: number): string => REASONS[roles.get(column) as Role] ?? "not named as objectives";
  const unmarked = (): number[] => columns.filter((column) => !roles.get(column));
  if (unmarked().length < (count ?? 2))
    for (const column of columns) if (mayBeRate(header[column], profiles[column])) roles.set(column, undefined);
  const rest = unmarked();
  if (series.length > 0) {
    // Optuna and Dakota name every objective so. DESDEO adds a minimised copy of each, such as f_1_min.
    const isComplete = ["values", "objfn"].includes(series[0].stem) || members.size === count;
    const others = rest.filter((column) => !members.has(column) && !/^[xyz]$|\d_min$/i.test(header[column]));
    if (isComplete || others.length === 0) return warnOfLeftOut(layout, [...members], reasonFor);
    if (rest.length !== count) throw mayBeObjectives(layout, others);
  }
  if (normalisedName(header[columns[0]]) === "evalid" && rest.length !== count && rest.length > 2) {
    throw badTable(
      `Dakota writes the variables before the responses, and does not mark which is which. ${headerWords(layout)} ${PICK}`,
    );
  }
  // Julia calls unnamed columns x1 and x2, and some call their goals g1 and g2.
  const kinds = new Set(roles.values());
  if (kinds.size === 1 && (kinds.has("variable") || kinds.has("constraint")))
    return allWithWarning(layout, columns, reasonFor(columns[0]));
  const doubtful = columns.filter((column) => roles.get(column) && mayBeObjective(header, column, profiles[column]));
  if (doubtful.length > 0 && rest.length !== count) {
    if (count === undefined && columns.length === 2 && rest.length + doubtful.length === 2)
      return allWithWarning(layout, doubtful, reasonFor(doubtful[0]));
    if (rest.length + doubtful.length !== count) throw mayBeObjectives(layout, doubtful);
    const both = [...rest, ...doubtful].sort((a, b) => a - b);
    return warnOfLeftOut(layout, both, reasonFor);
  }
  if (rest.length < columns.length && rest.length < (count ?? 2)) {
    const left = `That leaves ${rest.length} for ${count ?? "2 or more"} objectives`;
    throw badTable(`Some columns do not look like objectives: ${leftOut(layout, rest, reasonFor)}. ${left}. ${PICK}`);
  }
  if (count !== undefined) return warnOfLeftOut(layout, rest, reasonFor);
  const weights = rest.filter((column) => isWeight(header[column]));
  if (weights.length > 1 && rest.length > weights.length + 1) throw mayBeObjectives(layout, weights);
  return warnOfLeftOut(layout, checkedForCounters(layout, rest), reasonFor);
}

function roleIn({ columns, profiles }: Layout, header: string[], column: number): Role | undefined {
  // R's read.csv calls the row names of an earlier write.csv X.
  const isRowNames =
    header[column] === "X" &&
    column === columns[0] &&
    profiles[column].isWhole &&
    !header.some((name) => /^y$/i.test(name));
  return isRowNames && columns.length > 2 ? "counter" : roleOf(header[column], profiles[column]);
}

/** With two columns there is no doubt, and a whole-numbered objective in order is common. */
function checkedForCounters(layout: Layout, columns: number[]): number[] {
  const { rows, profiles } = layout;
  if (columns.length < 3 || rows.length < COUNTING.warned) return columns;
  const counter = columns.find((column, at) => profiles[column].counts || (at === 0 && profiles[column].isShuffled));
  if (counter !== undefined && rows.length >= COUNTING.refused) throw mayBeCounter(layout, counter);
  const ends = [columns[0], columns[columns.length - 1]];
  const isOrdered = (column: number): boolean =>
    profiles[column].rises || (profiles[column].steps && !profiles[column].isZero);
  const suspect = counter ?? (rows.length >= ORDERED ? ends.find(isOrdered) : undefined);
  if (suspect === undefined) return columns;
  const doubt = `The whole numbers of ${columnWords(layout, [suspect])} may number rows, evaluations or runs.`;
  warn(layout, `${doubt} They were read as an objective.`);
  return columns;
}

/** All columns, though their names speak against that. */
function allWithWarning(layout: Layout, doubtful: number[], what: string): number[] {
  const doubt = `By name, ${columnWords(layout, doubtful)} may hold ${what}.`;
  warn(layout, `${doubt} All columns were read as the objectives, in order.`);
  return layout.columns;
}

function warn({ warnings }: Layout, doubt: string): void {
  warnings.push({ code: "doubtful-columns", message: `${doubt} ${PICK}` });
}

export function warnOfLeftOut(layout: Layout, taken: number[], reasonFor: (column: number) => string): number[] {
  if (taken.length >= layout.columns.length) return taken;
  const message = `Took ${columnWords(layout, taken)} as the objectives, and left out ${leftOut(layout, taken, reasonFor)}.`;
  layout.warnings.push({ code: "columns-left-out", message: `${message} The option "columns" picks others.` });
  return taken;
}

function leftOut(layout: Layout, taken: number[], reasonFor: (column: number) => string): string {
  const kept = new Set(taken);
  const groups = groupedBy(
    layout.columns.filter((column) => !kept.has(column)),
    reasonFor,
  );
  return listed([...groups].map(([reason, columns]) => `${columnWords(layout, columns)} (${reason})`));
}

function mayBeCounter(layout: Layout, column: number): Error {
  return badTable(`Column ${column + 1} may hold row numbers or an objective. ${headerWords(layout)} ${PICK}`);
}

function mayBeObjectives(layout: Layout, columns: number[]): Error {
  const what = columns.length === 1 ? "is an objective" : "are objectives";
  return badTable(`It is not clear whether ${columnWords(layout, columns)} ${what}. ${headerWords(layout)} ${PICK}`);
}
