import { randomFor } from "../adm/random.js";
import { spreadOver, TWIN_MODELS, TWIN_NOISES, TWINS_EACH } from "../analysis/habits/twins.js";
import { LIMITS } from "../api/limits.js";
import type { Definition, StudyRequest } from "../api/studies.js";

/** What the twins meet. With a `paretoFrontDigest`, the front itself travels beside it. */
export interface TwinPlan extends Pick<Definition, "problem" | "objectives" | "ideal" | "nadir" | "paretoFrontDigest"> {
  iterations: number;
  maxSolutions: number;
  /** Where the methods search a black box. */
  approximateFront?: boolean;
  variableCount?: number;
  maxEvaluations?: number;
  seed: number;
  /** Where the people were given their preferences: the twins have that value function, and some of their weights. */
  assigned?: { valueFunction: StudyRequest["valueFunction"]; weights: number[][] };
}

/** The people of the standard benchmarks have these, and this `errorRate`. */
const VALUE_FUNCTIONS = [{ kind: "cobb-douglas" }, { kind: "distance" }, { kind: "ces", exponent: -2 }] as const;
const ERROR_RATE = 0.1;

export interface TwinStudy {
  request: StudyRequest;
  /** For each instance: its `index` as a twin. */
  indices: number[];
}

/**
 * The twins as studies: one for each model, level of noise and value function. Each has its own seed, since the test
 * takes the twins for independent people.
 */
export function twinStudies({ iterations, seed, assigned, ...shared }: TwinPlan): TwinStudy[] {
  const valueFunctions = assigned ? [assigned.valueFunction] : VALUE_FUNCTIONS;
  const random = randomFor(seed, "seeds");
  const weightsOf = (rows: number[][], level: number, index: number): number[] =>
    spreadOver(rows, index * TWIN_NOISES.length + level, TWINS_EACH * TWIN_NOISES.length);
  return TWIN_MODELS.flatMap((kind) =>
    TWIN_NOISES.flatMap((noise, level) =>
      valueFunctions.map((valueFunction, turn): TwinStudy => {
        const indices = twinIndices(turn, valueFunctions.length);
        const request: StudyRequest = {
          ...shared,
          decisionMaker: { kind, imperfections: { noise, errorRate: ERROR_RATE } },
          valueFunction,
          instances: assigned
            ? { weights: indices.map((index) => weightsOf(assigned.weights, level, index)) }
            : { count: indices.length, distribution: "simplex" },
          stop: { maxIterations: iterations },
          horizon: iterations,
          seed: Math.floor(random() * LIMITS.seed),
        };
        return { request, indices };
      }),
    ),
  );
}

/** The value functions take turns, so that each has short runs and long ones. */
function twinIndices(turn: number, turns: number): number[] {
  return Array.from({ length: Math.ceil((TWINS_EACH - turn) / turns) }, (_, round) => turn + round * turns);
}
