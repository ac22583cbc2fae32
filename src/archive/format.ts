import Type, { type Static, type TProperties, type TSchema } from "typebox";
import { KINDS } from "../api/archive.js";
import { Answers } from "../api/benchmarks.js";
import { LIMITS } from "../api/limits.js";
import { list, nameRules, optional, real, rows, text, vector, whole } from "../api/parts.js";
import { QueryKind } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import { type Preference, type Solution, Status, type StopReason } from "../api/sessions.js";
import { type Settings, seed } from "../api/settings.js";
import { weights } from "../api/studies.js";

/** Files of every earlier format must stay readable. A new field needs a new format, since unknown ones are refused. */
export const FORMAT = 3;

/** A long list goes over several lines, with this many entries in each. */
export const ENTRIES_PER_LINE = 10_000;

export function damaged(detail: string, code = "invalid-archive"): Refusal {
  return new Refusal(400, code, detail, { errors: [{ pointer: "", detail }] });
}

const component = <Value>(name: string): Type.TUnsafe<Value> => Type.Unsafe<Value>({ $ref: `${name}#` });
const count = (most: number, least = 0): Type.TInteger => whole("", { minimum: least, maximum: most });
const words = (most: number): Type.TString => text("", { maxLength: most });
/** An object that something else checks. */
const unchecked = Type.Unsafe<Record<string, unknown>>({ type: "object", additionalProperties: true });

const name = text("", nameRules);
const createdAt = words(30);
const preference = component<Preference>("Preference");
const warnings = list(Type.Object({ code: words(LIMITS.nameLength), message: words(LIMITS.textLength) }), "", {
  maxItems: 1000,
});
const restarts = list(Type.Object({ method: name, count: count(2 ** 31, 1) }), "");
const member = Type.Object({
  name,
  own: Type.Boolean(),
  deleted: Type.Boolean(),
  added: optional(Type.Boolean()),
  restarts: optional(restarts),
});
const instance = count(LIMITS.instances, 1);
const ofRun = { study: name, method: name, instance };
const iteration = count(LIMITS.iterations, 1);
const places = optional(list(count(LIMITS.solutionsPerIteration), "", { maxItems: LIMITS.solutionsPerIteration }));

function line<Fields extends TProperties>(fields: Fields): Type.TObject<Fields> {
  return Type.Object(fields);
}

/** The fields of each type of line, beside `type`. docs/reference/archive.md says what they mean. */
export const LINES = {
  archive: line({
    format: count(FORMAT, 1),
    version: words(LIMITS.nameLength),
    node: words(LIMITS.nameLength),
    kind: Type.Enum([...KINDS, "entry"], { type: "string" }),
    name,
  }),
  suite: line({
    name,
    createdAt,
    label: optional(words(LIMITS.textLength)),
    studies: list(member, "", { minItems: 1, maxItems: LIMITS.studiesPerSuite }),
  }),
  benchmark: line({ definition: unchecked }),
  entry: line({
    answers: Answers,
    about: optional(words(LIMITS.textLength)),
    restarts: count(2 ** 31),
  }),
  study: line({
    study: name,
    createdAt,
    definition: unchecked,
    firstInstanceCount: instance,
    restarts,
    warnings,
  }),
  front: line({ study: name, paretoFront: rows("", ENTRIES_PER_LINE) }),
  instance: line({
    study: name,
    instance,
    weights,
    seed,
    optimalValue: optional(real("", { exclusiveMinimum: 0 })),
    optimumScore: optional(real()),
    errorScale: optional(component<NonNullable<Settings["errorScale"]>>("ErrorScale")),
  }),
  run: line({
    ...ofRun,
    id: words(36),
    createdAt,
    status: Status,
    stopReason: optional(component<StopReason>("StopReason")),
    failure: optional(words(LIMITS.textLength)),
    completedIterations: count(LIMITS.iterations),
    completedQueries: count(LIMITS.queries),
    rankings: count(2 ** 31),
    // Format 1 lacks it.
    baseline: optional(Type.Boolean()),
    preference: optional(preference),
    best: optional(component<Solution>("Solution")),
  }),
  query: line({
    ...ofRun,
    query: count(LIMITS.queries, 1),
    iteration,
    kind: QueryKind,
    points: optional(rows("", LIMITS.solutionsPerIteration)),
    best: optional(vector("")),
    worst: optional(vector("")),
    preferred: places,
    ranks: places,
    aspiration: optional(vector("")),
    wrong: Type.Boolean(),
    warnings,
  }),
  iteration: line({
    ...ofRun,
    iteration,
    preference,
    // These four are read as a request is.
    solutions: Type.Unknown(),
    variables: optional(Type.Unknown()),
    attributes: optional(Type.Unknown()),
    evaluations: optional(Type.Unknown()),
    bestEvaluated: optional(real()),
    noneFeasible: optional(Type.Boolean()),
    score: optional(real()),
    value: optional(real()),
    relativeValue: optional(real()),
    poolSize: count(LIMITS.solutionsPerSession),
    explored: optional(Type.Object({ best: vector(""), worst: vector("") })),
    warnings,
  }),
  summary: line({ study: optional(name), summary: unchecked }),
  more: line({ study: optional(name), field: words(LIMITS.nameLength), entries: list(unchecked, "") }),
  end: line({ sha256: words(64) }),
} satisfies Record<string, TSchema>;

export type LineType = keyof typeof LINES;
export type Fields<Name extends LineType> = Static<(typeof LINES)[Name]>;
export type Line = { [Name in LineType]: { type: Name } & Fields<Name> }[LineType];

export function checkTime(time: string): void {
  if (new Date(time).toJSON() !== time) throw damaged("createdAt must be a time such as 2030-01-31T12:00:00.000Z.");
}
