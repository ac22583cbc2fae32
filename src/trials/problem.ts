import { randomFor } from "../adm/random.js";
import { simplexWeights } from "../adm/values/formula.js";
import type { Valuation } from "../adm/values/valuation.js";
import type { TrialDefinition } from "../api/trials.js";
import { keptProblem } from "../baselines/solver.js";
import { medianScore } from "../indicators/regret.js";
import { builtInProblem } from "../problems/catalogue.js";
import { hasFrontFormula, type Problem, type Solvable } from "../problems/problem.js";
import { personOf } from "../run/person.js";
import { DEFAULT_TOLERANCE } from "../run/settings.js";
import type { RunSettings } from "../run/state.js";
import type { Tables } from "../store/store.js";
import type { Assignment } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { FRONT_SAMPLE } from "../studies/instances.js";

/** A trial's problem: the settings of its runs, its solver, and the preferences that can be assigned on it. */

export function settingsOf(definition: TrialDefinition, seed: number, weights?: number[]): RunSettings {
  const { ideal, nadir, maxIterations, maxSolutions, maxEvaluations, valueFunction } = definition;
  return {
    ideal,
    nadir,
    objectives: definition.objectives.map(({ name, sense }) => ({ name, sense })),
    valueFunction: valueFunction && weights && { ...valueFunction, weights },
    tolerance: DEFAULT_TOLERANCE,
    stop: { maxIterations },
    seed,
    maxSolutions,
    maxEvaluations,
  };
}

/** A front of one's own is not, since it must first be indexed. */
export function isQuickToSolve({ problem, ideal }: TrialDefinition): boolean {
  return problem !== undefined && hasFrontFormula(builtInProblem(problem, ideal.length) as Problem);
}

/** For a trial that has a problem or a front. A front belongs on a thread. */
export function solvableOf({ trials }: Tables, { key, definition }: StoredTrial): Solvable {
  // The trial may have been deleted, or given another front, since the task was sent.
  return keptProblem(definition, () =>
    trials.byKey(key)?.definition.paretoFrontDigest === definition.paretoFrontDigest ? trials.front(key) : undefined,
  );
}

const samples = new WeakMap<Solvable, number[][]>();

/** Weights that are uniform on the simplex, as in the benchmarks, with the scale of regret that they give. */
export function drawAssignment(definition: TrialDefinition, problem: Solvable, seed: number): Assignment {
  const random = randomFor(seed, "weights");
  const weights = simplexWeights(definition.ideal.map(() => random()));
  const truth = personOf(settingsOf(definition, seed, weights)).truth as Valuation;
  const sample = samples.get(problem) ?? problem.sample(FRONT_SAMPLE, 1);
  samples.set(problem, sample);
  const optimum = truth.score(problem.optimum((point) => truth.score(point), weights));
  return { weights, optimum, median: medianScore(truth, sample) };
}
