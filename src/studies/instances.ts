import { randomFor } from "../adm/random.js";
import { simplexWeights } from "../adm/values/formula.js";
import type { Valuation } from "../adm/values/valuation.js";
import { peopleSeedOf } from "../analysis/suite/people.js";
import { LIMITS } from "../api/limits.js";
import type { Settings } from "../api/settings.js";
import type { Definition } from "../api/studies.js";
import { BestRows } from "../problems/best-rows.js";
import { builtInProblem } from "../problems/catalogue.js";
import type { Problem } from "../problems/problem.js";
import { errorScaleOf } from "../run/error-scale.js";
import { personOf } from "../run/person.js";
import { minimised } from "../run/rows.js";
import { checkWeights } from "../run/settings.js";
import { optimumAmong } from "../run/setup.js";
import type { SharedSettings, StoredInstance } from "../store/studies.js";
import { stopIfDropped } from "../work/work.js";
import { instanceCountOf } from "./definition.js";

/** How many points stand for a built-in problem's front. */
export const FRONT_SAMPLE = 2000;

/** The settings of every method's session with one instance. */
export function instanceSettings(
  shared: SharedSettings,
  { weights, seed, optimalValue, errorScale }: Omit<StoredInstance, "instance">,
): Settings {
  const { ideal, nadir, objectives, valueFunction, decisionMaker, tolerance, stop, maxSolutions, maxQueries } = shared;
  return {
    ideal,
    nadir,
    objectives,
    valueFunction: { ...valueFunction, weights },
    decisionMaker,
    tolerance,
    stop,
    seed,
    maxSolutions,
    maxQueries,
    maxEvaluations: shared.maxEvaluations,
    optimalValue,
    errorScale,
  };
}

/** The built-in problem that a study names, if it names one. */
export function namedProblem({ problem, ideal }: SharedSettings): Problem | undefined {
  return problem === undefined ? undefined : builtInProblem(problem, ideal.length);
}

/** Some instances of a study, counting from 0 and without `to`. `front` is as it was sent. */
export interface InstanceRange {
  definition: Definition;
  front?: Float64Array;
  from: number;
  to: number;
}

/** Each instance's weights, seed and optimum. An instance does not depend on how many others there are. */
export function buildInstances({ definition, front, from, to }: InstanceRange): StoredInstance[] {
  const instances = Array.from({ length: to - from }, (_, offset) => drawnInstance(definition, from + offset));
  for (const instance of instances) checkWeights(instanceSettings(definition, instance), "/instances");
  const first = instanceSettings(definition, instances[0]);
  const rows = front && minimised(personOf(first), front);
  const problem = namedProblem(definition);
  const candidatesFor = rows ? candidatesAmong(rows, first) : problem && candidatesOn(problem);
  const hasErrors = definition.decisionMaker.imperfections?.errorRate !== undefined;
  const known = rows ?? (hasErrors ? problem?.sample(FRONT_SAMPLE, 1) : undefined);
  return instances.map((drawn) => {
    stopIfDropped();
    const settings = instanceSettings(definition, drawn);
    const instance = { ...drawn, errorScale: errorScaleOf(settings, known) };
    const decisionMaker = personOf(settings);
    const optimalValue = definition.optimalValues?.[instance.instance - 1];
    if (optimalValue !== undefined)
      return { ...instance, optimalValue, optimumScore: decisionMaker.truth.scoreOfValue(optimalValue) };
    const candidates = candidatesFor?.(decisionMaker.truth, instance.weights);
    return candidates ? { ...instance, ...optimumAmong(decisionMaker, candidates) } : instance;
  });
}

/** An instance's weights and seed. `index` counts from 0. */
export function drawnInstance(definition: Definition, index: number): StoredInstance {
  const peopleSeed = peopleSeedOf(definition);
  const seed = Math.floor(randomFor(peopleSeed, "seeds", index)() * (LIMITS.seed + 1));
  return { instance: index + 1, weights: weightsOf(definition, peopleSeed, index), seed };
}

/** Finds minimised points among which an instance's optimum lies. */
type CandidateFinder = (truth: Valuation, weights: number[]) => number[][];

function candidatesOn(problem: Problem): CandidateFinder {
  return (truth, weights) => [problem.optimum((point) => truth.score(point), weights)];
}

/** `settings` are those of any one instance. */
function candidatesAmong(rows: number[][], settings: Settings): CandidateFinder {
  const decisionMaker = personOf(settings);
  // Going through all the rows once lets a refusal name the right one.
  optimumAmong(decisionMaker, rows);
  const best = new BestRows(decisionMaker.space, settings.valueFunction, rows);
  return (truth, weights) => best.candidates(truth, weights);
}

export function weightsOf({ instances, ideal }: Definition, seed: number, index: number): number[] {
  const { distribution, weightRange: [lowest, highest] = [], weights, grid } = instances;
  if (weights) return weights[index];
  if (grid)
    return grid.map(
      (levels, axis) => levels[Math.floor(index / instanceCountOf({ grid: grid.slice(axis + 1) })) % levels.length],
    );
  const random = randomFor(seed, "weights", index);
  if (distribution !== "simplex") return ideal.map(() => lowest + (highest - lowest) * random());
  return simplexWeights(ideal.map(() => random()));
}
