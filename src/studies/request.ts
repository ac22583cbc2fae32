import { LIMITS } from "../api/limits.js";
import type { ProblemDefinition } from "../api/problems.js";
import { invalid, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import { type Definition, StudyRequest } from "../api/studies.js";
import { isRecord } from "../input/json-schema.js";
import { suggestion } from "../input/path.js";
import { type RawBody, readSettingsBody } from "../input/raw-body.js";
import { readStudyRequest } from "../input/requests.js";
import { readAs } from "../input/validate.js";
import { builtInProblem, PROBLEM_NAMES } from "../problems/catalogue.js";
import type { Problem } from "../problems/problem.js";
import { flatten } from "../run/rows.js";
import { quoted } from "../text/words.js";
import { resolveDefinition } from "./definition.js";

/** A study's request, checked and with its defaults filled in. It passes between threads cheaply. */
export interface Proposal {
  definition: Definition;
  /** As sent, row after row. */
  front?: Float64Array;
  /** From reading the body, or the file that the front came from. */
  warnings: Notice[];
}

export function noSuchProblem(name: string): string {
  return `There is no built-in problem ${quoted(name)}. ${suggestion(name, PROBLEM_NAMES)}`;
}

/** The built-in problem that an address names. */
export function findProblem(name: string, objectiveCount: number | undefined): Problem {
  const problem = builtInProblem(name, objectiveCount);
  if (!problem) throw new Refusal(404, "problem-not-found", noSuchProblem(name));
  const k = problem.definition.ideal.length;
  if ((objectiveCount ?? k) === k) return problem;
  throw invalid("/objectiveCount", `${quoted(name)} always has ${k} objectives. Remove objectiveCount.`);
}

/** `content` is a body that has been parsed, and not yet validated. */
export function proposalOf(content: unknown, warnings: Notice[] = []): Proposal {
  const problem = problemIn(content);
  const request = readStudyRequest(content, problem && namesOf(problem));
  const definition = resolveDefinition(request, problem);
  const { paretoFront, frontWarnings } = request;
  if (frontWarnings && definition.paretoFrontDigest === undefined)
    throw invalid("/frontWarnings", "frontWarnings are about a paretoFront. Send one, or leave them out.");
  return {
    definition,
    front: paretoFront && flatten(paretoFront, definition.ideal.length),
    warnings: [...warnings, ...(frontWarnings ?? [])],
  };
}

export function readProposal(raw: RawBody): Proposal {
  const { content, warnings } = readSettingsBody(raw);
  return proposalOf(content, warnings);
}

/** The built-in problem that a definition names. Its number of objectives comes from whichever field shows it. */
function problemIn(content: unknown): ProblemDefinition | undefined {
  if (!isRecord(content)) return undefined;
  const { problem, objectiveCount, objectives } = readAs(
    StudyRequest,
    { problem: content.problem, objectiveCount: content.objectiveCount, objectives: content.objectives },
    [],
  );
  if (problem === undefined) return undefined;
  const shown = Array.isArray(content.ideal) && content.ideal.length > 0 ? content.ideal.length : objectives?.length;
  const definition = builtInProblem(
    problem,
    objectiveCount ?? Math.max(LIMITS.fewestObjectives, Math.min(shown ?? 3, LIMITS.objectives)),
  )?.definition;
  if (!definition) throw invalid("/problem", noSuchProblem(problem));
  return definition;
}
