import { applyChanges, type Context, emptyContext } from "../adm/context.js";
import { DecisionMaker } from "../adm/decision-maker.js";
import { Space } from "../adm/space.js";
import { inUserUnits, type RegionShare, regionShare } from "../adm/volume/volume.js";
import { Refusal } from "../api/refusal.js";
import type { Iteration, Notice, Ranking, Region, Session, Solution } from "../api/sessions.js";
import { quoted } from "../api/words.js";
import type { StoredSession } from "../store/sessions.js";
import { readSnapshot, type Tables } from "../store/store.js";
import { scoresOf, unflatten, warningsAbout } from "./rows.js";
import { type Setup, solutionAt, TRUNCATED } from "./turn.js";

export function noSuchSession(id: string): Refusal {
  const detail = `There is no session ${quoted(id)}. It may have been deleted; GET /v1/sessions lists those that exist.`;
  return new Refusal(404, "session-not-found", detail);
}

export function findSession(tables: Tables, id: string): StoredSession {
  const session = tables.sessions.byId(id);
  if (!session) throw noSuchSession(id);
  return session;
}

/** How a task names a session: it reads the database through a connection of its own. */
export interface OfSession {
  file: string;
  id: string;
}

export function withSession<Result>(
  { file, id }: OfSession,
  view: (tables: Tables, session: StoredSession) => Result,
): Result {
  return readSnapshot(file, (tables) => view(tables, findSession(tables, id)));
}

/** A session's context after a number of iterations. */
export function loadContext(tables: Tables, session: StoredSession, completed = session.completed): Context {
  return applyChanges(emptyContext(session.settings.ideal.length), tables.iterations.changes(session.key, completed));
}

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

/** Computes the potential region's share after each of `iterations`, which must be in rising order. */
export function* computeShares(
  tables: Tables,
  session: StoredSession,
  iterations: number[],
): Iterable<[number, RegionShare]> {
  const space = new Space(session.settings);
  const changes = tables.iterations.changes(session.key, iterations.at(-1) ?? 0);
  let context = emptyContext(space.k);
  let reached = 0;
  for (const iteration of iterations) {
    context = applyChanges(context, changes.slice(reached, iteration));
    reached = iteration;
    yield [iteration, regionShare(space, context, session.settings.seed)];
  }
}

export function volumeFields(
  space: Space,
  { share, error }: RegionShare,
): Pick<Iteration, "volume" | "volumeError" | "relativeVolume" | "relativeVolumeError"> {
  return {
    volume: inUserUnits(space, share),
    volumeError: error === undefined ? undefined : inUserUnits(space, error),
    relativeVolume: share,
    relativeVolumeError: error,
  };
}

export function historyView(tables: Tables, session: StoredSession): Iteration[] {
  const { space, truth } = new DecisionMaker(session.settings);
  const iterations = tables.iterations.all(session.key);
  const shares = tables.volumes.of(session.key);
  const unknown = iterations.map(({ number }) => number).filter((number) => !shares.has(number));
  for (const [number, share] of computeShares(tables, session, unknown)) shares.set(number, share);
  return iterations.map(({ number, preference, solutions, variables, evaluations, score, poolSize }) => ({
    iteration: number,
    preference,
    solutions: unflatten(solutions, space.k),
    variables,
    evaluations,
    value: score === undefined ? undefined : truth.value(score),
    relativeValue: score === undefined ? undefined : truth.relative(score, session.optimumScore),
    poolSize,
    ...volumeFields(space, shares.get(number) as RegionShare),
  }));
}

export function poolView(tables: Tables, session: StoredSession): Solution[] {
  const decisionMaker = new DecisionMaker(session.settings);
  const { pool } = loadContext(tables, session);
  const members = Array.from({ length: pool.size }, (_, member) => member);
  const ranks = decisionMaker.truth.ranks(members.map((member) => decisionMaker.truth.score(pool.sent(member))));
  const variables = new Map<number, number[][] | undefined>();
  return members
    .sort((a, b) => ranks[a] - ranks[b])
    .map((member) => {
      const solution = solutionAt(decisionMaker, session, pool, member);
      const { iteration, index } = solution;
      if (!variables.has(iteration)) variables.set(iteration, tables.iterations.variables(session.key, iteration));
      return { ...solution, variables: variables.get(iteration)?.[index] };
    });
}

export function regionView(tables: Tables, session: StoredSession, limit: number): Region {
  const decisionMaker = new DecisionMaker(session.settings);
  const { space, truth } = decisionMaker;
  const { boxes, truncated } = decisionMaker.region(session.completed + 1, loadContext(tables, session), limit);
  return {
    boxes: boxes.map(({ lo, hi, score }) => ({
      best: space.flip(lo),
      worst: space.flip(hi),
      value: truth.value(score),
    })),
    warnings: truncated ? [TRUNCATED] : [],
  };
}

/** How the decision maker ranks rows while `iteration` is open. */
export function rankingView({ settings }: Setup, iteration: number, solutions: number[][]): Ranking {
  const decisionMaker = new DecisionMaker(settings);
  const perceived = decisionMaker.perceived(iteration);
  const rows = solutions.map((row) => decisionMaker.space.flip(row));
  const scores = scoresOf(perceived, rows, "solutions");
  const ranks = perceived.ranks(scores);
  return {
    values: scores.map((score) => perceived.value(score)),
    ranks,
    preferred: ranks.flatMap((rank, index) => (rank === 1 ? [index] : [])),
    warnings: warningsAbout(decisionMaker, settings, rows),
  };
}
