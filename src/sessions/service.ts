import { randomUUID } from "node:crypto";
import { applyChanges } from "../adm/context.js";
import { LIMITS } from "../api/limits.js";
import { overLimit, Refusal } from "../api/refusal.js";
import type { IterationRequest, Notice, Session, Solution } from "../api/sessions.js";
import type { SessionRequest } from "../api/settings.js";
import { grouped } from "../api/words.js";
import type { StoredIteration } from "../store/iterations.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { SessionsInPlay } from "./in-play.js";
import { flatten } from "./rows.js";
import { setUp } from "./setup.js";
import type { SessionWork } from "./tasks.js";
import { addVariables, openingTurn, type Setup } from "./turn.js";
import { Turns } from "./turns.js";
import { findSession, loadContext, noSuchSession, sessionView } from "./views.js";

/** Told of each accepted iteration. */
export type TurnObserver = (turn: { seconds: number; thread: "main" | "worker"; truncated: boolean }) => void;

type Content = Pick<StoredIteration, "solutions" | "variables" | "evaluations">;

/** A session that is about to be stored, with its first preference. */
export function newSession(setup: Setup, run?: Session["run"]): Omit<StoredSession, "key"> {
  const createdAt = new Date().toISOString();
  return { id: randomUUID(), createdAt, run, ...setup, completed: 0, solutionsSent: 0, ...openingTurn(setup) };
}

/**
 * The life of a session. An answer is computed outside any transaction and stored only if the session has not moved
 * meanwhile; the loser of a race starts again, and finds either its own content or a conflict.
 */
export class Sessions {
  private readonly inPlay = new SessionsInPlay();
  private readonly turns: Turns;

  constructor(
    private readonly store: Store,
    workers: SessionWork,
    private readonly observe: TurnObserver,
  ) {
    this.turns = new Turns(workers);
  }

  async open(request: SessionRequest, notices: Notice[]): Promise<Session> {
    const { warnings, ...setup } = setUp(request);
    const session = newSession(setup);
    return sessionView(await this.store.write(() => this.store.sessions.insert(session)), [...notices, ...warnings]);
  }

  /** The session to which iteration `number` is being sent. */
  awaiting(id: string, number: number): StoredSession {
    return this.inPlay.before(id, number)?.session ?? findSession(this.store, id);
  }

  async iterate(
    session: StoredSession,
    number: number,
    request: IterationRequest,
    notices: Notice[],
  ): Promise<Session> {
    const content = { ...request, solutions: flatten(request.solutions, session.settings.ideal.length) };
    if (number <= session.completed) return this.replay(session, number, content);
    checkTurn(session, number, request.solutions.length);

    const before = this.inPlay.before(session.id, number)?.context ?? loadContext(this.store, session);
    const { settings, optimumScore, memo } = session;
    const started = performance.now();
    const input = {
      settings,
      optimumScore,
      iteration: number,
      pool: before.pool.records,
      explored: before.explored,
      memo,
      solutions: content.solutions,
    };
    const { turn, thread } = await this.turns.take(input);
    const seconds = (performance.now() - started) / 1000;

    const context = applyChanges(before, [turn.change]);
    const { standing } = turn;
    addVariables(standing, (solution) => this.variablesOf(solution, session, number, content));
    const warnings = [...notices, ...turn.warnings];
    const solutionsSent = session.solutionsSent + request.solutions.length;
    const next = { ...session, completed: number, solutionsSent, standing, memo: turn.memo };
    const iteration: StoredIteration = {
      number,
      preference: session.standing.preference as StoredIteration["preference"],
      ...content,
      score: turn.score,
      poolSize: context.pool.size,
      answer: { standing, warnings },
    };
    const isStored = await this.store.write(() => {
      if (!this.store.sessions.advance(next, session.completed)) return false;
      this.store.iterations.insert(session.key, iteration, turn.change);
      return true;
    });
    if (!isStored) {
      this.inPlay.forget(session.id);
      return this.iterate(findSession(this.store, session.id), number, request, notices);
    }
    this.inPlay.keep({ session: next, context });
    this.observe({ seconds, thread, truncated: standing.preference?.truncated ?? false });
    return sessionView(next, warnings);
  }

  /** Finishing a session that has ended changes nothing, so a retry is safe; only a new failure is a conflict. */
  finish(id: string, failure: string | undefined): Promise<Session> {
    return this.store.write(() => {
      const session = findSession(this.store, id);
      const { status, best } = session.standing;
      if (status !== "active") {
        if (failure === undefined || failure === session.standing.failure) return sessionView(session);
        throw new Refusal(
          409,
          "session-ended",
          `The session has already ${status}, so this failure cannot be recorded.`,
        );
      }
      const standing = {
        status: failure === undefined ? "finished" : "failed",
        stopReason: "client",
        failure,
        best,
      } as const;
      this.inPlay.forget(id);
      const ended = { ...session, standing, memo: {} };
      this.store.sessions.advance(ended, session.completed);
      return sessionView(ended);
    });
  }

  async delete(id: string): Promise<void> {
    this.inPlay.forget(id);
    await this.store.write(() => this.store.bin.discardSession(findSession(this.store, id).key));
    await this.store.emptyBin();
  }

  private replay(session: StoredSession, number: number, content: Content): Session {
    const first = this.store.iterations.one(session.key, number);
    if (!first) throw noSuchSession(session.id);
    if (!isSameContent(first, content)) {
      throw conflict(session, "iteration-conflict", `Iteration ${number} was already sent, with other content.`);
    }
    return sessionView({ ...session, completed: number, standing: first.answer.standing }, first.answer.warnings);
  }

  private variablesOf(
    { iteration, index }: Solution,
    session: StoredSession,
    number: number,
    content: Content,
  ): number[] | undefined {
    if (iteration === number) return content.variables?.[index];
    const { best, preference } = session.standing;
    const known = [best, preference?.current].find((other) => other?.iteration === iteration && other.index === index);
    return known ? known.variables : this.store.iterations.variables(session.key, iteration)?.[index];
  }
}

function isSameContent(a: Content, b: Content): boolean {
  return (
    a.solutions.length === b.solutions.length &&
    a.solutions.every((value, index) => value === b.solutions[index]) &&
    a.evaluations === b.evaluations &&
    JSON.stringify(a.variables) === JSON.stringify(b.variables)
  );
}

function checkTurn(session: StoredSession, number: number, rows: number): void {
  if (session.standing.status !== "active")
    throw conflict(session, "session-ended", `Iteration ${number} comes too late.`);
  if (number !== session.completed + 1)
    throw conflict(session, "iteration-out-of-turn", `Iteration ${number} is out of turn.`);
  const left = LIMITS.solutionsPerSession - session.solutionsSent;
  if (rows > left) {
    const limit = `The limit is ${grouped(LIMITS.solutionsPerSession)} solutions a session`;
    throw overLimit("/solutions", `${limit}, so this one takes only ${grouped(left)} more. Send fewer, or finish it.`);
  }
}

function conflict({ standing, completed }: StoredSession, code: string, complaint: string): Refusal {
  if (standing.status !== "active") {
    const ended = `The session has ${standing.status} (${standing.stopReason}) after iteration ${completed}, and expects no other.`;
    return new Refusal(409, code, `${complaint} ${ended}`);
  }
  const expectedIteration = completed + 1;
  const mend = `The session expects iteration ${expectedIteration}; GET it for the preference.`;
  return new Refusal(409, code, `${complaint} ${mend}`, { expectedIteration });
}
