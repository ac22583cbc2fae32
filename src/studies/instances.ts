import { DecisionMaker } from "../adm/decision-maker.js";
import { randomFor } from "../adm/random.js";
import { Space } from "../adm/space.js";
import { LIMITS } from "../api/limits.js";
import type { Settings } from "../api/settings.js";
import type { Definition, Instance } from "../api/studies.js";
import { checkWeights } from "../sessions/settings.js";
import { optimumAmong } from "../sessions/setup.js";
import type { SharedSettings, StoredInstance } from "../store/studies.js";

/** Finds the minimised point of a problem that has the highest score under these weights. */
export type Optimiser = (score: (point: number[]) => number, weights: number[]) => number[];

/** The settings of every method's session with one instance. */
export function settingsOf(
  shared: SharedSettings,
  { weights, seed, optimalValue }: Omit<Instance, "instance">,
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
    optimalValue,
  };
}

/** Each instance's weights, seed and optimum. An instance does not depend on how many others there are. */
export function buildInstances(
  definition: Definition,
  paretoFront?: number[][],
  optimise?: Optimiser,
): StoredInstance[] {
  const space = new Space(definition);
  const front = paretoFront?.map((row) => space.flip(row));
  return weightsOf(definition).map((weights, index) => {
    const seed = Math.floor(randomFor(definition.seed, "seeds", index)() * (LIMITS.seed + 1));
    const instance = { instance: index + 1, weights, seed };
    const settings = settingsOf(definition, instance);
    checkWeights(settings, "/instances");
    const decisionMaker = new DecisionMaker(settings);
    const { truth } = decisionMaker;
    const optimalValue = definition.optimalValues?.[index];
    if (optimalValue !== undefined)
      return { ...instance, optimalValue, optimumScore: truth.scoreOfValue(optimalValue) };
    const candidates = front ?? (optimise && [optimise((point) => truth.score(point), weights)]);
    return candidates ? { ...instance, ...optimumAmong(decisionMaker, candidates) } : instance;
  });
}

function weightsOf({ instances, seed, ideal }: Definition): number[][] {
  const { count = 0, weightRange: [lowest, highest] = [], weights, grid } = instances;
  if (weights) return weights;
  if (grid)
    return grid.reduce<number[][]>(
      (rows, levels) => rows.flatMap((row) => levels.map((level) => [...row, level])),
      [[]],
    );
  return Array.from({ length: count }, (_, index) => {
    const random = randomFor(seed, "weights", index);
    return ideal.map(() => lowest + (highest - lowest) * random());
  });
}
