import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { StudyRequest } from "../api/studies.js";
import type { Transferring } from "../work/work.js";
import { estimated, movable } from "../work/work.js";
import { decodeText } from "./decode.js";
import { parseJson } from "./json.js";
import { isRecord } from "./json-schema.js";
import { isUnset } from "./normalise.js";
import { readFront, readSolutions, type TableOptions } from "./table/table.js";
import { readAs } from "./validate.js";

/** A request's body before anything is read, as plain data: it is cheap to send to a thread, and what it holds is not. */
export interface RawBody {
  bytes: Uint8Array;
  isTable: boolean;
  /** As the content type declares it. */
  charset?: string;
  /** The parameters that say how to read a table. */
  query: TableOptions & Partial<Record<"variables" | "senses" | "settings" | "kind", string>>;
}

/** What a body holds, not yet validated, and the warnings that reading it gave. */
export interface Body {
  content: unknown;
  warnings: Notice[];
}

/** A task's estimate, in ms, where reading the body is most of its work. */
export function timeToRead({ raw: { bytes, isTable } }: { raw: RawBody }): number {
  return bytes.length / (isTable ? 800 : 13_000);
}

/** In ms, for the slowest body of variables of its size: WFG9 with one digit for each variable. */
export function timeToEvaluate({ raw }: { raw: RawBody }): number {
  return raw.bytes.length / 2_500;
}

/** In ms, for the definition of a suite or a benchmark, where a few bytes stand for a whole problem. */
export function timeToExpand({ raw }: { raw: RawBody }): number {
  return raw.bytes.length / 200;
}

/** A task that takes about as long as reading its body. */
export function readingBody<Input extends { raw: RawBody }, Tables, Result>(
  run: (input: Input, tables: Tables) => Result,
): (input: Input, tables: Tables) => Result {
  return estimated<Input, Tables, Result>({ run, milliseconds: timeToRead });
}

/** A request of this program's own, as a client would send it. */
export function asRawBody(request: object): RawBody {
  return { bytes: Buffer.from(JSON.stringify(request)), isTable: false, query: {} };
}

/** A task's input with a body. A thread that reads a large one takes its bytes away. */
export function transferable(raw: RawBody): { raw: RawBody } & Transferring {
  return { raw, moved: movable(raw.bytes) };
}

/** The JSON in a body; undefined if there is none. */
export function optionalJson({ bytes, charset }: RawBody): unknown {
  const json = decodeText(bytes, charset);
  return json.trim() === "" ? undefined : parseJson(json);
}

/** The JSON of a request whose fields are all optional. No body, `null` and `[]` each stand for `{}`. */
export function optionalFields(raw: RawBody): unknown {
  const content = optionalJson(raw);
  return isUnset(content) ? {} : content;
}

export function jsonBody(raw: RawBody, example: string): Body {
  const content = optionalJson(raw);
  if (content === undefined) {
    throw invalid(
      "",
      `The request has no body. Send JSON such as ${example}. Octave's webwrite drops the body; call curl there.`,
      "missing-body",
    );
  }
  const [option] = Object.keys(raw.query);
  if (option)
    throw invalid(
      `/${option}`,
      `The parameter ${option} is for a table, and this body is JSON. Remove it, or send text/csv.`,
    );
  return { content, warnings: [] };
}

/** A body with solutions: JSON, or a table. */
export function readSolutionsBody(raw: RawBody, objectives: readonly string[]): Body {
  if (!raw.isTable) return jsonBody(raw, '{"solutions": [[0.2, 0.8]]}');
  const { warnings, ...read } = readSolutions(raw.bytes, objectives, raw.query);
  return { content: Object.fromEntries(Object.entries(read).filter(([, rows]) => rows)), warnings };
}

/** A body with a query: JSON, or a table of its points, with the kind in the address. */
export function readQueryBody(raw: RawBody, objectives: readonly string[]): Body {
  if (!raw.isTable) return jsonBody(raw, '{"kind": "choice", "points": [[0.2, 0.8], [0.6, 0.3]]}');
  const { kind } = raw.query;
  if (!kind) throw invalid("/kind", "A table does not say what is asked. Add a parameter such as ?kind=choice.");
  const { solutions: points, warnings } = readSolutions(raw.bytes, objectives, raw.query);
  if (kind !== "aspiration") return { content: { kind, points }, warnings };
  if (points.length === 2) return { content: { kind, best: points[0], worst: points[1] }, warnings };
  throw invalid("", "The table of an aspiration has two rows: the best corner, and then the worst.", "invalid-table");
}

/** Where the body is a table, the request's other fields come as JSON in this parameter. */
export function settingsParameter(json = "{}"): Record<string, unknown> {
  const settings = parseJson(json, "The parameter settings");
  if (!isRecord(settings)) throw invalid("/settings", "The parameter settings must be a JSON object.");
  return settings;
}

/** A body with settings: JSON, or a table that is the Pareto front, with the other settings in the query. */
export function readSettingsBody(raw: RawBody): Body {
  if (!raw.isTable) return jsonBody(raw, '{"ideal": [0, 0], "nadir": [1, 1]}');
  const settings = settingsParameter(raw.query.settings);
  if (settings.paretoFront)
    throw invalid("/settings", "The table is the paretoFront. Remove that from the parameter settings.");
  const { objectives } = readAs(StudyRequest, { objectives: settings.objectives }, []);
  const { front, warnings } = readFront(raw.bytes, raw.query, objectives);
  return {
    content: { ...settings, ...front, ideal: settings.ideal ?? front.ideal, nadir: settings.nadir ?? front.nadir },
    warnings,
  };
}
