import type { TSchema } from "typebox";
import { BY_OBJECTIVE, COMPONENTS } from "../api/parts.js";
import type { Step } from "./place.js";

/** The part of JSON Schema that this API's schemas use. */
export interface Shape {
  $ref?: string;
  $id?: string;
  type?: string;
  enum?: string[];
  properties?: Record<string, Shape>;
  additionalProperties?: boolean;
  required?: string[];
  items?: Shape;
  maxItems?: number;
  [BY_OBJECTIVE]?: boolean;
}

export function resolved(schema: TSchema | Shape): Shape {
  const { $ref } = schema as Shape;
  return ($ref ? COMPONENTS.get($ref.slice(0, -1)) : schema) as Shape;
}

export function stepInto(list: Shape, index: number): Exclude<Step, string> {
  if (list[BY_OBJECTIVE]) return { index, noun: "objective" };
  return { index, noun: list.items?.type === "array" ? "row" : "entry" };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
