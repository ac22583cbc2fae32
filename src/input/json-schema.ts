import type { TSchema } from "typebox";
import { BY_OBJECTIVE, COMPONENTS } from "../api/parts.js";
import type { PathSegment } from "./path.js";

/** The part of JSON Schema that this API's schemas use. */
export interface JsonSchema {
  $ref?: string;
  $id?: string;
  type?: string;
  enum?: string[];
  properties?: Record<string, JsonSchema>;
  additionalProperties?: boolean;
  required?: string[];
  items?: JsonSchema;
  maxItems?: number;
  [BY_OBJECTIVE]?: boolean;
}

export function resolved(schema: TSchema | JsonSchema): JsonSchema {
  const { $ref } = schema as JsonSchema;
  return ($ref ? COMPONENTS.get($ref.slice(0, -1)) : schema) as JsonSchema;
}

export function segmentInto(list: JsonSchema, index: number): Exclude<PathSegment, string> {
  if (list[BY_OBJECTIVE]) return { index, noun: "objective" };
  return { index, noun: list.items?.type === "array" ? "row" : "entry" };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
