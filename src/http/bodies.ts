import type { FastifyInstance, FastifyRequest } from "fastify";
import Type from "typebox";
import { choice, optional, text } from "../api/parts.js";
import type { RawBody } from "../input/raw-body.js";
import { dropStalledUploads, paceUploads } from "./uploads.js";

export const TABLE_TYPES = ["text/csv", "text/tab-separated-values"];

const forTable = "For a body that is a table";
const tableOptions = {
  columns: optional(
    text(
      `${forTable}: the objectives' columns, as names, prefixes, numbers from 1 or ranges, such as \`cost,values_*,5-6\`.`,
    ),
  ),
  header: optional(Type.Boolean({ description: `${forTable}: whether it has a header, where that cannot be seen.` })),
  decimal: optional(
    choice("DecimalMark", `${forTable}: its decimal mark, where that cannot be seen.`, ["point", "comma"]),
  ),
};
const closed = { additionalProperties: false };
export const RowsQuery = Type.Object(tableOptions, closed);
export const SolutionsQuery = Type.Object(
  { ...tableOptions, variables: optional(text(`${forTable}: the variables' columns.`)) },
  closed,
);
export const FrontQuery = Type.Object(
  {
    ...tableOptions,
    senses: optional(text(`${forTable}: \`min\` or \`max\`, once or for each objective, such as \`min,max\`.`)),
    settings: optional(text(`${forTable}: the other settings, as a JSON object.`)),
  },
  closed,
);

/** Every body arrives as bytes, whatever it is labelled as: clients often label JSON as a form, as text or not at all. */
export function acceptAnyBody(app: FastifyInstance): void {
  paceUploads(app);
  dropStalledUploads(app);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  app.addHook("onRequest", ({ headers }, _reply, done) => {
    if (!/^[\w.+-]+\/[\w.+-]+\s*(;|$)/.test(headers["content-type"] ?? "")) delete headers["content-type"];
    done();
  });
}

export function rawBody({ body, headers, query }: FastifyRequest): RawBody {
  const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  const label = headers["content-type"]?.toLowerCase() ?? "";
  const isTable =
    TABLE_TYPES.includes(label.split(";")[0].trim()) &&
    !/^(?:\xef\xbb\xbf)?\s*(?:\{|$)/.test(bytes.toString("latin1", 0, 64));
  return { bytes, isTable, charset: /charset="?([\w-]+)/.exec(label)?.[1], query: { ...(query as RawBody["query"]) } };
}
