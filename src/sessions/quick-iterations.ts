import { LRUCache } from "lru-cache";
import type { Context } from "../adm/context.js";
import { MODELS } from "../adm/models/kinds.js";
import { Refusal } from "../api/refusal.js";
import type { IterationInput, IterationStep } from "../run/step.js";
import { takeIteration } from "../run/step.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import { loadContext } from "./views.js";

/**
 * Takes the iterations that need about a millisecond, on the main thread: passing them to another costs as much as it
 * saves. It keeps their sessions at hand. What is kept may be out of date, which does no harm, since a record is stored
 * only if its session has not moved.
 */
export class QuickIterations {
  /** By id. */
  private readonly kept = new LRUCache<string, { session: StoredSession; context: Context }>({ max: 256 });

  constructor(private readonly tables: Tables) {}

  /** The session as it stood just before iteration `number`, if that is how it is kept. */
  sessionBefore(id: string, number: number): StoredSession | undefined {
    const session = this.kept.get(id)?.session;
    return session?.completed === number - 1 ? session : undefined;
  }

  /**
   * Undefined if the iteration is large, or its search runs out of a small budget, or it is refused, which may come of
   * that budget. A thread then takes it with the full budget, so that the answer does not depend on the way.
   */
  take(session: StoredSession, input: IterationInput): IterationStep | undefined {
    if (!isSmall(session, input)) return undefined;
    const own = this.kept.get(session.id);
    const isKept = own?.session.key === session.key && own.session.completed === session.completed;
    const context = isKept ? own.context : loadContext(this.tables, session);
    try {
      const step = takeIteration(session, context, input, context.pool.k <= 4 ? 2_000_000 : 500_000);
      return step.state.standing.preference?.truncated ? undefined : step;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** Keeps a session as it stands after a request, or forgets it. A query leaves the context as it was. */
  update({ id, completed }: StoredSession, session: StoredSession | undefined, newContext?: Context): void {
    const own = this.kept.get(id);
    const context = newContext ?? (own?.session.completed === completed ? own.context : undefined);
    if (context && session?.standing.status === "active") this.kept.set(id, { session, context });
    else this.kept.delete(id);
  }
}

function isSmall({ settings, solutionsSent }: StoredSession, { solutions }: IterationInput): boolean {
  const k = settings.ideal.length;
  const rows = solutions.length / k;
  const size = solutionsSent + rows;
  const most = MODELS[settings.decisionMaker.kind].isQuick ? 10_000 / k : 300;
  return size <= most && size * (rows + 20 * k) <= 1_000_000;
}
