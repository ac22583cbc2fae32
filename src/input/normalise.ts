import { BY_OBJECTIVE } from "../api/parts.js";
import { invalid, overLimit, type Refusal } from "../api/refusal.js";
import { counted, grouped, listed, quoted } from "../text/words.js";
import { isRecord, type JsonSchema, resolved, segmentInto } from "./json-schema.js";
import { type PathSegment, pathInWords, pointerTo, suggestion } from "./path.js";

/** `min` or `max` for the ways that people write them; anything else as it is. */
export function normaliseSense(sense: string): string {
  return /^(min|max)(imi[sz](e|ed|ation)|imum)?$/i.exec(sense.trim())?.[1].toLowerCase() ?? sense;
}

/**
 * Brings the forms that users' encoders produce to the one shape that the schema describes. It only rearranges, and
 * never changes a value's type: whatever it does not recognise is left for validation to refuse.
 */
export class Normaliser {
  /** With no objectives' names, as when the ideal is missing, nothing is matched or counted. */
  constructor(private readonly objectives: readonly string[]) {}

  normalise(value: unknown, schema: JsonSchema, path: PathSegment[] = []): unknown {
    const shape = resolved(schema);
    if (shape.type === "array") return this.normaliseList(value, shape, path);
    const bare = path.length > 0 ? unboxed(value) : value;
    if (shape.type === "object") return isRecord(bare) ? this.normaliseObject(bare, shape, path) : value;
    return shape.$id === "Sense" && typeof bare === "string" ? normaliseSense(bare) : bare;
  }

  private normaliseObject(value: Record<string, unknown>, shape: JsonSchema, path: PathSegment[]): unknown {
    const fields = shape.properties ?? {};
    if (shape.additionalProperties && Object.keys(fields).length === 0) return value;
    const normalised: Record<string, unknown> = {};
    for (const [field, content] of Object.entries(value)) {
      if (!Object.hasOwn(fields, field)) {
        throw this.refuse(path, `has no field ${quoted(field)}. ${suggestion(field, Object.keys(fields))}`, field);
      }
      if (isUnset(content) && !shape.required?.includes(field)) continue;
      normalised[field] = this.normalise(content, fields[field], [...path, field]);
    }
    return normalised;
  }

  private normaliseList(value: unknown, shape: JsonSchema, path: PathSegment[]): unknown {
    const item = resolved(shape.items ?? {});
    const list = this.asList(value, shape, item, path);
    if (!Array.isArray(list)) return list;
    this.checkLength(list, shape, path);
    if (item.type === "number") return list.some(Array.isArray) ? list.map(unboxed) : list;
    return list.map((entry, index) => this.normalise(entry, item, [...path, segmentInto(shape, index)]));
  }

  private checkLength(list: unknown[], shape: JsonSchema, path: PathSegment[]): void {
    if (shape.maxItems === undefined || list.length <= shape.maxItems) return;
    const size = `has ${counted(list.length, segmentInto(shape, 0).noun)}, and the limit is ${grouped(shape.maxItems)}.`;
    throw overLimit(pointerTo(path), `${pathInWords(path, this.objectives)} ${size}`);
  }

  private asList(value: unknown, shape: JsonSchema, item: JsonSchema, path: PathSegment[]): unknown {
    if (item[BY_OBJECTIVE]) return this.asRows(value, shape, path);
    if (shape[BY_OBJECTIVE] && isRecord(value)) return this.inOrder(value, path);
    // MATLAB writes a list of one as the thing itself.
    if (typeof value === "number" && !shape[BY_OBJECTIVE]) return [value];
    return isRecord(value) && item.type === "object" ? [value] : value;
  }

  private asRows(value: unknown, shape: JsonSchema, path: PathSegment[]): unknown {
    const k = this.objectives.length;
    if (isRecord(value)) return this.rowsOfColumns(value, shape, path);
    // pymoo's result is None when nothing is feasible, and numpy.atleast_2d boxes that twice.
    if (unboxed(unboxed(value)) === null) {
      throw this.refuse(path, "must be an array of rows, but is null. If there is no feasible solution, send [].");
    }
    if (!Array.isArray(value) || value.length === 0 || k === 0) return value;
    if (value.every((entry) => typeof entry !== "object" || entry === null)) {
      if (value.length === k) return [value];
      const advice = `Send rows: one array of ${k} numbers for each solution. In Julia, use collect(eachrow(F)).`;
      throw this.refuse(path, `is a flat list of ${counted(value.length, "value")}, with ${k} objectives. ${advice}`);
    }
    const wrong = value.findIndex((row) => Array.isArray(row) && row.length !== k);
    if (wrong < 0) return value;
    const width: number = value[wrong].length;
    if (value.length === k && width > 0 && value.every((row) => Array.isArray(row) && row.length === width)) {
      const advice = "Send one row for each solution. In Julia, use collect(eachrow(F)).";
      const size = `${k} rows of ${counted(width, "value")}, with ${k} objectives`;
      throw this.refuse(path, `looks transposed: ${size}. ${advice}`);
    }
    const advice = `Send one for each of the ${k} objectives: ${listed(this.objectives.map(quoted))}.`;
    throw this.refuse([...path, { index: wrong, noun: "row" }], `has ${counted(width, "value")}. ${advice}`);
  }

  /** One solution keyed by name, or a data frame with a column for each objective. */
  private rowsOfColumns(value: Record<string, unknown>, shape: JsonSchema, path: PathSegment[]): unknown {
    const columns = this.inOrder(value, path);
    if (!Array.isArray(columns)) return value;
    if (!columns.every((column) => Array.isArray(column))) return [columns];
    if (columns.some((column) => column.length !== columns[0].length)) {
      throw this.refuse(path, "has columns of different lengths. Give each objective one value for each solution.");
    }
    this.checkLength(columns[0], shape, path);
    return columns[0].map((_, row) => columns.map((column): unknown => column[row]));
  }

  private inOrder(value: Record<string, unknown>, path: PathSegment[]): unknown {
    if (this.objectives.length === 0) return value;
    const unknown = Object.keys(value).find((name) => !this.objectives.includes(name));
    if (unknown !== undefined) {
      const advice = `The objectives are ${listed(this.objectives.map(quoted))}; the setting "objectives" names them.`;
      throw this.refuse(path, `names ${quoted(unknown)}, which is not an objective. ${advice}`, unknown);
    }
    const missing = this.objectives.find((name) => !Object.hasOwn(value, name));
    if (missing !== undefined)
      throw this.refuse(path, `has no value for ${quoted(missing)}. Give every objective one.`);
    return this.objectives.map((name) => value[name]);
  }

  private refuse(path: PathSegment[], complaint: string, field?: string): Refusal {
    const pointer = pointerTo(field === undefined ? path : [...path, field]);
    return invalid(pointer, `${pathInWords(path, this.objectives)} ${complaint}`);
  }
}

/** How an unset field arrives: None from Python, [] from Java and MATLAB, {} from R. */
export function isUnset(value: unknown): boolean {
  if (value === null || value === undefined) return true;
  return Array.isArray(value) ? value.length === 0 : isRecord(value) && Object.keys(value).length === 0;
}

/** R writes a scalar as a list of one. */
export function unboxed(value: unknown): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}
