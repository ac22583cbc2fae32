import { LRUCache } from "lru-cache";
import type { Context } from "../adm/context.js";
import { loadContext } from "../history/views.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

/** Keeps the sessions in play at hand, so that a request need not parse its session or rebuild its pool. */
export class RecentSessions {
  /** By id. A session has a context here only while its iterations are small. */
  private readonly kept = new LRUCache<string, { session: StoredSession; context?: Context }>({ max: 256 });

  constructor(private readonly tables: Tables) {}

  /** The session as it stands now. */
  byId(id: string): StoredSession | undefined {
    const { sessions } = this.tables;
    const kept = this.kept.get(id)?.session;
    return kept && sessions.isUnmoved(kept) ? kept : sessions.byId(id);
  }

  contextOf(session: StoredSession): Context {
    return this.keptContext(session) ?? loadContext(this.tables, session);
  }

  /** Only an iteration changes the context. */
  keep(session: StoredSession, context = this.keptContext(session)): void {
    if (session.standing.status === "active") this.kept.set(session.id, { session, context });
    else this.kept.delete(session.id);
  }

  private keptContext({ id, key, completed }: StoredSession): Context | undefined {
    const kept = this.kept.get(id);
    return kept?.session.key === key && kept.session.completed === completed ? kept.context : undefined;
  }
}
