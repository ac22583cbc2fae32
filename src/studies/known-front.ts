import { Space } from "../adm/space.js";
import type { Notice } from "../api/sessions.js";
import type { Definition } from "../api/studies.js";
import { nondominatedRows } from "../problems/dominance.js";
import { unflatten } from "../run/rows.js";
import { reviewOf } from "../run/setup.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { FRONT_SAMPLE, instanceSettings, namedProblem } from "./instances.js";

/** Every warning about a study's front, whose rows are as they were sent. */
export function reviewFront({ definition, front }: { definition: Definition; front: Float64Array }): Notice[] {
  const settings = instanceSettings(definition, { weights: definition.ideal.map(() => 1), seed: 0 });
  return reviewOf(settings, unflatten(front, definition.ideal.length));
}

export function hasFront(tables: Tables, { shared }: StoredStudy): boolean {
  return shared.problem !== undefined || tables.studies.hasFront(shared.paretoFrontDigest);
}

/** A thread works through one study in many slices, and should not sample or filter its front for each. */
let last: { name: string; points: number[][] | undefined } | undefined;

/** Minimised, nondominated points of a study's front; undefined where it is not known. */
export function frontOf(tables: Tables, study: StoredStudy): number[][] | undefined {
  const { shared } = study;
  const isStored = tables.studies.hasFront(shared.paretoFrontDigest);
  const name = JSON.stringify([isStored && shared.paretoFrontDigest, shared.problem, shared.objectives]);
  if (last?.name === name) return last.points;
  const stored = tables.studies.front(study);
  const space = new Space(shared);
  const points = stored
    ? nondominatedRows(shared, unflatten(stored, space.k)).map((row) => space.flip(row))
    : namedProblem(shared)?.sample(FRONT_SAMPLE, 1);
  last = { name, points };
  return points;
}

/** At most FRONT_SAMPLE of a front's points, taken at even steps. */
export function sampleOfFront(points: number[][]): number[][] {
  if (points.length <= FRONT_SAMPLE) return points;
  return Array.from(
    { length: FRONT_SAMPLE },
    (_, at) => points[Math.floor(((at + 0.5) * points.length) / FRONT_SAMPLE)],
  );
}
