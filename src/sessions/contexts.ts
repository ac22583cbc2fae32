import { applyChanges, type Context, emptyContext } from "../adm/context.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

/** A session's context after a number of iterations, from the database. */
export function loadContext(tables: Tables, session: StoredSession, completed = session.completed): Context {
  return applyChanges(emptyContext(session.settings.ideal.length), tables.iterations.changes(session.key, completed));
}

const CAPACITY_BYTES = 16 * 2 ** 20;

/**
 * The contexts of the sessions in play, to save reading them for each iteration. Only committed contexts are kept, and
 * a session's context after n iterations never changes, so an entry cannot be stale.
 */
export class ContextCache {
  private readonly entries = new Map<number, { completed: number; context: Context; bytes: number }>();
  private bytes = 0;

  constructor(private readonly tables: Tables) {}

  get(session: StoredSession): Context {
    const entry = this.entries.get(session.key);
    return entry?.completed === session.completed ? entry.context : loadContext(this.tables, session);
  }

  keep({ key, completed, standing }: StoredSession, context: Context): void {
    this.forget(key);
    if (standing.status !== "active") return;
    const bytes = 1000 + context.pool.records.buffer.byteLength + context.explored.length * (100 + 16 * context.pool.k);
    this.entries.set(key, { completed, context, bytes });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= CAPACITY_BYTES) break;
      this.forget(oldest);
    }
  }

  private forget(key: number): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
