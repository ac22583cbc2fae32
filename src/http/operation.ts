import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import Type, { type TProperties, type TSchema } from "typebox";
import { optional, whole } from "../api/parts.js";
import { TABLE_TYPES } from "./bodies.js";
import { PROBLEM_JSON, ProblemDetails } from "./errors.js";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

const FAILURES = {
  400: "The request is wrong; `errors` says where.",
  401: "The server has an API key, and the request does not.",
  403: "The request has a foreign `Host` or `Origin`, or a contest's token that does not open this.",
  404: "There is no such thing.",
  409: "The request does not fit what the server already has.",
  413: "The body is larger than 32 MiB, or than a contest's token may send.",
  429: "Too many people have joined in the last minute. Send the same request again after `Retry-After` seconds.",
  503: "The server is busy. Send the same request again after `Retry-After` seconds.",
  507: "The server's disk is full or cannot be written.",
};

/** The example would be dropped beside a bare reference, so the schema is wrapped until the document is made. */
function content(type: string, schema: TSchema, example: unknown): object {
  return { [type]: { schema: { allOf: [schema], "x-example": example } } };
}

/** A successful answer, for the OpenAPI document. */
export function answer(description: string, schema: TSchema, example: unknown): object {
  return { description, content: content("application/json", schema, example) };
}

export function textAnswer(description: string, type: string, example: string): object {
  return { description, content: content(type, Type.String(), example) };
}

export const NO_CONTENT = { description: "Done.", type: "null" };

/** An operation's answers, with the failures that every operation has and those that are `also` named. */
export function answers(
  successes: Record<number, object>,
  ...also: (404 | 409 | 429 | "writes")[]
): Record<number, object> {
  const statuses = [
    400,
    401,
    403,
    503,
    ...also.flatMap((kind) => (kind === "writes" ? [413, 507] : kind)),
  ] as (keyof typeof FAILURES)[];
  const failure = (status: keyof typeof FAILURES): object => ({
    description: FAILURES[status],
    content: { [PROBLEM_JSON]: { schema: ProblemDetails } },
  });
  return { ...successes, ...Object.fromEntries(statuses.map((status) => [status, failure(status)])) };
}

/** A request body, for the OpenAPI document. Handlers validate bodies themselves, once they know the objectives' names. */
export function body(schema: TSchema, example: unknown, tableExample?: string): object {
  const tables = tableExample === undefined ? [] : TABLE_TYPES;
  const asTable = (type: string): object =>
    content(type, Type.String(), type === "text/csv" ? tableExample : tableExample?.replaceAll(",", "\t"));
  return { content: Object.assign(content("application/json", schema, example), ...tables.map(asTable)) };
}

/** Query parameters. An unknown one is an error, so that a misspelt option is not silently ignored. */
export function query<Fields extends TProperties>(fields: Fields): Type.TObject<Fields> {
  return Type.Object(fields, { additionalProperties: false });
}

export const PAGING = {
  limit: optional(whole("The most to return. Default 50.", { minimum: 1, maximum: 1000 })),
  offset: optional(whole("How many to skip. Default 0.", { minimum: 0, maximum: 2 ** 31 - 1 })),
};

/** The parameter of a request that may wait for a change. */
export function waitParameter(until: string): Type.TOptional<Type.TInteger> {
  return optional(whole(`Wait up to this many seconds ${until}. Default 0.`, { minimum: 0, maximum: 55 }));
}
