import type { ModelName } from "../adm/models/kinds.js";
import { canonicalJson } from "../analysis/canonical-json.js";
import type { BenchmarkHeading, BenchmarkInstance, BenchmarkProblem, BenchmarkRules } from "../api/benchmarks.js";
import type { Notice } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import type { RegretScale } from "../indicators/regret.js";
import { builtInProblem } from "../problems/catalogue.js";
import { frontProblem } from "../problems/front-problem.js";
import { functionsOf } from "../problems/functions/catalogue.js";
import type { Functions } from "../problems/functions/functions.js";
import type { Solvable } from "../problems/problem.js";
import { personOf } from "../run/person.js";
import { resolveDecisionMaker } from "../run/settings.js";
import { sha256 } from "../sha256.js";
import type { Disguise } from "./disguise.js";
import { disguised } from "./disguise.js";

export interface ProblemRecord extends BenchmarkProblem {
  /** For a problem of one's own: its nondominated rows, in the user's signs. */
  paretoFront?: number[][];
  /** Doubts about that front, which every summary repeats. */
  frontWarnings?: Notice[];
}

/** A run's problem and person. */
export interface Instance extends RegretScale {
  /** An index into the benchmark's problems. */
  problem: number;
  valueFunction: Settings["valueFunction"];
  /** One of the rules' `decisionMakers`, if they list any. A method must never see it. */
  decisionMaker?: Settings["decisionMaker"];
  /** The person's. A method must never see it. */
  seed: number;
  /** For the method's own draws. */
  publicSeed: number;
  /** ln s, where s is the scale of the person's errors in queries. */
  errorScale: number;
  /** Under the black-box rules. A method must never see it. */
  disguise?: Disguise;
}

/** What makes a benchmark a contest. */
export interface Contest {
  /** Stands in for the seed, and leaves the server only once the contest has closed. */
  secret: string;
  secretHash: string;
  isClosed: boolean;
  practice?: string;
}

/** What a benchmark is to be, before its people are drawn. */
export interface BenchmarkPlan {
  /** `like` and `seed` are absent in a standard. */
  like?: string;
  seed?: number;
  contest?: Contest;
  /** Sets a standard's draws apart from those of an earlier one with the same kind of rules. The first two have none. */
  drawKey?: string;
  rules: BenchmarkRules;
  problems: ProblemRecord[];
  /** People for each problem and value function. */
  instanceCount: number;
  /** The `instanceCount` before each growth. Each growth's runs are numbered after those that were there. */
  earlierCounts?: number[];
}

/** A whole benchmark as plain data, which survives JSON. Its numbers are read, and never computed again. */
export interface BenchmarkDefinition extends BenchmarkPlan {
  name: string;
  digest: string;
  /** Run n is at index n − 1. */
  runs: Instance[];
}

export function runCountOf({ rules, problems, instanceCount }: BenchmarkPlan): number {
  return problems.length * rules.valueFunctions.length * instanceCount;
}

/** Every pair of a model and a level of noise, model by model. */
export function decisionMakersWith(
  models: readonly ModelName[],
  levels: readonly number[],
  errorRate: number | undefined,
): Settings["decisionMaker"][] {
  return models.flatMap((kind) =>
    levels.map((noise) => resolveDecisionMaker({ kind, imperfections: { noise, errorRate } }, 2)),
  );
}

/** Covers all that can change a person's answer or a score, and so neither the name nor the warnings. */
export function digestOf({ rules, problems, runs }: Pick<BenchmarkDefinition, "rules" | "problems" | "runs">): string {
  const content = { rules, problems: problems.map(({ frontWarnings: _, ...problem }) => problem), runs };
  return sha256(canonicalJson(content));
}

/** Whether a benchmark has, or had before it grew, the runs of another. */
export function includesRunsOf(benchmark: BenchmarkDefinition, { runs, digest }: BenchmarkDefinition): boolean {
  return (
    benchmark.digest === digest || digestOf({ ...benchmark, runs: benchmark.runs.slice(0, runs.length) }) === digest
  );
}

/** The settings of a session with a person, but for the optimum and the scale of errors. */
export function settingsOf(
  { rules, problems }: BenchmarkPlan,
  person: Pick<Instance, "problem" | "valueFunction" | "decisionMaker" | "seed">,
): Settings {
  const { problem, valueFunction, decisionMaker = rules.decisionMaker, seed } = person;
  const { ideal, nadir, objectives } = problems[problem];
  const { tolerance, maxIterations, maxSolutions } = rules;
  // The first two standards' person never runs out of questions, and their stored settings must stay as they are.
  const stop = { maxIterations, ...(rules.decisionMakers && { keepsAsking: true }) };
  return { ideal, nadir, objectives, valueFunction, decisionMaker, tolerance, stop, seed, maxSolutions };
}

/** The session of a run, which is numbered from 1. */
export function setupOf(benchmark: BenchmarkDefinition, run: number): { settings: Settings; optimumScore: number } {
  const instance = benchmark.runs[run - 1];
  const settings = settingsOf(benchmark, instance);
  const errorRate = settings.decisionMaker.imperfections?.errorRate ?? 0;
  const errorScale = { value: Math.exp(instance.errorScale), logarithm: instance.errorScale, errorRate };
  const optimalValue = personOf(settings).truth.value(instance.optimum);
  return { settings: { ...settings, optimalValue, errorScale }, optimumScore: instance.optimum };
}

/** A table's index takes up to a second to build, so each problem is made once. */
const solvables = new WeakMap<ProblemRecord, Solvable>();

/** The problem with its exact solver. */
export function solvableOf(problem: ProblemRecord): Solvable {
  const { name, objectives, ideal, nadir, paretoFront } = problem;
  const solvable =
    solvables.get(problem) ??
    (paretoFront ? frontProblem({ objectives, ideal, nadir, paretoFront }) : builtInProblem(name, ideal.length));
  if (!solvable) throw new Error(`There is no built-in problem ${name}.`);
  solvables.set(problem, solvable);
  return solvable;
}

export function isBlackBox({ rules }: Pick<BenchmarkPlan, "rules">): boolean {
  return rules.kind === "black-box";
}

/** The functions that a run's method searches; undefined under the exact rules. */
export function blackBoxOf({ problems, runs }: BenchmarkDefinition, run: number): Functions | undefined {
  const { problem, disguise } = runs[run - 1];
  const { name, ideal } = problems[problem];
  return disguise && disguised(functionsOf(name, ideal.length) as Functions, disguise);
}

export function headingOf(benchmark: BenchmarkDefinition): BenchmarkHeading {
  const { name, like, seed, contest, rules, instanceCount, earlierCounts, runs, digest } = benchmark;
  const shown = contest && { ...contest, secret: contest.isClosed ? contest.secret : undefined };
  return {
    name,
    isStandard: like === undefined,
    like,
    seed,
    ...shown,
    rules,
    instanceCount,
    earlierCounts,
    runCount: runs.length,
    digest,
  };
}

/** A problem without its front. */
export function problemView({ name, objectives, ideal, nadir }: ProblemRecord): BenchmarkProblem {
  return { name, objectives, ideal, nadir };
}

export function instanceViews({ problems, runs }: BenchmarkDefinition): BenchmarkInstance[] {
  return runs.map(({ problem, valueFunction, decisionMaker, optimum, median }, index) => {
    const { name, ideal } = problems[problem];
    return {
      run: index + 1,
      problem: name,
      objectiveCount: ideal.length,
      valueFunction,
      decisionMaker,
      optimum,
      median,
    };
  });
}
