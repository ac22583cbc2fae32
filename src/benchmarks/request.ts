import { canonicalJson } from "../analysis/canonical-json.js";
import { BENCHMARK_LIMITS, BENCHMARK_MODELS, BenchmarkRequest, type BenchmarkRules } from "../api/benchmarks.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import { isRecord } from "../input/json-schema.js";
import { isUnset, unboxed } from "../input/normalise.js";
import { readAs } from "../input/validate.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { nondominatedRows } from "../problems/dominance.js";
import { EVALUABLE_NAMES } from "../problems/functions/catalogue.js";
import { unflatten } from "../run/rows.js";
import { reviewFront } from "../studies/known-front.js";
import { proposalOf } from "../studies/request.js";
import { counted, grouped, listed, quoted } from "../text/words.js";
import {
  type BenchmarkDefinition,
  type BenchmarkPlan,
  decisionMakersWith,
  isBlackBox,
  type ProblemRecord,
  runCountOf,
} from "./definition.js";
import { contestWith } from "./secrets.js";
import { STANDARD_NAMES, standardBenchmark } from "./standard.js";

/** Fixed, so that workers who send the same request join the same benchmark. */
const DEFAULT_SEED = 1;

/**
 * The plan that a request asks for. `content` is a body that has been parsed, and not yet validated. A contest gets a new
 * secret, unless one is given.
 */
export function planOf(content: unknown, secret?: string): BenchmarkPlan {
  // R and MATLAB send a list of one as its only item.
  const listIn = (field: string): unknown[] | undefined =>
    isRecord(content) && !isUnset(content[field]) ? [content[field]].flat().map(unboxed) : undefined;
  const entries = listIn("problems")?.map((entry) => (typeof entry === "string" ? { problem: entry } : entry));
  const request = readAs(
    BenchmarkRequest,
    isRecord(content)
      ? { ...content, problems: entries?.map(namesOnly), models: listIn("models"), noise: listIn("noise") }
      : content,
    [],
  );
  const standard = standardBenchmark(request.like);
  if (!standard) {
    const known = listed(STANDARD_NAMES.map(quoted), "or");
    throw invalid("/like", `like must name a standard benchmark, ${known}, but is ${quoted(request.like)}.`);
  }
  if (request.secret && request.seed !== undefined)
    throw invalid("/seed", "A contest's people follow from its secret, so it takes no seed. Remove seed.");
  if (!request.secret && request.practice !== undefined)
    throw invalid("/practice", 'Only a contest has a practice benchmark. Add "secret": true, or remove practice.');
  const plan = {
    like: standard.name,
    ...(request.secret ? { contest: contestWith(request.practice, secret) } : { seed: request.seed ?? DEFAULT_SEED }),
    drawKey: standard.drawKey,
    rules: rulesFor(request, standard.rules),
    instanceCount: request.instanceCount ?? standard.instanceCount,
    problems: entries?.map(locatedProblem) ?? standard.problems,
  };
  checkDistinct(plan.problems);
  if (isBlackBox(plan)) checkEvaluable(plan.problems);
  checkRunCount(plan);
  // As it will be stored, so that it can be compared with a stored one.
  return JSON.parse(JSON.stringify(plan));
}

/** The plan of a benchmark with more people. */
export function grownPlan(benchmark: BenchmarkDefinition, instanceCount: number): BenchmarkPlan {
  const { name: _, digest: __, runs: ___, ...plan } = benchmark;
  const grown = { ...plan, instanceCount, earlierCounts: [...(plan.earlierCounts ?? []), plan.instanceCount] };
  checkRunCount(grown);
  return grown;
}

/** The fields of a request that give these rules. */
export function choicesIn(rules: BenchmarkRules): { models: string[]; noise: number[]; maxEvaluations?: number } {
  const people = rules.decisionMakers ?? [rules.decisionMaker];
  return {
    models: [...new Set(people.map(({ kind }) => kind))],
    noise: [...new Set(people.map(({ imperfections }) => imperfections?.noise ?? 0))],
    maxEvaluations: rules.maxEvaluations,
  };
}

/** The order of the models and levels does not matter, and naming the standard's own changes nothing. */
function rulesFor(request: BenchmarkRequest, standard: BenchmarkRules): BenchmarkRules {
  const usual = choicesIn(standard);
  const { models = usual.models, noise = usual.noise, maxEvaluations = usual.maxEvaluations } = request;
  const unknown = models.findIndex((model) => !(BENCHMARK_MODELS as readonly string[]).includes(model));
  if (unknown >= 0) {
    const known = listed(BENCHMARK_MODELS.map(quoted), "or");
    throw invalid(`/models/${unknown}`, `A benchmark's model must be ${known}, but one is ${quoted(models[unknown])}.`);
  }
  if (maxEvaluations !== undefined && !isBlackBox({ rules: standard })) {
    const fact = `${request.like} has the exact rules, which count no evaluations.`;
    throw invalid("/maxEvaluations", `${fact} Remove maxEvaluations, or make it like black-box-2.`);
  }
  const decisionMakers = decisionMakersWith(
    BENCHMARK_MODELS.filter((model) => models.includes(model)),
    [...new Set(noise)].sort((a, b) => a - b),
    standard.decisionMaker.imperfections?.errorRate,
  );
  const isUsual = canonicalJson(decisionMakers) === canonicalJson(standard.decisionMakers ?? [standard.decisionMaker]);
  return { ...standard, maxEvaluations, ...(!isUsual && { decisionMakers }) };
}

/** A problem's rows and vectors are read later, when its objectives are known. */
function namesOnly(entry: unknown): unknown {
  if (!isRecord(entry)) return entry;
  return Object.fromEntries(Object.entries(entry).map(([field, value]) => [field, field === "label" ? value : null]));
}

/** A refusal points into the benchmark's request. */
function locatedProblem(entry: unknown, index: number): ProblemRecord {
  try {
    return problemOf(entry, index);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const pointer = `/problems/${index}${error.extras.errors?.[0].pointer ?? ""}`;
    throw invalid(pointer, `In problems, entry ${index + 1}: ${error.message}`, error.code);
  }
}

function problemOf(entry: unknown, index: number): ProblemRecord {
  const { definition, front, warnings } = proposalOf(entry);
  const { problem, label, objectives, ideal, nadir } = definition;
  if (problem !== undefined) {
    if (front) throw invalid("/paretoFront", "A built-in problem has its own front. Remove problem or paretoFront.");
    return { name: problem, objectives, ideal, nadir };
  }
  if (!front) throw invalid("/paretoFront", "paretoFront is missing. Solutions are checked and scored against it.");
  const name = label ?? `problem ${index + 1}`;
  if (PROBLEM_NAMES.includes(name))
    throw invalid("/label", `${quoted(name)} is a built-in problem's name. Give your own front another label.`);
  const doubts = reviewFront({ definition, front }).filter(({ code }) =>
    warnings.every((warning) => warning.code !== code),
  );
  const paretoFront = nondominatedRows(definition, unflatten(front, ideal.length));
  return { name, objectives, ideal, nadir, paretoFront, frontWarnings: [...warnings, ...doubts] };
}

function checkDistinct(problems: ProblemRecord[]): void {
  const titles = problems.map(({ name, ideal }) => `${JSON.stringify(name)} with ${ideal.length} objectives`);
  const repeated = titles.findIndex((title, index) => titles.indexOf(title) < index);
  if (repeated >= 0) throw invalid(`/problems/${repeated}`, `problems lists ${titles[repeated]} twice. Remove one.`);
}

function checkEvaluable(problems: ProblemRecord[]): void {
  const index = problems.findIndex(({ name }) => !EVALUABLE_NAMES.includes(name));
  if (index < 0) return;
  const fact = `Under the black-box rules the server evaluates each problem, and it cannot evaluate ${quoted(problems[index].name)}.`;
  throw invalid(`/problems/${index}`, `${fact} Choose among ${listed(EVALUABLE_NAMES)}.`, "problem-not-evaluable");
}

function checkRunCount(plan: BenchmarkPlan): void {
  if (runCountOf(plan) <= BENCHMARK_LIMITS.runs) return;
  const size = `${counted(plan.problems.length, "problem")} with an instanceCount of ${grouped(plan.instanceCount)}`;
  const count = `${grouped(runCountOf(plan))} runs, and the limit is ${grouped(BENCHMARK_LIMITS.runs)}`;
  throw overLimit("/instanceCount", `${size} make ${count}. Use fewer.`);
}
