import type { Sense } from "../../adm/space.js";
import { LIMITS } from "../../api/limits.js";
import type { Notice } from "../../api/sessions.js";
import type { Objective } from "../../api/settings.js";
import { nondominatedRows } from "../../problems/dominance.js";
import { counted, listed, quoted } from "../../text/words.js";
import { warningsAboutFront } from "../front-warnings.js";
import { parseJson } from "../json.js";
import { isRecord } from "../json-schema.js";
import { isUnset, normaliseSense } from "../normalise.js";
import { defaultName } from "../requests.js";
import { badTable, PICK, SET_HEADER } from "./cells.js";
import { declaredColumns } from "./declared.js";
import { inferColumns } from "./infer.js";
import { type Layout, layoutOf, type TableOptions } from "./layout.js";
import { columnsFor } from "./match.js";
import { pickColumns } from "./pick.js";
import { readValues, type TableValues } from "./values.js";
import { guessedEncoding, infeasibleRows, mergedSets } from "./warnings.js";

export interface Front {
  objectives: Objective[];
  ideal: number[];
  nadir: number[];
  /** Every row that was read, the dominated ones too. */
  paretoFront: number[][];
}

type KnownObjectives = readonly Partial<Objective>[] | undefined;

/**
 * A table as a Pareto front: the extremes of its nondominated rows are the ideal and nadir. `known` is what the
 * settings say of the objectives. If `settings`, as JSON, give an ideal or a nadir, a single point is front enough.
 */
export function readFront(
  bytes: Uint8Array,
  options: TableOptions & { senses?: string; settings?: string },
  known?: KnownObjectives,
): { front: Front; warnings: Notice[] } {
  const knownNames = known?.some(({ name }) => name)
    ? known.map(({ name }, axis) => name ?? defaultName(axis))
    : undefined;
  const layout = layoutOf(bytes, knownNames ?? [], options, { mostRows: LIMITS.frontRows, isFront: true });
  if (layout.rows.length === 0) throw badTable("The table has no rows of numbers.");
  let columns: number[];
  if (options.columns !== undefined) columns = pickColumns(layout, options.columns);
  else columns = knownNames ? columnsFor(layout, knownNames) : inferColumns(layout, known?.length);
  checkObjectiveCount(layout, columns.length, known);
  const values = readValues(layout, columns, [], options.decimal);
  const { rows, solutions: paretoFront } = values;
  if (rows.length === 0) throw badTable(`No row of the table has a value for any objective. ${PICK}`);

  const headings = columns.map((column) => layout.header?.[column] ?? "");
  const isNamed = !knownNames && !headings.every((name) => /^\d*$|^\[,\d+\]$/.test(name));
  const names = knownNames ?? headings.map((name, axis) => (isNamed && name) || defaultName(axis));
  const given = sensesOf(options.senses, columns.length) ?? names.map((_, axis) => known?.[axis].sense);
  const objectives = withSenses(layout, columns, names, given);
  const nondominated = nondominatedRows({ objectives }, paretoFront);
  const extreme = (axis: number, isLowest: boolean): number =>
    nondominated.reduce((most, row) => (isLowest ? Math.min : Math.max)(most, row[axis]), nondominated[0][axis]);
  const ideal = objectives.map(({ sense }, axis) => extreme(axis, sense === "min"));
  const nadir = objectives.map(({ sense }, axis) => extreme(axis, sense === "max"));
  const front = { objectives, ideal, nadir, paretoFront };
  // Under the user's own bounds, the warnings come from `reviewOf`, which knows those bounds.
  const hasBounds = givesBounds(options.settings);
  if (!hasBounds) checkExtent(layout, front, values);
  const warnings = [
    ...layout.warnings,
    ...guessedEncoding(layout, () => (isNamed ? names : [])),
    ...infeasibleRows(layout, rows, columns),
    ...mergedSets(rows, nondominated.length < rows.length),
    ...(hasBounds ? [] : warningsAboutFront(front, paretoFront, nondominated)),
  ];
  return { front, warnings };
}

function checkObjectiveCount(layout: Layout, k: number, known: KnownObjectives): void {
  const size = `The table has ${counted(k, "column")}`;
  const hint = transposedHint(layout.rows.length, k);
  const { fewestObjectives: fewest, objectives: most } = LIMITS;
  if (k < fewest || k > most)
    throw badTable(`${size}, and the limits are ${fewest} to ${most} objectives. ${PICK}${hint}`);
  if (known && known.length !== k) throw badTable(`${size}, but the settings have ${known.length} objectives.${hint}`);
}

function transposedHint(rows: number, k: number): string {
  const isLikely = rows < k && rows >= LIMITS.fewestObjectives && rows <= LIMITS.objectives;
  return isLikely ? ` With only ${rows} rows it may be transposed: it needs one row for each solution.` : "";
}

function sensesOf(option: string | undefined, k: number): Sense[] | undefined {
  const senses = option?.split(",").map(normaliseSense);
  if (!senses) return undefined;
  if (!senses.every((sense): sense is Sense => sense === "min" || sense === "max") || ![1, k].includes(senses.length))
    throw badTable(`"senses" must be min or max, once for all or once for each of the ${k}, with commas between.`);
  return Array.from({ length: k }, (_, axis) => senses[axis % senses.length]);
}

/** A sense that the user gave overrides one in the file's comments. */
function withSenses(layout: Layout, columns: number[], names: string[], given: (Sense | undefined)[]): Objective[] {
  const declared = declaredColumns(layout.declared, layout.columns)?.objectives ?? [];
  const objectives = names.map((name, axis) => ({
    name,
    sense: given[axis] ?? layout.declared.senses.get(declared.indexOf(columns[axis])) ?? "min",
  }));
  const maximised = objectives
    .filter(({ sense }, axis) => sense === "max" && !given[axis])
    .map(({ name }) => quoted(name));
  if (maximised.length > 0) {
    const message = `Took ${listed(maximised)} as maximised, as the comments say. The option "senses" overrides them.`;
    layout.warnings.push({ code: "declared-senses", message });
  }
  return objectives;
}

function givesBounds(settings: string | undefined): boolean {
  const parsed = settings === undefined ? undefined : parseJson(settings, "The parameter settings");
  return isRecord(parsed) && !(isUnset(parsed.ideal) && isUnset(parsed.nadir));
}

/** Refuses a front whose nondominated rows give an objective no range. One that is constant throughout is left to the settings. */
function checkExtent(layout: Layout, { objectives, ideal, nadir, paretoFront }: Front, { rows }: TableValues): void {
  const varies = ideal.map((best, axis) => paretoFront.some((row) => row[axis] !== best));
  if (!varies.includes(true)) {
    const size = rows.length === 1 ? "one row" : `one row, ${rows.length} times over`;
    throw badTable(`The front has ${size}, which gives no range from an ideal to a nadir. It needs two or more.`);
  }
  const flat = varies.findIndex((does, axis) => does && ideal[axis] === nadir[axis]);
  if (flat < 0) return;
  const winner = rows[paretoFront.findIndex((row) => row.every((value, axis) => value === ideal[axis]))];
  const fact = winner
    ? `The row in line ${winner.number} dominates all others, so the front is one point.`
    : `All nondominated rows have ${ideal[flat]} for ${quoted(objectives[flat].name)}, which leaves it no range.`;
  if (winner === rows[0] && layout.warnings.some(({ code }) => code === "possible-header"))
    throw badTable(`${fact} It may be a header that numbers the columns, as pandas writes. ${SET_HEADER}`);
  const senses = objectives.map(({ sense }) => sense);
  const question = senses.includes("max")
    ? `Is each objective maximised or minimised as it should be? They were read as ${senses}; set the option "senses".`
    : 'Is an objective maximised? Say so with the option "senses", which takes min or max for each.';
  throw badTable(`${fact} ${question}${transposedHint(rows.length, senses.length)}`);
}
