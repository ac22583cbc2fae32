import type { RecordedSession } from "../analysis/habits/resemblance.js";
import { HabitsRequest, type LogOptions } from "../api/habits.js";
import { LIMITS } from "../api/limits.js";
import { invalid, overLimit } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import type { Definition } from "../api/studies.js";
import { findMethod } from "../baselines/methods/choice.js";
import { isRecord } from "../input/json-schema.js";
import { readLog } from "../input/log/read-log.js";
import { jsonBody, type RawBody, settingsParameter } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { highest } from "../lists.js";
import { checkLength } from "../run/settings.js";
import { reviewFront } from "../studies/known-front.js";
import { proposalOf } from "../studies/request.js";
import { counted, quoted } from "../text/words.js";
import type { TwinJob } from "./play-twins.js";

/** In ranges from the ideal. Beyond it, squares could overflow. */
const FURTHEST = 1e100;

/** A request for habits, checked. */
export interface HabitsJob {
  definition: Definition;
  sessions: RecordedSession[];
  /** Where the request names a method, and somebody has two iterations. */
  twins?: TwinJob;
  /** From reading the log and the front. */
  warnings: Notice[];
  wantsFiles: boolean;
}

/** A body is JSON, or a log with the other fields in the parameter `settings`. */
export function readHabitsJob({ raw }: { raw: RawBody }): HabitsJob {
  if (!raw.isTable) return habitsJobOf(jsonBody(raw, '{"ideal": [0, 0], "nadir": [1, 1], "sessions": []}').content);
  const { settings, ...logOptions } = raw.query;
  return habitsJobOf({ logOptions, ...settingsParameter(settings) }, raw.bytes);
}

/** `content` is a body that has been parsed, and not yet validated. `table` takes the place of its `log`. */
export function habitsJobOf(content: unknown, table?: Uint8Array): HabitsJob {
  if (!isRecord(content)) throw invalid("", "The body must be a JSON object.");
  const { problem, objectiveCount, objectives, ideal, nadir, paretoFront, seed, ...rest } = content;
  const { definition, front } = proposalOf({ problem, objectiveCount, objectives, ideal, nadir, paretoFront, seed });
  const request = readAs(HabitsRequest, rest, namesOf(definition));
  const { method } = request;
  if (definition.problem !== undefined && front)
    throw invalid("/problem", "Send a problem or a paretoFront, not both.");
  if (method !== undefined) checkMethod(method, definition);
  const { sessions, warnings } = sessionsIn(request, definition, table);
  checkLevels(sessions, definition);
  const doubts = front ? reviewFront({ definition, front }) : [];
  const twins = method === undefined ? undefined : twinsFor(sessions, definition, method, front);
  return { definition, sessions, twins, warnings: [...warnings, ...doubts], wantsFiles: request.files === true };
}

function checkMethod(method: string, { problem, paretoFrontDigest }: Definition): void {
  if (findMethod(method).compares)
    throw invalid("/method", `${method} takes choices and no aspirations, so its twins have no habits. Try rpm.`);
  if (problem === undefined && paretoFrontDigest === undefined)
    throw invalid("/method", `The twins need something for ${method} to solve. Give a problem or a Pareto front.`);
}

function sessionsIn(
  { sessions, people, log, logOptions, method }: HabitsRequest,
  definition: Definition,
  table: Uint8Array | undefined,
): { sessions: RecordedSession[]; warnings: Notice[] } {
  if (table || log !== undefined) {
    if (sessions || people || (table && log !== undefined))
      throw invalid("/log", "The log gives the sessions and the people. Send nothing else that does.");
    return readLog(table ?? decoded(log as string), namesOf(definition), checkedOptions(logOptions), method);
  }
  if (!sessions) throw invalid("/sessions", "sessions is missing or empty. Send at least one, or a log.");
  if (logOptions) throw invalid("/logOptions", "logOptions says how to read a log. Send one, or leave them out.");
  if (people && people.length !== sessions.length) {
    const sizes = `${counted(people.length, "entry")}, but there are ${counted(sessions.length, "session")}`;
    throw invalid("/people", `people has ${sizes}. Give each session's person.`);
  }
  const recorded = sessions.map((session, index) => ({
    person: people?.[index],
    iterations: session.map(({ aspiration, solutions = [] }, at) => {
      const name = `The aspiration of session ${index + 1}, iteration ${at + 1},`;
      checkLength(`sessions/${index}/${at}/aspiration`, aspiration, definition.ideal.length, name);
      return { aspiration, solutions };
    }),
  }));
  return { sessions: recorded, warnings: [] };
}

function decoded(log: string): Uint8Array {
  if (/[^A-Za-z0-9+/=\r\n]/.test(log))
    throw invalid("/log", "log must be in Base64. To send a table as it is, make it the body, as text/csv.");
  return Buffer.from(log, "base64");
}

function checkedOptions(options: LogOptions = {}): LogOptions {
  const { decimal = "point" } = options;
  if (decimal === "point" || decimal === "comma") return options;
  throw invalid("/logOptions/decimal", `decimal must be "point" or "comma", but is ${quoted(decimal)}.`);
}

function checkLevels(sessions: RecordedSession[], { ideal, nadir }: Definition): void {
  const isTooFar = (point: number[]): boolean =>
    point.some((level, axis) => Math.abs(level - ideal[axis]) > FURTHEST * Math.abs(nadir[axis] - ideal[axis]));
  const index = sessions.findIndex(({ iterations }) =>
    iterations.some(({ aspiration, solutions }) => isTooFar(aspiration) || solutions.some(isTooFar)),
  );
  if (index >= 0)
    throw overLimit(`/sessions/${index}`, `Session ${index + 1} has a level over 1e100 ranges from the ideal.`);
}

/** The twins play for as long as any person did, and are shown as many solutions at once as any person was. */
function twinsFor(
  sessions: RecordedSession[],
  { problem, objectives, ideal, nadir, paretoFrontDigest, seed }: Definition,
  method: string,
  front: Float64Array | undefined,
): TwinJob | undefined {
  const iterations = highest(sessions.map((session) => session.iterations.length)) ?? 0;
  const sizes = sessions.flatMap((session) => session.iterations.map(({ solutions }) => solutions.length));
  const maxSolutions = Math.min(highest(sizes) ?? 0, LIMITS.solutionsPerIteration);
  if (iterations < 2 || maxSolutions === 0) return undefined;
  const plan = { problem, objectives, ideal, nadir, paretoFrontDigest, iterations, maxSolutions, seed };
  return { plan, method, front };
}
