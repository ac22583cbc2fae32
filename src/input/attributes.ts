import { LIMITS } from "../api/limits.js";
import { invalid, overLimit } from "../api/refusal.js";
import { counted, quoted } from "../text/words.js";
import { isRecord } from "./json-schema.js";
import { isUnset, unboxed } from "./normalise.js";
import { type PathSegment, pathInWords, pointerTo } from "./path.js";

export type Attributes = Record<string, unknown>;

/** Levels of arrays and objects in one solution's attributes, its own included. */
const DEPTH = 32;

/** An iteration's `variables` and `attributes`, each as one entry for each of its solutions. Validation follows. */
export function extrasOf(
  sentVariables: unknown,
  sentAttributes: unknown,
  count: number,
): { variables?: unknown; attributes?: unknown } {
  const isOneRow = count === 1 && isFlat(sentVariables);
  const variables = perSolution("variables", isOneRow ? [sentVariables] : sentVariables, count);
  const listed = perSolution("attributes", sentAttributes, count);
  const attributes = Array.isArray(listed) ? listed.map((row) => (isUnset(row) ? {} : unboxed(row))) : listed;
  if (Array.isArray(attributes)) checkRows("attributes", attributes);
  if (!Array.isArray(variables) || variables.every(isNumeric)) return { variables, attributes };
  checkRows("variables", variables);
  const moved = variables.map((row) => (isRecord(row) ? row : { variables: Array.isArray(row) ? row : [row] }));
  if (attributes === undefined) return { attributes: moved };
  if (!Array.isArray(attributes) || !attributes.every(isRecord)) return { attributes };
  return { attributes: moved.map((record, row) => merged(record, attributes[row], row)) };
}

/** Objects from named columns. Each repeats the names, so a small body could otherwise grow without bound. */
export function recordsOf<Row>(
  names: string[],
  rows: readonly Row[],
  valuesOf: (row: Row, index: number) => unknown[],
): Attributes[] {
  if (rows.length * names.reduce((sum, name) => sum + name.length + '"":0,'.length, 0) > LIMITS.bodyBytes) {
    const limit = `${LIMITS.bodyBytes / 2 ** 20} MiB`;
    throw overLimit("", `As one object for each row, the attributes pass the limit of ${limit}. Send fewer columns.`);
  }
  return rows.map((row, index) => Object.fromEntries(valuesOf(row, index).map((value, at) => [names[at], value])));
}

/** MATLAB flattens the variables of a single solution, as it does the solution. */
function isFlat(value: unknown): boolean {
  return Array.isArray(value) && value.some((entry) => typeof entry !== "object" || entry === null);
}

function perSolution(field: string, value: unknown, count: number): unknown {
  if (isUnset(value)) return undefined;
  const rows = isRecord(value) ? rowsOfRecord(value, count) : typeof value === "number" ? [value] : value;
  if (!Array.isArray(rows) || rows.length === count || rows.length > LIMITS.solutionsPerIteration) return rows;
  const sizes = `${counted(rows.length, "row")}, and solutions has ${counted(count, "row")}`;
  throw invalid(`/${field}`, `${field} has ${sizes}. Send one row of ${field} for each solution, or none.`);
}

/** A data frame by column, or else the object of a single solution. */
function rowsOfRecord(record: Attributes, count: number): Attributes[] {
  const columns = Object.values(record);
  const isColumn = (column: unknown): column is unknown[] => Array.isArray(column) && column.length === count;
  if (!columns.every(isColumn)) return [record];
  return recordsOf(Object.keys(record), columns[0], (_, row) => columns.map((column) => column[row]));
}

/** A null among numbers is how some encoders write NaN, so it is left for validation to refuse. */
function isNumeric(row: unknown): boolean {
  const isNumber = (entry: unknown): boolean => typeof entry === "number" || entry === null || entry === undefined;
  return Array.isArray(row) ? row.every((entry) => isNumber(unboxed(entry))) : isNumber(row);
}

function merged(variables: Attributes, attributes: Attributes, row: number): Attributes {
  const twice = Object.keys(variables).find((key) => Object.hasOwn(attributes, key));
  if (twice === undefined) return { ...variables, ...attributes };
  const cause = "Variables that are not numbers join the attributes, so rename one of them.";
  const pointer = pointerTo(["attributes", { index: row, noun: "row" }, twice]);
  throw invalid(pointer, `Row ${row + 1} has ${quoted(twice)} in both variables and attributes. ${cause}`);
}

/** Refuses what JSON cannot hold. NaN and infinities pass, since JSON.stringify stores them as null. */
function checkRows(field: string, rows: unknown[]): void {
  const path: PathSegment[] = [field];
  const check = (value: unknown, step: string | number): void => {
    if (value === null || ["undefined", "string", "boolean", "number"].includes(typeof value)) return;
    path.push(typeof step === "string" ? step : { index: step, noun: path.length === 1 ? "row" : "entry" });
    if (path.length > DEPTH + 1) {
      const row = path.slice(0, 2);
      throw overLimit(pointerTo(row), `${pathInWords(row, [])} is nested too deeply: the limit is ${DEPTH} levels.`);
    }
    if (Array.isArray(value)) value.forEach(check);
    else if (isRecord(value) && Object.prototype.toString.call(value) === "[object Object]") {
      for (const key of Object.keys(value)) check(value[key], key);
    } else
      throw invalid(pointerTo(path), `${pathInWords(path, [])} is not a JSON value. Send null or text in its place.`);
    path.pop();
  };
  rows.forEach(check);
}
