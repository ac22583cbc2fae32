import type { FastifyInstance, FastifyRequest } from "fastify";
import Type, { type Static } from "typebox";
import { choice, optional, text } from "../api/parts.js";
import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { StudyRequest } from "../api/studies.js";
import { decodeText } from "../input/decode.js";
import { parseJson } from "../input/json.js";
import { isRecord } from "../input/shape.js";
import { readAs } from "../input/validate.js";
import type { Workers } from "../work/workers.js";

export const TABLE_TYPES = ["text/csv", "text/tab-separated-values"];

const forTable = "For a body that is a table";
const tableOptions = {
  columns: optional(
    text(`${forTable}: the objectives' columns, as names, numbers from 1 or ranges, such as \`cost,3-4\`.`),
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

/** What a body holds, not yet validated, and the warnings that reading it gave. */
export interface Body {
  content: unknown;
  warnings: Notice[];
}

/** Every body arrives as bytes, whatever it is labelled as: clients often label JSON as a form, as text or not at all. */
export function acceptAnyBody(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  app.addHook("onRequest", ({ headers }, _reply, done) => {
    if (!/^[\w.+-]+\/[\w.+-]+\s*(;|$)/.test(headers["content-type"] ?? "")) delete headers["content-type"];
    done();
  });
}

function bytesOf(request: FastifyRequest): Buffer {
  return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
}

function isTable(request: FastifyRequest): boolean {
  const type = request.headers["content-type"]?.split(";")[0].trim().toLowerCase() ?? "";
  return (
    TABLE_TYPES.includes(type) && !/^(?:\xef\xbb\xbf)?\s*(?:\{|$)/.test(bytesOf(request).toString("latin1", 0, 64))
  );
}

/** The JSON in a body; undefined if there is none. */
export function optionalJson(request: FastifyRequest): unknown {
  const json = decodeText(bytesOf(request));
  return json.trim() === "" ? undefined : parseJson(json);
}

function jsonBody(request: FastifyRequest, example: string): Body {
  const content = optionalJson(request);
  if (content === undefined) {
    throw invalid(
      "",
      `The request has no body. Send JSON such as ${example}. Octave's webwrite drops the body; call curl there.`,
      "missing-body",
    );
  }
  const [option] = Object.keys(request.query as object);
  if (option)
    throw invalid(
      `/${option}`,
      `The parameter ${option} is for a table, and this body is JSON. Remove it, or send text/csv.`,
    );
  return { content, warnings: [] };
}

/** A body with solutions: JSON, or a table. */
export async function solutionsBody(request: FastifyRequest, workers: Workers, objectives: string[]): Promise<Body> {
  if (!isTable(request)) return jsonBody(request, '{"solutions": [[0.2, 0.8]]}');
  const query = request.query as Static<typeof SolutionsQuery>;
  const { warnings, solutions, variables } = await workers
    .for("input")
    .run("readSolutions", [bytesOf(request), objectives, { ...query }], "answers");
  return { content: variables ? { solutions, variables } : { solutions }, warnings };
}

/** A query: JSON, or a table of its points, with the kind in the address. */
export async function pointsBody(request: FastifyRequest, workers: Workers, objectives: string[]): Promise<Body> {
  if (!isTable(request)) return jsonBody(request, '{"kind": "choice", "points": [[0.2, 0.8], [0.6, 0.3]]}');
  const { kind } = request.query as { kind?: string };
  if (!kind) throw invalid("/kind", "A table does not say what is asked. Add a parameter such as ?kind=choice.");
  const { content, warnings } = await solutionsBody(request, workers, objectives);
  const { solutions } = content as { solutions: number[][] };
  const [best, worst] = solutions;
  if (kind !== "aspiration") return { content: { kind, points: solutions }, warnings };
  if (solutions.length === 2) return { content: { kind, best, worst }, warnings };
  throw invalid("", "The table of an aspiration has two rows: the best corner, and then the worst.", "invalid-table");
}

/** A body with settings: JSON, or a table that is the Pareto front, with the other settings in the query. */
export async function settingsBody(request: FastifyRequest, workers: Workers): Promise<Body> {
  if (!isTable(request)) return jsonBody(request, '{"ideal": [0, 0], "nadir": [1, 1]}');
  const query = request.query as Static<typeof FrontQuery>;
  const settings = parseJson(query.settings ?? "{}", "The parameter settings");
  if (!isRecord(settings)) throw invalid("/settings", "The parameter settings must be a JSON object.");
  if (settings.paretoFront)
    throw invalid("/settings", "The table is the paretoFront. Remove that from the parameter settings.");
  const { objectives } = readAs(StudyRequest, { objectives: settings.objectives }, []);
  const { front, warnings } = await workers.for("input").run("readFront", [bytesOf(request), { ...query }, objectives]);
  return {
    content: { ...settings, ...front, ideal: settings.ideal ?? front.ideal, nadir: settings.nadir ?? front.nadir },
    warnings,
  };
}
