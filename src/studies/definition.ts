import { isDeepStrictEqual } from "node:util";
import { LIMITS } from "../api/limits.js";
import type { ProblemDefinition } from "../api/problems.js";
import { invalid, overLimit } from "../api/refusal.js";
import type { SessionRequest } from "../api/settings.js";
import type { Definition, OptimumSource, StudyRequest } from "../api/studies.js";
import { isRecord } from "../input/json-schema.js";
import { flatten } from "../run/rows.js";
import { checkLength, resolveSettings } from "../run/settings.js";
import { sha256 } from "../sha256.js";
import { counted, grouped, listed, quoted } from "../text/words.js";

/** Fixed, so that workers who send the same definition join the same study. */
const DEFAULT_SEED = 1;

/** Fills in the defaults and refuses what does not fit together. `problem` is the one that the request names. */
export function resolveDefinition(request: StudyRequest, problem: ProblemDefinition | undefined): Definition {
  if (request.valueFunction?.weights) {
    throw invalid(
      "/valueFunction/weights",
      'In a study, each instance has its own weights. Send "instances": {"weights": [[...]]}.',
    );
  }
  const settings = resolveSettings({ ...request, ...spaceOf(request, problem) }, request.seed ?? DEFAULT_SEED);
  const k = settings.ideal.length;
  if ((request.objectiveCount ?? k) !== k) {
    throw invalid(
      "/objectiveCount",
      `objectiveCount is ${request.objectiveCount}, but the problem has ${k} objectives. Remove it.`,
    );
  }
  const definition: Definition = {
    problem: problem?.name,
    ...settings,
    valueFunction: { ...settings.valueFunction, weights: undefined },
    instances: resolveInstances(request.instances ?? {}, k),
    horizon: request.horizon ?? 10,
    targetValue: request.targetValue ?? 0.95,
    optimalValues: request.optimalValues,
    paretoFrontDigest: requestedDigest(request),
    // False is the default, and must give the definition that leaving it out does.
    approximateFront: request.approximateFront || undefined,
    variableCount: request.variableCount,
  };
  checkOptimum(definition);
  // As it will be stored, so that it can be compared with a stored one.
  return JSON.parse(JSON.stringify(definition));
}

export function frontDigest(paretoFront: number[][]): string {
  return sha256(flatten(paretoFront, paretoFront[0]?.length ?? 0));
}

function requestedDigest({ paretoFront, paretoFrontDigest }: StudyRequest): string | undefined {
  if (!paretoFront) return paretoFrontDigest;
  const digest = frontDigest(paretoFront);
  if ((paretoFrontDigest ?? digest) === digest) return digest;
  throw invalid(
    "/paretoFrontDigest",
    "paretoFrontDigest stands for another front than this paretoFront. Send one of them.",
  );
}

export function optimumSourceOf(definition: Definition): OptimumSource {
  if (definition.optimalValues) return "optimal-values";
  if (definition.approximateFront) return "approximate-front";
  if (definition.paretoFrontDigest) return "pareto-front";
  return definition.problem ? "problem" : "best-found";
}

export function instanceCountOf({ count, weights, grid = [] }: Definition["instances"]): number {
  return count ?? weights?.length ?? grid.reduce((product, levels) => product * levels.length, 1);
}

/** The first way in which a definition differs from the stored one, in words; undefined if they are the same. */
export function firstDifference(stored: unknown, sent: unknown, path = ""): string | undefined {
  if (isDeepStrictEqual(stored, sent)) return undefined;
  if (path === "paretoFrontDigest") return "its paretoFront is not the one sent";
  if (isRecord(stored) && isRecord(sent)) {
    const fields = [...new Set([...Object.keys(stored), ...Object.keys(sent)])];
    return fields
      .map((field) => firstDifference(stored[field], sent[field], path ? `${path}.${field}` : field))
      .find(Boolean);
  }
  if (Array.isArray(stored) && Array.isArray(sent) && stored.length === sent.length) {
    const index = stored.findIndex((entry, at) => !isDeepStrictEqual(entry, sent[at]));
    return firstDifference(stored[index], sent[index], `${path}[${index}]`);
  }
  const shown = (value: unknown): string => {
    if (value === undefined) return "not set";
    return Array.isArray(value) ? `a list of ${grouped(value.length)}` : JSON.stringify(value).slice(0, 200);
  };
  return `${path} is ${shown(stored)} there, and ${shown(sent)} here`;
}

function spaceOf(
  request: StudyRequest,
  problem: ProblemDefinition | undefined,
): Pick<SessionRequest, "ideal" | "nadir" | "objectives"> {
  const { ideal, nadir, objectives } = request;
  if (!problem) {
    if (ideal && nadir) return { ideal, nadir, objectives };
    const missing = ideal ? "nadir" : "ideal";
    throw invalid(`/${missing}`, `${missing} is missing. Send ideal and nadir, or name a built-in problem.`);
  }
  checkLength("objectives", objectives, problem.ideal.length);
  const senses = problem.objectives.map(({ sense }) => sense);
  const builtIn = { ideal: problem.ideal, nadir: problem.nadir, objectives: senses };
  const sent = { ideal, nadir, objectives: objectives?.map(({ sense }, axis) => sense ?? senses[axis]) };
  for (const field of ["ideal", "nadir", "objectives"] as const) {
    if (sent[field] === undefined || JSON.stringify(sent[field]) === JSON.stringify(builtIn[field])) continue;
    throw invalid(
      `/${field}`,
      `${quoted(problem.name)} has its own ${field}: ${listed(builtIn[field])}. Leave out either ${field} or problem.`,
    );
  }
  const renamed = problem.objectives.map(({ name, sense }, axis) => ({ name: objectives?.[axis].name ?? name, sense }));
  return { ideal: problem.ideal, nadir: problem.nadir, objectives: renamed };
}

function resolveInstances(instances: NonNullable<StudyRequest["instances"]>, k: number): Definition["instances"] {
  const { count, distribution, weightRange, weights, grid } = instances;
  // False is the default, and must give the definition that leaving it out does.
  const independent = instances.independent || undefined;
  if (
    [count ?? weightRange ?? distribution ?? independent, weights, grid].filter((way) => way !== undefined).length > 1
  ) {
    throw invalid(
      "/instances",
      "instances takes only one of count (with weightRange, distribution or independent), weights and grid. Remove the others.",
    );
  }
  if (weights) return { weights };
  if (grid) {
    checkLength("instances/grid", grid, k);
    if (instanceCountOf({ grid }) > LIMITS.instances) {
      throw overLimit(
        "/instances/grid",
        `The grid has too many cells: the limit is ${grouped(LIMITS.instances)} instances.`,
      );
    }
    const repeated = grid.findIndex((levels) => new Set(levels).size < levels.length);
    if (repeated >= 0)
      throw invalid(
        `/instances/grid/${repeated}`,
        `instances.grid repeats a level of objective ${repeated + 1}. Give each once.`,
      );
    return { grid };
  }
  if (distribution === "simplex") {
    if (!weightRange) return { count: count ?? 100, distribution, independent };
    throw invalid(
      "/instances/weightRange",
      'instances.weightRange is for the distribution "range", not "simplex". Remove one of them.',
    );
  }
  if (weightRange && weightRange[0] > weightRange[1]) {
    throw invalid("/instances/weightRange", "instances.weightRange must give the lowest weight first. Swap the two.");
  }
  return { count: count ?? 100, weightRange: weightRange ?? [1, 2], independent };
}

function checkOptimum(definition: Definition): void {
  const { optimalValues, paretoFrontDigest, instances, stop } = definition;
  if (optimalValues && paretoFrontDigest) {
    throw invalid("/optimalValues", "optimalValues and paretoFront both give the optima. Send one of them.");
  }
  if (optimalValues && optimalValues.length !== instanceCountOf(instances)) {
    const sizes = `${counted(optimalValues.length, "value")}, and the study has ${counted(instanceCountOf(instances), "instance")}`;
    throw invalid("/optimalValues", `optimalValues has ${sizes}. Send one for each instance.`);
  }
  if (definition.approximateFront && (!paretoFrontDigest || definition.problem)) {
    const advice = definition.problem
      ? "A built-in problem's front is exact, so remove one of them."
      : "Send one with it.";
    throw invalid("/approximateFront", `approximateFront describes a paretoFront of your own problem. ${advice}`);
  }
  if (stop.targetValue !== undefined && definition.approximateFront) {
    throw invalid(
      "/stop/targetValue",
      "stop.targetValue is a share of the optimum, which on an approximate front is known only after all runs. Remove it.",
    );
  }
  if (stop.targetValue !== undefined && optimumSourceOf(definition) === "best-found") {
    throw invalid(
      "/stop/targetValue",
      "stop.targetValue is a share of the optimum. Send optimalValues, paretoFront or problem with it.",
    );
  }
}
