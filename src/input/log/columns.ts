import type { LogOptions } from "../../api/habits.js";
import type { Notice } from "../../api/sessions.js";
import { counted, listed, quoted } from "../../text/words.js";
import { defaultName } from "../requests.js";
import { badTable } from "../table/cells.js";
import { normalisedName } from "../table/names.js";
import { columnFinder, columnWords, type Headed, headerWords, pickColumns } from "../table/pick.js";

/** Which column of a log holds what. Only names decide, and where they do not, the user is asked. */

/** The usual headings of the columns that are no objectives, as `normalisedName` spells them. */
const LABELS = {
  person: /^(?:person|participant|user|subject|respondent|expert|dm|decisionmaker)(?:id|no|number|name)?$/,
  session: /^(?:session|task|run)(?:id|no|number)?$/,
  iteration: /^(?:iteration|iter|round)(?:no|number|index)?$/,
  kind: /^(?:row)?(?:kind|type)$|^event$/,
  method: /^method$/,
};
type Label = keyof typeof LABELS;

/** What people call the two kinds of point, in a heading or in the column of kinds. */
const WORDS = {
  aspiration: "aspiration[ _.-]?levels?|aspirations?|reference[ _.-]?point|ref[ _.-]?point|reference|asp|ref",
  solution: "solutions?|sol|results?|shown",
};
export type PointKind = keyof typeof WORDS;
const POINT_KINDS = ["aspiration", "solution"] as const;

export type LogColumns = Partial<Record<Label, number>> &
  Record<"person" | "iteration", number> &
  /** With a column of kinds, these two are the same. */
  Record<PointKind, number[]> & { warnings: Notice[] };

/** Whether a line names the column of iterations or of people. */
export function isLogHeader(cells: string[], options: LogOptions): boolean {
  const given = [options.iteration, options.person].flatMap((name) => (name && !/^\d+$/.test(name) ? name : []));
  const isKnown = (key: string): boolean =>
    LABELS.iteration.test(key) || LABELS.person.test(key) || given.map(normalisedName).includes(key);
  return cells.length > 2 && cells.map(normalisedName).some(isKnown);
}

/** What a cell of the column of kinds says that its row is. */
export function pointKindOf(cell: string): PointKind | undefined {
  return POINT_KINDS.find((kind) => new RegExp(`^(?:${WORDS[kind]})$`, "i").test(cell));
}

export function logColumns(header: string[], objectives: readonly string[], options: LogOptions): LogColumns {
  const table = { header, columns: [...header.keys()].filter((column) => header[column] !== "") };
  const isWide = options.aspiration !== undefined || options.solution !== undefined;
  if (isWide && (options.kind ?? options.columns) !== undefined)
    throw badTable(
      'Leave out the option "kind" and the option "columns". They are for rows that have only an aspiration or only a solution.',
    );
  const [person, iteration] = (["person", "iteration"] as const).map((label) => {
    const column = labelColumn(table, label, objectives, options[label]);
    if (column !== undefined) return column;
    throw badTable(`Which column is the ${label}? ${headerWords(table)} Name it with the option "${label}".`);
  });
  if (person === iteration) throw badTable("The person and the iteration need a column each.");
  const session = labelColumn(table, "session", objectives, options.session);
  const method = labelColumn(table, "method", objectives);
  const kind = isWide ? undefined : labelColumn(table, "kind", objectives, options.kind);
  const labels = { person, iteration, session, method, kind };
  const rest = { header, columns: table.columns.filter((column) => !Object.values(labels).includes(column)) };
  const warnings: Notice[] = [];
  const find = (part: Headed, names: readonly string[], option: "columns" | PointKind): number[] =>
    options[option] === undefined
      ? matched(part, table, names, option, warnings)
      : picked(table, options[option], option, names.length);

  if (kind !== undefined) {
    const columns = find(rest, objectives, "columns");
    return { ...labels, aspiration: columns, solution: columns, warnings };
  }
  const [aspirations, solutions] = POINT_KINDS.map((pointKind) => markedAs(pointKind, rest));
  if (!isWide && aspirations.columns.length === 0) {
    const advice = `Name the column that says so with the option "kind". If a row has both, give their columns with the option "aspiration" and the option "solution".`;
    throw badTable(`What is an aspiration, and what is a solution? ${headerWords(table)} ${advice}`);
  }
  const aspiration = find(aspirations, objectives, "aspiration");
  // Beside `ref_cost`, a plain `cost` is the solution's. Where the log names the objectives, its names pair the columns.
  const plain = rest.columns.filter((column) => !aspiration.includes(column));
  const headings = aspiration.map((column) => aspirations.header[column]);
  const names = headings.includes("") ? objectives : headings;
  const solution = find(solutions.columns.length > 0 ? solutions : only(header, plain), names, "solution");
  const twice = solution.filter((column) => aspiration.includes(column));
  if (twice.length > 0) throw badTable(`The aspiration and the solution both have ${columnWords(table, twice)}.`);
  const unread = plain.filter((column) => !solution.includes(column) && /^sol/i.test(header[column]));
  if (unread.length > 0 && options.solution === undefined) {
    const message = `Did not read ${columnWords(table, unread)}. If those are more solutions, give each a row.`;
    warnings.push({ code: "unread-columns", message });
  }
  return { ...labels, aspiration, solution, warnings };
}

function labelColumn(
  table: Required<Headed>,
  label: Label,
  objectives: readonly string[],
  option?: string,
): number | undefined {
  if (option !== undefined) return picked(table, option, label, 1)[0];
  const [found, ...others] = table.columns.filter(
    (column) => LABELS[label].test(normalisedName(table.header[column])) && !objectives.includes(table.header[column]),
  );
  if (others.length === 0) return found;
  const advice = label === "method" ? "Rename one." : `Choose with the option "${label}".`;
  throw badTable(`Each of ${columnWords(table, [found, ...others])} could be the ${label}. ${advice}`);
}

function picked(table: Headed, choice: string, option: string, count: number): number[] {
  const columns = pickColumns(table, choice);
  if (columns.length === count) return columns;
  throw badTable(`The option "${option}" picks ${counted(columns.length, "column")}, and must pick ${count}.`);
}

/** The table with only these columns named. */
function only(header: string[], columns: number[]): Required<Headed> {
  return { header: header.map((name, column) => (columns.includes(column) ? name : "")), columns };
}

/** The columns such as `ref_cost`, `cost (aspiration)` or `sol2`, under the names `cost` and `f2`. */
function markedAs(kind: PointKind, { header, columns }: Required<Headed>): Required<Headed> {
  const gap = "[\\s_.:()[\\]-]";
  const mark = new RegExp(`^(?:${WORDS[kind]})(?:${gap}+|(?=\\d+$))|${gap}+(?:${WORDS[kind]})${gap}*$`, "i");
  const marked = columns.filter((column) => mark.test(header[column]));
  const names = header.map((name) => name.replace(mark, "").replace(/^(\d+)\]?$/, "f$1"));
  return only(names, marked);
}

/** The column of each objective, by name. The order decides only if the objectives have no names, and nothing else is left. */
function matched(
  part: Headed,
  table: Headed,
  objectives: readonly string[],
  option: string,
  warnings: Notice[],
): number[] {
  const found = objectives.map(columnFinder(part));
  if (found.every((column) => column !== undefined) && new Set(found).size === found.length) return found;
  const isUnnamed = objectives.every((name, axis) => name === defaultName(axis));
  const countsFromZero = part.columns.every((column, axis) => part.header?.[column] === `f${axis}`);
  const isFree = countsFromZero || found.every((column) => column === undefined);
  if (isUnnamed && isFree && part.columns.length === objectives.length) {
    const message = `Took ${columnWords(table, part.columns)} for the objectives, in that order.`;
    warnings.push({ code: "columns-in-order", message });
    return part.columns;
  }
  const missing = objectives.filter((_, axis) => found[axis] === undefined || found.indexOf(found[axis]) < axis);
  const whose = option === "columns" ? "" : `the ${option}'s `;
  const advice = `Name the columns after the objectives, or pick them with the option "${option}".`;
  throw badTable(`There is no column for ${whose}${listed(missing.map(quoted))}. ${headerWords(table)} ${advice}`);
}
