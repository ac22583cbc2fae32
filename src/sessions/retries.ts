import { Refusal } from "../api/refusal.js";
import { reload } from "../history/views.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

const NOUNS = {
  iteration: {
    title: "Iteration",
    repeated: "was already sent, with other content",
    taken: "completed",
    field: "expectedIteration",
    advice: "GET it for the preference",
  },
  query: {
    title: "Query",
    repeated: "was already sent, with other content",
    taken: "queries",
    field: "expectedQuery",
    advice: "queries are numbered through the whole session",
  },
  batch: {
    title: "Batch",
    repeated: "was already sent, with other content or before the latest",
    taken: "batches",
    field: "expectedBatch",
    advice: "batches are numbered through the whole run, and only the latest can be repeated",
  },
} as const;

/** A request that has a number in its session. */
export interface Numbered<Answer> {
  noun: keyof typeof NOUNS;
  number: number;
  /** The answer that this number got, if it came with the same content. */
  replay(session: StoredSession): Promise<Answer | undefined>;
  /** Computes the answer outside any transaction, and stores it. Undefined if the session has moved meanwhile. */
  attempt(session: StoredSession): Promise<Answer | undefined>;
}

/** Takes a request exactly once. The loser of a race starts again, and finds either its own content or a conflict. */
export async function takeOnce<Answer>(
  tables: Tables,
  known: StoredSession,
  request: Numbered<Answer>,
): Promise<Answer> {
  const { noun, number } = request;
  for (let session = known; ; session = reload(tables, known.id)) {
    const expected = session[NOUNS[noun].taken] + 1;
    const isOpen = number === expected && session.standing.status === "active";
    let answer: Answer | undefined;
    if (isOpen) answer = await request.attempt(session);
    else if (number < expected) answer = await request.replay(session);
    if (answer) return answer;
    if (isOpen) continue;
    if (number < expected) throw conflict(session, request, `${noun}-conflict`, NOUNS[noun].repeated);
    // Only a session that has just been read can show that a number is too high.
    if (session === known) continue;
    if (session.standing.status !== "active") throw conflict(session, request, "session-ended", "comes too late");
    throw conflict(session, request, `${noun}-out-of-turn`, "is out of turn");
  }
}

function conflict(session: StoredSession, { noun, number }: Numbered<unknown>, code: string, fault: string): Refusal {
  const { standing, completed } = session;
  const { title, taken, advice, field } = NOUNS[noun];
  const complaint = `${title} ${number} ${fault}.`;
  if (standing.status !== "active") {
    const ended = `The session has ${standing.status} (${standing.stopReason}) after iteration ${completed}, and expects no other.`;
    return new Refusal(409, code, `${complaint} ${ended}`);
  }
  const expected = session[taken] + 1;
  return new Refusal(409, code, `${complaint} The session expects ${noun} ${expected}; ${advice}.`, {
    [field]: expected,
  });
}
