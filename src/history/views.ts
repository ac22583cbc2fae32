import { applyChanges, type Context, emptyContext } from "../adm/context.js";
import type { DecisionMaker } from "../adm/decision-maker.js";
import type { RegionShare } from "../adm/volume/volume.js";
import { Refusal } from "../api/refusal.js";
import type { Iteration, Notice, Region, Session } from "../api/sessions.js";
import { isStartingAgain, NOTHING_INSIDE } from "../run/nothing-inside.js";
import { personOf } from "../run/person.js";
import { TRUNCATED } from "../run/preference.js";
import { unflatten } from "../run/rows.js";
import type { Setup } from "../run/state.js";
import type { BareIteration } from "../store/iterations.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import { quoted } from "../text/words.js";
import { computeShares, volumeFields } from "./volumes.js";

export function noSuchSession(id: string): Refusal {
  const detail = `There is no session ${quoted(id)}. It may have been deleted; GET /v1/sessions lists those that exist.`;
  return new Refusal(404, "session-not-found", detail);
}

/** For the session routes, which show a benchmark's run only once it has ended. */
export function findSession(tables: Tables, id: string): StoredSession {
  const session = tables.sessions.byId(id);
  if (!session || (session.inEntry && session.standing.status === "active")) throw noSuchSession(id);
  return session;
}

/** The session as it stands now. */
export function reload(tables: Tables, id: string): StoredSession {
  const session = tables.sessions.byId(id);
  if (!session) throw noSuchSession(id);
  return session;
}

/** The session with every detail of its standing, however large. */
export function unabridged(tables: Tables, session: StoredSession): StoredSession {
  if (!session.standing.omitsLargeFields) return session;
  return { ...session, standing: tables.details.fill(session.key, session.standing, Infinity) };
}

/** A session's context after a number of iterations. */
export function loadContext(tables: Tables, session: StoredSession, completed = session.completed): Context {
  return applyChanges(emptyContext(session.settings.ideal.length), tables.iterations.changes(session.key, completed));
}

/** It lacks the details that an abridged standing leaves out. */
export function sessionView(session: StoredSession, warnings: Notice[] = []): Session {
  const { id, standing, completed, queries, settings, run, createdAt } = session;
  const { status, stopReason, failure, preference, best } = standing;
  return {
    id,
    status,
    stopReason,
    failure,
    completedIterations: completed,
    completedQueries: queries,
    preference,
    best,
    settings,
    run,
    createdAt,
    warnings,
  };
}

/** An iteration without its rows and their details. */
export function iterationView(
  { space, truth }: DecisionMaker,
  { optimumScore }: Setup,
  { number, preference, evaluations, score, poolSize }: BareIteration,
  shares: Map<number, RegionShare>,
): Omit<Iteration, "solutions"> {
  return {
    iteration: number,
    preference,
    evaluations,
    value: score === undefined ? undefined : truth.value(score),
    relativeValue: score === undefined ? undefined : truth.relative(score, optimumScore),
    poolSize,
    ...volumeFields(space, shares.get(number) as RegionShare),
  };
}

/** The whole history, but for the details of its solutions. */
export function bareHistory(tables: Tables, session: StoredSession): Iteration[] {
  const decisionMaker = personOf(session.settings);
  const numbers = Array.from({ length: session.completed }, (_, index) => index + 1);
  const shares = tables.figures.volumesOf(session.key);
  const unknown = numbers.filter((number) => !shares.has(number));
  for (const [number, share] of computeShares(tables, session, unknown)) shares.set(number, share);
  return numbers.map((number) => {
    const bare = tables.iterations.bare(session.key, number) as BareIteration;
    const solutions = unflatten(bare.solutions, decisionMaker.space.k);
    return { ...iterationView(decisionMaker, session, bare, shares), solutions };
  });
}

export function regionView(tables: Tables, session: StoredSession, limit: number): Region {
  const decisionMaker = personOf(session.settings);
  const { space, truth } = decisionMaker;
  const startsAgain = isStartingAgain(session.memo);
  const context = startsAgain ? emptyContext(space.k) : loadContext(tables, session);
  const { boxes, truncated } = decisionMaker.region(session.completed + 1, context, limit);
  return {
    boxes: boxes.map(({ lo, hi, score }) => ({
      best: space.flip(lo),
      worst: space.flip(hi),
      value: truth.value(score),
    })),
    warnings: [...(truncated ? [TRUNCATED] : []), ...(startsAgain ? [NOTHING_INSIDE] : [])],
  };
}
