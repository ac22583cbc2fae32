import type { QueryRecord, RunRecord, RunState, RunStatus, Setup } from "../run/state.js";
import type { StoredIteration } from "./iterations.js";
import { columnsOf } from "./iterations.js";
import type { Details } from "./packed-details.js";
import { packDetails } from "./packed-details.js";
import type { StoredSession } from "./sessions.js";
import type { Tables } from "./store.js";

/** A standing holds up to this many numbers of preferred solutions itself. More go among the details. */
const FEW_NUMBERS = 10_000;

/** A record as it is stored. Packing takes time, and a packed record passes between threads cheaply. */
export interface PackedRecord {
  state: Omit<RunState, keyof Setup>;
  iterations: { number: number; truncated: boolean; columns: unknown[]; details: Details }[];
  queries: QueryRecord[];
}

export function packRecord({
  state,
  iterations = [],
  queries = [],
}: Partial<RunRecord> & { state: RunState }): PackedRecord {
  const { settings: _, ...changed } = state;
  return {
    state: { ...changed, standing: withFewNumbers(state.standing) },
    iterations: iterations.map((iteration) => {
      const { number, answer } = iteration;
      const standing = withFewNumbers(answer.standing);
      const preferred = standing === answer.standing ? undefined : [answer.standing.preference?.preferredSolutions];
      const details = packDetails({ ...iteration, preferredSolutions: preferred });
      const truncated = standing.preference?.truncated ?? false;
      return { number, truncated, columns: columnsOf({ ...iteration, answer: { ...answer, standing } }), details };
    }),
    queries,
  };
}

function withFewNumbers(standing: RunStatus): RunStatus {
  const { preference } = standing;
  if (!preference?.preferredSolutions) return standing;
  if (preference.preferredSolutions.length * preference.aspiration.length <= FEW_NUMBERS) return standing;
  return { ...standing, preference: { ...preference, preferredSolutions: undefined } };
}

/**
 * Stores what has happened to a session since it stood as `before`. Every run reaches the disk through here. Returns
 * undefined, and stores nothing, if another request has moved the session meanwhile.
 */
export function appendRecord(tables: Tables, before: StoredSession, record: PackedRecord): StoredSession | undefined {
  const { key, settings } = before;
  const { sessions, iterations, queries, details } = tables;
  if (!sessions.isUnmoved(before)) return undefined;
  for (const query of record.queries) queries.insert(key, query, query.points.length / settings.ideal.length);
  for (const iteration of record.iterations) {
    iterations.insert(key, iteration.columns);
    details.insert(key, iteration.number, iteration.details);
  }
  const session = { ...before, ...record.state, standing: details.fill(key, record.state.standing) };
  sessions.update(session);
  return session;
}

/** A session's whole record, with all its details parsed. */
export function loadRecord(tables: Tables, state: StoredSession): RunRecord {
  const { key, completed, queries } = state;
  return {
    state,
    iterations: tables.iterations
      .changes(key, completed)
      .map((change, index) => ({ ...(tables.iterations.one(key, index + 1) as StoredIteration), change })),
    queries: Array.from({ length: queries }, (_, index) => tables.queries.one(key, index + 1) as QueryRecord),
  };
}
