import { MODELS, modelOf } from "../adm/models/kinds.js";
import type { KindTable } from "../adm/parameters.js";
import { VALUE_KINDS, valueKindOf } from "../adm/values/kinds.js";
import { LIMITS } from "../api/limits.js";
import { invalid, overLimit } from "../api/refusal.js";
import type { Objective, SessionRequest, Settings } from "../api/settings.js";
import { defaultName } from "../input/requests.js";
import { counted, listed, quoted } from "../text/words.js";
import { personOf } from "./person.js";

export const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_ITERATIONS = 25;

/** Fills in the defaults, and refuses settings that do not fit together. The optimum is left to the caller. */
export function resolveSettings(request: SessionRequest, seed: number): Settings {
  const k = request.ideal.length;
  checkLength("nadir", request.nadir, k);
  checkLength("objectives", request.objectives, k);
  checkLength("valueFunction/weights", request.valueFunction?.weights, k);
  const objectives = resolveObjectives(request);
  const decisionMaker = resolveDecisionMaker(request.decisionMaker ?? {}, k);
  const settings: Settings = {
    ideal: request.ideal,
    nadir: request.nadir,
    objectives,
    valueFunction: resolveValueFunction(request.valueFunction ?? {}, k),
    decisionMaker,
    tolerance: request.tolerance ?? DEFAULT_TOLERANCE,
    stop: resolveStop(request.stop ?? {}, decisionMaker),
    seed,
    label: request.label,
    maxSolutions: request.maxSolutions,
    maxQueries: request.maxQueries,
    maxEvaluations: request.maxEvaluations,
  };
  checkWeights(settings, "/valueFunction/weights");
  return settings;
}

export function checkLength(
  path: string,
  list: unknown[] | undefined,
  k: number,
  name = path.replaceAll("/", "."),
): void {
  if (list === undefined || list.length === k) return;
  const sizes = `${counted(list.length, "entry")}, but there are ${k} objectives`;
  throw invalid(`/${path}`, `${name} has ${sizes}. Give one for each objective.`);
}

export function checkWeights(settings: Settings, pointer: string): void {
  const { truth, space } = personOf(settings);
  if (Number.isFinite(truth.value(truth.score(space.ideal)))) return;
  throw invalid(
    pointer,
    "The weights are so large that values overflow. Divide them all by one number, which keeps the preferences.",
  );
}

function resolveObjectives({ ideal, nadir, objectives: given }: SessionRequest): Objective[] {
  const objectives = ideal.map((_, axis) => ({
    name: given?.[axis].name ?? defaultName(axis),
    sense: given?.[axis].sense ?? "min",
  }));
  objectives.forEach(({ name, sense }, axis) => {
    if (objectives.findIndex((other) => other.name === name) < axis) {
      throw invalid(`/objectives/${axis}/name`, `Two objectives are called ${quoted(name)}. Give each its own name.`);
    }
    const range = sense === "min" ? nadir[axis] - ideal[axis] : ideal[axis] - nadir[axis];
    const which = `Objective ${axis + 1} (${quoted(name)})`;
    if (range === 0) {
      throw invalid(
        `/nadir/${axis}`,
        `${which} has the same ideal and nadir, ${ideal[axis]}. Leave a constant objective out, or give it a range.`,
      );
    }
    if (range < 0) {
      const [is, side, perhaps, other] =
        sense === "min" ? ["minimised", "above", "maximised", "max"] : ["maximised", "below", "minimised", "min"];
      const advice = `Is ${name} ${perhaps}? Then give it "sense": "${other}" in objectives; otherwise swap the two.`;
      throw invalid(
        `/ideal/${axis}`,
        `${which} is ${is}, but its ideal ${ideal[axis]} is ${side} its nadir ${nadir[axis]}. ${advice}`,
      );
    }
    if (range < 1e-150 || range > 1e150) {
      throw overLimit(
        `/nadir/${axis}`,
        `${which} has a range of ${range}, and the limits are 1e-150 and 1e150. Rescale it.`,
      );
    }
  });
  return objectives;
}

/** The kind's parameters with their defaults filled in. One that only another kind has is refused by name. */
function parametersOf<Parameters extends object>(
  field: string,
  kinds: KindTable,
  kind: string,
  given: Parameters,
): Parameters {
  const { parameters } = kinds[kind];
  for (const name of Object.keys(given)) {
    if (name in parameters) continue;
    const owners = Object.keys(kinds).filter((other) => name in kinds[other].parameters);
    const advice = `Remove it, or set the kind to ${listed(owners.map(quoted), "or")}.`;
    throw invalid(`/${field}/${name}`, `${field}.${name} is not a setting of ${quoted(kind)}. ${advice}`);
  }
  const defaults = Object.entries(parameters).flatMap(([name, parameter]) =>
    parameter.isOptional ? [] : [[name, parameter.default]],
  );
  const filled = { ...Object.fromEntries(defaults), ...given };
  const missing = Object.entries(filled).find(([, value]) => value === undefined)?.[0];
  if (missing)
    throw invalid(`/${field}/${missing}`, `${field}.${missing} is missing. The kind ${quoted(kind)} needs it.`);
  return filled;
}

function resolveValueFunction(
  request: NonNullable<SessionRequest["valueFunction"]>,
  k: number,
): Settings["valueFunction"] {
  const { kind = "cobb-douglas", weights = Array.from({ length: k }, () => 1), ...given } = request;
  const parameters = parametersOf("valueFunction", VALUE_KINDS, kind, given);
  const refusal = valueKindOf({ kind }).refuse?.(parameters);
  if (refusal) throw invalid(`/valueFunction/${refusal.parameter}`, refusal.detail);
  return { kind, weights, ...parameters };
}

export function resolveDecisionMaker(
  request: NonNullable<SessionRequest["decisionMaker"]>,
  k: number,
): Settings["decisionMaker"] {
  const { kind = "potential-region", imperfections = {}, ...given } = request;
  const parameters = parametersOf("decisionMaker", MODELS, kind, given);
  for (const [name, value] of Object.entries(parameters)) if (Array.isArray(value)) checkPoints(name, value, k);
  const refusal = modelOf({ kind }).refuse?.(parameters, k);
  if (refusal) throw overLimit(`/decisionMaker/${refusal.parameter}`, refusal.detail);
  if ((imperfections.ignoredObjectives ?? 0) >= k) {
    const detail = `decisionMaker.imperfections.ignoredObjectives must be less than the number of objectives, ${k}.`;
    throw invalid("/decisionMaker/imperfections/ignoredObjectives", detail);
  }
  // An imperfection of 0 is the same as none, and a study that says so is the same study.
  const active = Object.entries(imperfections).filter(([, amount]) => amount > 0);
  return { kind, ...parameters, imperfections: active.length > 0 ? Object.fromEntries(active) : undefined };
}

function checkPoints(name: string, points: number[][], k: number): void {
  const [pointer, field] = [`/decisionMaker/${name}`, `decisionMaker.${name}`];
  if (points.length === 0) throw invalid(pointer, `${field} is empty. Give at least one point.`);
  points.forEach((point, index) => {
    checkLength(`decisionMaker/${name}/${index}`, point, k, `${field}, row ${index + 1}`);
    if (point.every((level) => Math.abs(level) <= 1e300)) return;
    throw overLimit(`${pointer}/${index}`, `${field}, row ${index + 1} is beyond the limit, ±1e300.`);
  });
}

function resolveStop(
  stop: NonNullable<SessionRequest["stop"]>,
  decisionMaker: Settings["decisionMaker"],
): Settings["stop"] {
  const length = modelOf(decisionMaker).length?.(decisionMaker);
  if (length !== undefined && length > LIMITS.iterations) {
    throw overLimit(
      "/decisionMaker",
      `The opening and the two phases make ${length} iterations, and the limit is 1,000.`,
    );
  }
  const maxIterations = Math.min(stop.maxIterations ?? length ?? DEFAULT_ITERATIONS, length ?? Infinity);
  if ((stop.minIterations ?? 0) > maxIterations) {
    throw invalid(
      "/stop/minIterations",
      `stop.minIterations is above the most iterations, ${maxIterations}. Lower it, or raise those.`,
    );
  }
  return { ...stop, maxIterations };
}
