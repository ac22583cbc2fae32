import { LIMITS } from "../api/limits.js";
import { invalid } from "../api/refusal.js";
import { IterationRequest } from "../api/sessions.js";
import { SessionRequest } from "../api/settings.js";
import { StudyRequest } from "../api/studies.js";
import { counted } from "../api/words.js";
import { isRecord } from "./shape.js";
import { readAs } from "./validate.js";

export function defaultName(axis: number): string {
  return `f${axis + 1}`;
}

export function readSessionRequest(body: unknown): SessionRequest {
  return readAs(SessionRequest, body, namesIn(body));
}

/** `problemNames` are the objectives of the built-in problem that the body names, if it names one. */
export function readStudyRequest(body: unknown, problemNames?: string[]): StudyRequest {
  const names = problemNames?.map((name, axis) => nameIn(body, axis) ?? name);
  return readAs(StudyRequest, body, names ?? namesIn(body));
}

export function readIterationRequest(body: unknown, objectives: readonly string[]): IterationRequest {
  const request = readAs(IterationRequest, withVariableRows(body, objectives.length), objectives);
  const { solutions, variables } = request;
  if (variables && variables.length !== solutions.length) {
    const sizes = `${counted(variables.length, "row")}, and solutions has ${counted(solutions.length, "row")}`;
    throw invalid("/variables", `variables has ${sizes}. Send one row of variables for each solution, or none.`);
  }
  return request;
}

/** MATLAB flattens the variables of a single solution, as it does the solution. */
function withVariableRows(body: unknown, k: number): unknown {
  if (!isRecord(body) || !Array.isArray(body.variables) || body.variables.length === 0) return body;
  const { solutions, variables } = body;
  const isFlat = (list: unknown[]): boolean => list.every((entry) => typeof entry !== "object" || entry === null);
  const isSingle = Array.isArray(solutions)
    ? solutions.length === 1 || (solutions.length === k && isFlat(solutions))
    : isRecord(solutions) && Object.values(solutions).flat().length === k;
  return isSingle && isFlat(variables) ? { ...body, variables: [variables] } : body;
}

/** The objectives' names in settings that are not yet validated; none if the settings do not say how many there are. */
function namesIn(body: unknown): string[] {
  if (!isRecord(body)) return [];
  const given = Array.isArray(body.objectives) ? body.objectives : [];
  const ideal = Array.isArray(body.ideal) ? body.ideal : isRecord(body.ideal) ? Object.keys(body.ideal) : [];
  const k = isRecord(body.ideal) && given.length > 0 ? given.length : ideal.length;
  return Array.from(
    { length: Math.min(k, LIMITS.objectives + 1) },
    (_, axis) => nameIn(body, axis) ?? defaultName(axis),
  );
}

function nameIn(body: unknown, axis: number): string | undefined {
  const objective: unknown = isRecord(body) && Array.isArray(body.objectives) ? body.objectives[axis] : undefined;
  const [name] = [isRecord(objective) ? objective.name : undefined].flat();
  return typeof name === "string" ? name : undefined;
}
