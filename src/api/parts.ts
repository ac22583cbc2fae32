import Type, { type Static, type TProperties, type TSchema } from "typebox";
import { LIMITS } from "./limits.js";

/** Every named schema. Each becomes a component of the OpenAPI document, and so a class in generated clients. */
export const COMPONENTS = new Map<string, TSchema>();

/** Marks an array with one entry for each objective, which may also be sent keyed by name. It is not published. */
export const BY_OBJECTIVE = "x-by-objective";

export const IN_TRIALS = "x-in-trials";

type Reference<Schema extends TSchema> = Type.TUnsafe<Static<Schema>>;

/** Registers a component and returns a reference to it. */
function component<Schema extends TSchema>(name: string, schema: Schema): Reference<Schema> {
  COMPONENTS.set(name, { ...schema, $id: name });
  return Type.Unsafe<Static<Schema>>({ $ref: `${name}#` });
}

/** An object that users send. It is closed, so that a misspelt field is an error. */
export function request<Fields extends TProperties>(
  name: string,
  description: string,
  fields: Fields,
): Reference<Type.TObject<Fields>> {
  return component(name, Type.Object(fields, { description, additionalProperties: false }));
}

/** An object that users receive. It is open, so that generated clients survive a new field. */
export function response<Fields extends TProperties>(
  name: string,
  description: string,
  fields: Fields,
): Reference<Type.TObject<Fields>> {
  return component(name, Type.Object(fields, { description, additionalProperties: true }));
}

/** `inTrials` are further values that only a trial's answers have. The document lists them, and no request takes them. */
export function choice<Value extends string>(
  name: string,
  description: string,
  values: readonly Value[],
  inTrials?: readonly string[],
): Type.TUnsafe<Value> {
  return component(
    name,
    Type.Unsafe<Value>({ type: "string", enum: values, description, ...(inTrials && { [IN_TRIALS]: inTrials }) }),
  );
}

/** The fields of an object that `request` or `response` has registered. */
export function fieldsOf(reference: object): TProperties {
  return (COMPONENTS.get((reference as { $ref: string }).$ref.slice(0, -1)) as Type.TObject).properties;
}

export function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

export const optional = Type.Optional;

export function real(description?: string, bounds: Type.TNumberOptions = {}): Type.TNumber {
  return Type.Number({ format: "double", ...(description && { description }), ...bounds });
}

export function flag(description: string): Type.TBoolean {
  return Type.Boolean({ description });
}

export function whole(description: string, bounds: Type.TNumberOptions = {}): Type.TInteger {
  return Type.Integer({ description, ...bounds });
}

export function text(description: string, bounds: Type.TStringOptions = {}): Type.TString {
  return Type.String({ description, ...bounds });
}

export function list<Item extends TSchema>(
  item: Item,
  description: string,
  bounds: Type.TArrayOptions = {},
): Type.TArray<Item> {
  return Type.Array(item, { description, ...bounds });
}

/** One number for each objective. */
export function vector(description: string, item = real()): Type.TArray<Type.TNumber> {
  return list(item, description, {
    minItems: LIMITS.fewestObjectives,
    maxItems: LIMITS.objectives,
    [BY_OBJECTIVE]: true,
  });
}

export function rows(description: string, maxItems: number): Type.TArray<Type.TArray<Type.TNumber>> {
  return list(vector("One value for each objective."), description, { maxItems });
}

/** For the name of a study, a suite or a method. */
export const nameRules = { minLength: 1, maxLength: LIMITS.nameLength, pattern: "^[^\\x00-\\x1F\\x7F]*$" };
