import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { Static, TSchema } from "typebox";
import { BY_OBJECTIVE, COMPONENTS, IN_TRIALS } from "../api/parts.js";
import { invalid, overLimit, type Refusal } from "../api/refusal.js";
import { counted, grouped, listed, quoted } from "../text/words.js";
import { type JsonSchema, resolved, segmentInto } from "./json-schema.js";
import { Normaliser } from "./normalise.js";
import { type PathSegment, pathInWords, pointerTo, suggestion } from "./path.js";

function validator(coerceTypes: boolean): Ajv {
  const keywords = [BY_OBJECTIVE, IN_TRIALS, "example"];
  return new Ajv({ coerceTypes, useDefaults: coerceTypes, verbose: true, keywords, formats: { double: true } });
}

/** Bodies are never coerced: Fastify's own validator would read [null, "1", true] as [0, 1, 1]. */
const forBodies = validator(false);
const forParameters = validator(true);

function compile(ajv: Ajv, schema: TSchema): ValidateFunction {
  for (const [name, component] of COMPONENTS) if (!ajv.schemas[name]) ajv.addSchema(component);
  return ajv.compile(schema);
}

const compiled = new Map<TSchema, ValidateFunction>();

/** A body in any ordinary form, as the clean and valid value of its schema. Throws a Refusal otherwise. */
export function readAs<Schema extends TSchema>(
  schema: Schema,
  body: unknown,
  objectives: readonly string[],
): Static<Schema> {
  const normalised = new Normaliser(objectives).normalise(body, schema as JsonSchema);
  const validate = compiled.get(schema) ?? compile(forBodies, schema);
  compiled.set(schema, validate);
  if (validate(normalised)) return normalised as Static<Schema>;
  throw validationRefusal(validate, schema, objectives);
}

/** A check of a path's or a query's parameters, which arrive as text. It converts them in place. */
export function parameterCheck(schema: TSchema): (parameters: unknown) => Refusal | undefined {
  const validate = compile(forParameters, schema);
  return (parameters) => (validate(parameters) ? undefined : validationRefusal(validate, schema, []));
}

function validationRefusal(validate: ValidateFunction, schema: TSchema, objectives: readonly string[]): Refusal {
  const [error] = validate.errors as ErrorObject[];
  const path = pathOf(error.instancePath, resolved(schema));
  if (error.keyword === "required") path.push(String(error.params.missingProperty));
  if (error.keyword === "additionalProperties") {
    const wrong = String(error.params.additionalProperty);
    const known = Object.keys((error.parentSchema as JsonSchema).properties ?? {});
    return invalid(pointerTo([wrong]), `There is no parameter ${quoted(wrong)}. ${suggestion(wrong, known)}`);
  }
  const refusal = ["maximum", "maxLength"].includes(error.keyword) ? overLimit : invalid;
  return refusal(pointerTo(path), `${pathInWords(path, objectives)} ${complaint(error)}`);
}

function pathOf(pointer: string, root: JsonSchema): PathSegment[] {
  let shape = root;
  return pointer
    .split("/")
    .slice(1)
    .map((segment) => {
      const step = shape.type === "array" ? segmentInto(shape, Number(segment)) : segment;
      shape = resolved(shape.items ?? shape.properties?.[segment] ?? {});
      return step;
    });
}

const TYPES: Record<string, string> = {
  number: "a finite number",
  integer: "a whole number",
  string: "text",
  array: "an array",
  object: "a JSON object",
  boolean: "true or false",
};
const BOUNDS: Record<string, string> = { "<=": "at most", ">=": "at least", "<": "less than", ">": "greater than" };

function complaint({ keyword, params, data, message }: ErrorObject): string {
  switch (keyword) {
    case "required":
      return "is missing. It is required.";
    case "type":
      return `must be ${TYPES[params.type]}, but is ${described(data)}.`;
    case "enum":
      return `must be ${listed((params.allowedValues as string[]).map(quoted), "or")}, but is ${described(data)}.`;
    case "minimum":
    case "maximum":
    case "exclusiveMinimum":
    case "exclusiveMaximum": {
      const bound = Number.isSafeInteger(params.limit) ? grouped(params.limit) : params.limit;
      return `must be ${params.limit === 1e-12 ? "positive, and " : ""}${BOUNDS[params.comparison]} ${bound}, but is ${data}.`;
    }
    case "minItems":
      return `must have at least ${counted(params.limit, "entry")}.`;
    case "minLength":
      return "must not be empty.";
    case "maxLength":
      return `is too long: the limit is ${grouped(params.limit)} characters.`;
    case "pattern":
      return "must not contain control characters, such as a line break.";
    default:
      return `${message}.`;
  }
}

function described(value: unknown): string {
  if (value === null) return "null (which is how MATLAB and JavaScript write NaN and infinity)";
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "NaN, infinite or too large";
  if (typeof value === "string") return `the text ${quoted(value)}`;
  return typeof value === "object" ? (Array.isArray(value) ? "an array" : "an object") : String(value);
}
