import { randomUUID } from "node:crypto";
import { applyChanges } from "../adm/context.js";
import type { QueryAnswer, QueryRequest } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { IterationRequest, Notice, Session, Solution } from "../api/sessions.js";
import type { SessionRequest } from "../api/settings.js";
import type { StoredIteration } from "../store/iterations.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { checkQuery, checkRoom, checkRowCount } from "./allowance.js";
import { SessionsInPlay } from "./in-play.js";
import { takeOnce } from "./numbered.js";
import { answerQuery, answerView, queryContent } from "./query.js";
import { flatten, isSameNumbers } from "./rows.js";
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
  return {
    id: randomUUID(),
    createdAt,
    run,
    ...setup,
    completed: 0,
    solutionsSent: 0,
    queries: 0,
    pointsAsked: 0,
    ...openingTurn(setup),
  };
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
    private readonly workers: SessionWork,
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

  iterate(known: StoredSession, number: number, request: IterationRequest, notices: Notice[]): Promise<Session> {
    const content = { ...request, solutions: flatten(request.solutions, known.settings.ideal.length) };
    return takeOnce(this.store, known, {
      noun: "iteration",
      number,
      replay: (session) => this.replay(session, number, content),
      attempt: (session) => this.attempt(session, number, content, notices),
    });
  }

  /** `known` must be fresh from `findSession`, since its count of queries decides whose turn it is. */
  async query(
    known: StoredSession,
    number: number,
    request: QueryRequest,
    notices: Notice[] = [],
  ): Promise<QueryAnswer> {
    const { store } = this;
    const k = known.settings.ideal.length;
    const content = queryContent(request, k);
    const pointCount = content.points.length / k;
    return takeOnce(store, known, {
      noun: "query",
      number,
      replay({ key, id }) {
        const first = store.queries.one(key, number);
        if (!first) throw noSuchSession(id);
        return first.kind === content.kind && isSameNumbers(first.points, content.points)
          ? answerView(first)
          : undefined;
      },
      attempt: async (session) => {
        checkQuery(session.settings, number, content);
        checkRoom("points", session.pointsAsked, pointCount);
        const asked = { ...content, number, iteration: session.completed + 1 };
        const input = { ...asked, settings: session.settings };
        const isQuick = content.kind === "aspiration" ? k <= 6 : content.points.length <= 2000;
        const { answer, isWrong } = isQuick ? answerQuery(input) : await this.workers.run("query", input, "answers");
        const query = { ...asked, answer: { ...answer, warnings: [...notices, ...answer.warnings] }, isWrong };
        return store.write(() => {
          if (!store.sessions.countQuery(session, pointCount)) return undefined;
          store.queries.insert(session.key, query, pointCount);
          return answerView(query);
        });
      },
    });
  }

  private async attempt(
    session: StoredSession,
    number: number,
    content: Content,
    notices: Notice[],
  ): Promise<Session | undefined> {
    const rows = content.solutions.length / session.settings.ideal.length;
    checkRowCount(session.settings, "solutions", rows);
    checkRoom("solutions", session.solutionsSent, rows);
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
    const solutionsSent = session.solutionsSent + rows;
    const next = { ...session, completed: number, solutionsSent, standing, memo: turn.memo };
    const iteration: StoredIteration = {
      number,
      preference: session.standing.preference as StoredIteration["preference"],
      ...content,
      score: turn.score,
      poolSize: context.pool.size,
      answer: { standing, warnings },
    };
    const stored = await this.store.write(() => {
      const advanced = this.store.sessions.advance(next, session.completed);
      if (advanced) this.store.iterations.insert(session.key, iteration, turn.change);
      return advanced;
    });
    if (!stored) {
      this.inPlay.forget(session.id);
      return undefined;
    }
    this.inPlay.keep({ session: stored, context });
    this.observe({ seconds, thread, truncated: standing.preference?.truncated ?? false });
    return sessionView(stored, warnings);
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

  private replay(session: StoredSession, number: number, content: Content): Session | undefined {
    const first = this.store.iterations.one(session.key, number);
    if (!first) throw noSuchSession(session.id);
    if (!isSameContent(first, content)) return undefined;
    const queries = this.store.queries.countUpTo(session.key, number);
    const { standing, warnings } = first.answer;
    return sessionView({ ...session, completed: number, queries, standing }, warnings);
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
    isSameNumbers(a.solutions, b.solutions) &&
    a.evaluations === b.evaluations &&
    JSON.stringify(a.variables) === JSON.stringify(b.variables)
  );
}
