import { findSession } from "../sessions/views.js";
import { computeShares } from "../sessions/volumes.js";
import type { StoredCloseness } from "../store/closeness.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { StoredVolume, VolumeScope } from "../store/volumes.js";
import { closenessIn } from "./closeness.js";
import { hasFront } from "./front.js";

/** A thread hands in what it has after this many ms or figures, so that other requests get a turn and a stop loses little. */
const SLICE = { milliseconds: 300, figures: 2000 };

/** The figures that a request needs, dealt by session to `shards` threads. */
export interface BacklogOrder {
  scope: { volumes: VolumeScope } | { closeness: StoredStudy; horizon: number };
  shard: number;
  shards: number;
}

export interface Slice {
  volumes: StoredVolume[];
  closeness: StoredCloseness[];
  /** Whether none of this shard's is left. */
  isDone: boolean;
}

export const figureTasks = { computeMissing };

/** Computes some of the figures that are missing. */
function computeMissing({ scope, shard, shards }: BacklogOrder, tables: Tables): Slice {
  const none = { volumes: [], closeness: [] };
  if ("volumes" in scope) {
    const { some, isDone } = sliceOf(volumesOf(tables, tables.volumes.missing(scope.volumes, shard, shards)));
    return { ...none, volumes: some, isDone };
  }
  const { closeness: study, horizon } = scope;
  const missing = tables.closeness.missing(
    { study: study.key, horizon, hasFront: hasFront(tables, study) },
    shard,
    shards,
  );
  const { some, isDone } = sliceOf(closenessOf(tables, study, missing));
  return { ...none, closeness: some, isDone };
}

function sliceOf<Figure>(figures: Iterable<Figure>): { some: Figure[]; isDone: boolean } {
  const some: Figure[] = [];
  let deadline = Infinity;
  for (const figure of figures) {
    // The clock starts with the first figure, so that a slow start is not paid for each one.
    deadline = Math.min(deadline, performance.now() + SLICE.milliseconds);
    if (some.push(figure) >= SLICE.figures || performance.now() > deadline) return { some, isDone: false };
  }
  return { some, isDone: true };
}

function* volumesOf(tables: Tables, missing: { id: string; iteration: number }[]): Iterable<StoredVolume> {
  const bySession = new Map<string, number[]>();
  for (const { id, iteration } of missing) {
    if (!bySession.has(id)) bySession.set(id, []);
    bySession.get(id)?.push(iteration);
  }
  for (const [id, iterations] of bySession) {
    const session = findSession(tables, id);
    iterations.sort((a, b) => a - b);
    for (const [iteration, share] of computeShares(tables, session, iterations))
      yield { session: session.key, iteration, ...share };
  }
}

function* closenessOf(
  tables: Tables,
  study: StoredStudy,
  missing: { session: number; iteration: number }[],
): Iterable<StoredCloseness> {
  if (missing.length === 0) return;
  const measure = closenessIn(tables, study);
  for (const { session, iteration } of missing) yield { session, iteration, ...measure(session, iteration) };
}
