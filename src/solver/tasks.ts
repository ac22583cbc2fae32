import type { FrontSample } from "../api/problems.js";
import { readingBody, timeToEvaluate } from "../input/raw-body.js";
import { Scales } from "../problems/problem.js";
import { findProblem } from "../studies/request.js";
import { estimated } from "../work/work.js";
import { evaluate } from "./evaluations.js";
import { readSubproblems, solveSome, timeToSolve } from "./projections.js";

export interface SampleRequest {
  name: string;
  objectiveCount: number;
  count: number;
  seed: number;
}

export const solverTasks = {
  readSubproblems: readingBody(readSubproblems),
  solveSome: estimated({ run: solveSome, milliseconds: timeToSolve }),
  evaluate: estimated({ run: evaluate, milliseconds: timeToEvaluate }),
  /** As JSON, so that the main thread only passes it on. */
  sample({ name, objectiveCount, count, seed }: SampleRequest): string {
    const { definition, sample } = findProblem(name, objectiveCount);
    const { space } = new Scales(definition);
    const paretoFront = sample(count, seed).map((point) => space.flip(point));
    return JSON.stringify({ ideal: definition.ideal, nadir: definition.nadir, paretoFront } satisfies FrontSample);
  },
};
