/** A setting of a model, a value function or an imperfection. Its field, its flag and their help follow from this. */
export interface Parameter<Value = unknown> {
  /** `points` are rows of objective values, in the user's own signs. */
  type: "real" | "whole" | "points";
  /** What it is, without a full stop. */
  help: string;
  /** Without one, the user must give a value, unless `isOptional`. */
  default?: Value;
  isOptional?: boolean;
  bounds?: Partial<Record<"minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum", number>>;
}

/** One declaration for each field of `Values`. */
export type ParameterDeclarations<Values> = { [Name in keyof Values]-?: Parameter<Values[Name]> };

/** Why a parameter cannot be used. */
export interface Objection {
  parameter: string;
  detail: string;
}

export type KindTable = Record<string, { parameters: Record<string, Parameter> }>;

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type ValuesOf<Kind> = Kind extends { parameters: infer All }
  ? { [Name in keyof All]?: All[Name] extends Parameter<infer Value> ? Value : never }
  : never;

/** The parameters of all the kinds of a table, each optional. */
export type AnyParameters<Table> = Intersection<ValuesOf<Table[keyof Table]>>;

export const FRACTION = { exclusiveMinimum: 0, exclusiveMaximum: 1 };

/** Each parameter that any kind has, with the kinds that have it. Those share its type and bounds. */
export function parametersIn(table: KindTable): Map<string, [kind: string, parameter: Parameter][]> {
  const owners = new Map<string, [string, Parameter][]>();
  for (const [kind, { parameters }] of Object.entries(table)) {
    for (const [name, parameter] of Object.entries(parameters))
      owners.set(name, [...(owners.get(name) ?? []), [kind, parameter]]);
  }
  return owners;
}
