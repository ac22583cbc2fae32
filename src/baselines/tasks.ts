import type { FrontSample } from "../api/problems.js";
import { Refusal } from "../api/refusal.js";
import { builtInProblem } from "../problems/catalogue.js";
import { type Problem, Scales } from "../problems/problem.js";
import { unflatten } from "../run/rows.js";
import { readSnapshot } from "../store/store.js";
import type { SharedSettings } from "../store/studies.js";
import { keptSolver, type Row, type Source, type Step } from "./solver.js";

/** The route has checked that the problem exists in this size. */
interface SampleOrder {
  problem: string;
  objectiveCount: number;
  count: number;
  seed: number;
}

function sourceOf(file: string, shared: SharedSettings): Source {
  const { problem, ideal, nadir, objectives } = shared;
  if (problem !== undefined) return { problem, objectiveCount: ideal.length };
  const rows = readSnapshot(file, (tables) => tables.studies.front({ shared }));
  if (!rows) throw new Refusal(404, "study-not-found", "The study has been deleted.");
  return { front: { ideal, nadir, objectives, paretoFront: unflatten(rows, ideal.length) } };
}

export const tasks = {
  solve({ file, shared, step }: { file: string; shared: SharedSettings; step: Step }): Row[] {
    const key = JSON.stringify([shared.problem ?? shared.paretoFrontDigest, shared.ideal, shared.nadir]);
    return keptSolver(key, () => sourceOf(file, shared))(step);
  },
  /** As JSON, so that the main thread only passes it on. */
  sample({ problem, objectiveCount, count, seed }: SampleOrder): string {
    const { definition, sample } = builtInProblem(problem, objectiveCount) as Problem;
    const { space } = new Scales(definition);
    const paretoFront = sample(count, seed).map((point) => space.flip(point));
    return JSON.stringify({ ideal: definition.ideal, nadir: definition.nadir, paretoFront } satisfies FrontSample);
  },
};
