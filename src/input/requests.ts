import { LIMITS } from "../api/limits.js";
import { IterationRequest } from "../api/sessions.js";
import { SessionRequest } from "../api/settings.js";
import { StudyRequest } from "../api/studies.js";
import { extrasOf } from "./attributes.js";
import { isRecord } from "./json-schema.js";
import { readAs } from "./validate.js";

export function defaultName(axis: number): string {
  return `f${axis + 1}`;
}

export function readSessionRequest(body: unknown): SessionRequest {
  return readAs(SessionRequest, body, objectiveNamesIn(body));
}

/** `problemNames` are the objectives of the built-in problem that the body names, if it names one. */
export function readStudyRequest(body: unknown, problemNames?: string[]): StudyRequest {
  const names = problemNames?.map((name, axis) => nameIn(body, axis) ?? name);
  return readAs(StudyRequest, body, names ?? objectiveNamesIn(body));
}

/** Variables that are not rows of numbers come back among the attributes. */
export function readIterationRequest(body: unknown, objectives: readonly string[]): IterationRequest {
  if (!isRecord(body)) return readAs(IterationRequest, body, objectives);
  const { variables, attributes, ...rest } = body;
  const request = readAs(IterationRequest, rest, objectives);
  if (variables === undefined && attributes === undefined) return request;
  const extras = extrasOf(variables, attributes, request.solutions.length);
  // The solutions have been checked, and may be many.
  const { solutions: _, ...checked } = readAs(IterationRequest, { ...extras, solutions: [] }, objectives);
  return { ...request, ...checked };
}

/** The objectives' names in settings that are not yet validated; none if the settings do not say how many there are. */
function objectiveNamesIn(body: unknown): string[] {
  if (!isRecord(body)) return [];
  const given = Array.isArray(body.objectives) ? body.objectives : [];
  const ideal = Array.isArray(body.ideal) ? body.ideal : isRecord(body.ideal) ? Object.keys(body.ideal) : [];
  const k = isRecord(body.ideal) && given.length > 0 ? given.length : ideal.length;
  const length = Math.min(k, LIMITS.objectives + 1);
  return Array.from({ length }, (_, axis) => nameIn(body, axis) ?? defaultName(axis));
}

function nameIn(body: unknown, axis: number): string | undefined {
  const objective: unknown = isRecord(body) && Array.isArray(body.objectives) ? body.objectives[axis] : undefined;
  const [name] = [isRecord(objective) ? objective.name : undefined].flat();
  return typeof name === "string" ? name : undefined;
}
