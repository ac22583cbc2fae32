import type { Context } from "../adm/context.js";
import type { StoredSession } from "../store/sessions.js";

const CAPACITY_BYTES = 16 * 2 ** 20;

export interface Position {
  session: StoredSession;
  context: Context;
}

/**
 * The active sessions as they were last committed, to save reading them for each iteration. An entry may be out of date,
 * so it serves only to compute the next iteration, which is stored only if the session has not moved meanwhile.
 */
export class SessionsInPlay {
  private readonly entries = new Map<string, Position & { bytes: number }>();
  private bytes = 0;

  /** The session as it stood just before iteration `number`, if that is how it is known here. */
  before(id: string, number: number): Position | undefined {
    const entry = this.entries.get(id);
    return entry?.session.completed === number - 1 ? entry : undefined;
  }

  keep({ session, context }: Position): void {
    this.forget(session.id);
    if (session.standing.status !== "active") return;
    const { best, preference } = session.standing;
    const hasDetails = [best, preference?.current].some((solution) => solution?.variables ?? solution?.attributes);
    const details = hasDetails ? 4 * JSON.stringify([best, preference?.current]).length : 0;
    const { aspirations } = session.settings.decisionMaker;
    const rows =
      2 * context.explored.length + (preference?.preferredSolutions?.length ?? 0) + (aspirations?.length ?? 0);
    const bytes = 4000 + context.pool.records.buffer.byteLength + details + rows * (50 + 8 * context.pool.k);
    this.entries.set(session.id, { session, context, bytes });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= CAPACITY_BYTES) break;
      this.forget(oldest);
    }
  }

  forget(id: string): void {
    this.bytes -= this.entries.get(id)?.bytes ?? 0;
    this.entries.delete(id);
  }
}
