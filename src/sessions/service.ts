import { randomUUID } from "node:crypto";
import type { QueryAnswer, QueryRequest } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { IterationRequest, Notice, Session } from "../api/sessions.js";
import { movable } from "../api/work.js";
import { checkQuery, checkRankings, checkRoom } from "../run/limits.js";
import type { QueryContent } from "../run/query.js";
import { answerQuery, answerView, isQuickQuery, queryContent } from "../run/query.js";
import { isSameNumbers } from "../run/rows.js";
import type { Setup } from "../run/state.js";
import type { Standing, StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { removeBundles } from "./bundle.js";
import { type Content, contentOf } from "./content.js";
import { Iterating, type Outcome, type TurnObserver } from "./iterating.js";
import { takeOnce } from "./numbered.js";
import { isLarge, type RawBody } from "./raw-body.js";
import { SessionReader } from "./reader.js";
import { readers, type SessionWork } from "./tasks.js";
import { openingTurn } from "./turn.js";
import { findSession, noSuchSession, sessionView } from "./views.js";

export type { TurnObserver };

type Readers = typeof readers;

/** A session that is about to be stored, with its first preference. */
export function newSession(setup: Setup, run?: Session["run"]): Omit<StoredSession, "key"> {
  const counts = { completed: 0, solutionsSent: 0, queries: 0, pointsAsked: 0 };
  return { id: randomUUID(), createdAt: new Date().toISOString(), run, ...setup, ...counts, ...openingTurn(setup) };
}

/** The life of a session. Requests come as raw bodies from clients, and as objects from inside the server. */
export class Sessions {
  readonly reader: SessionReader;
  private readonly iterating: Iterating;

  constructor(
    private readonly store: Store,
    private readonly workers: SessionWork,
    observe: TurnObserver,
  ) {
    this.reader = new SessionReader(store, workers);
    this.iterating = new Iterating(store, workers, observe);
    void removeBundles(store, store.iterations.details.unfinished());
  }

  async open(raw: RawBody): Promise<Session> {
    const { warnings, ...setup } = await this.read("readSetup", { raw });
    const session = newSession(setup);
    return sessionView(await this.store.write(() => this.store.sessions.insert(session)), warnings);
  }

  /** The session to which iteration `number` is being sent. */
  awaiting(id: string, number: number): StoredSession {
    return this.iterating.inPlay.before(id, number)?.session ?? findSession(this.store, id);
  }

  async submitIteration(id: string, number: number, raw: RawBody): Promise<Outcome> {
    const session = this.awaiting(id, number);
    const { content, warnings } = await this.read("readIteration", { raw, settings: session.settings });
    return this.takeIteration(session, number, content, warnings);
  }

  async iterate(
    known: StoredSession,
    number: number,
    request: IterationRequest,
    notices: Notice[] = [],
  ): Promise<Session> {
    const content = contentOf(request, known.settings.ideal.length);
    const { session, warnings } = await this.takeIteration(known, number, content, notices);
    return sessionView(this.store.sessions.unabridged(session), warnings);
  }

  async submitQuery(id: string, number: number, raw: RawBody): Promise<QueryAnswer> {
    const session = findSession(this.store, id);
    const { content, warnings } = await this.read("readQuery", { raw, settings: session.settings });
    return this.takeQuery(session, number, content, warnings);
  }

  async query(
    known: StoredSession,
    number: number,
    request: QueryRequest,
    notices: Notice[] = [],
  ): Promise<QueryAnswer> {
    return this.takeQuery(known, number, queryContent(request, known.settings.ideal.length), notices);
  }

  /** The ranking, as JSON. */
  async rank(id: string, raw: RawBody): Promise<string> {
    const { key, settings, completed } = findSession(this.store, id);
    checkRankings(settings);
    const ranking = await this.read("rank", { raw, settings, iteration: completed + 1 });
    await this.store.write(() => this.store.sessions.countRanking(key));
    return ranking;
  }

  async submitFinish(id: string, raw: RawBody): Promise<StoredSession> {
    return this.end(id, await this.read("readFailure", { raw }));
  }

  async finish(id: string, failure: string | undefined): Promise<Session> {
    return sessionView(this.store.sessions.unabridged(await this.end(id, failure)));
  }

  async delete(id: string): Promise<void> {
    this.iterating.inPlay.forget(id);
    await this.store.write(() => this.store.bin.discardSession(findSession(this.store, id).key));
    await this.store.emptyBin();
  }

  /** A small body is read at once, and a large one on a thread, which takes its bytes away. */
  private read<Name extends keyof Readers>(
    name: Name,
    input: Parameters<Readers[Name]>[0],
  ): Promise<ReturnType<Readers[Name]>> | ReturnType<Readers[Name]> {
    const read = isLarge(input.raw)
      ? this.workers.run(name, { ...input, moved: movable(input.raw.bytes) } as never, "answers")
      : readers[name](input as never);
    return read as ReturnType<Readers[Name]>;
  }

  private takeIteration(known: StoredSession, number: number, content: Content, notices: Notice[]): Promise<Outcome> {
    return takeOnce(this.store, known, {
      noun: "iteration",
      number,
      replay: (session) => this.iterating.replay(session, number, content),
      attempt: (session) => this.iterating.attempt(session, content, notices),
    });
  }

  private takeQuery(
    known: StoredSession,
    number: number,
    content: QueryContent,
    notices: Notice[],
  ): Promise<QueryAnswer> {
    const { store } = this;
    const pointCount = content.points.length / known.settings.ideal.length;
    return takeOnce(store, known, {
      noun: "query",
      number,
      async replay({ key, id }) {
        const first = store.queries.one(key, number);
        if (!first) throw noSuchSession(id);
        const isSame = first.kind === content.kind && isSameNumbers(first.points, content.points);
        return isSame ? answerView(first) : undefined;
      },
      attempt: async (session) => {
        checkQuery(session.settings, number, content);
        checkRoom("points", session.pointsAsked, pointCount);
        const asked = { ...content, number, iteration: session.completed + 1 };
        const input = { ...asked, settings: session.settings };
        const { answer, isWrong } = isQuickQuery(input)
          ? answerQuery(input)
          : await this.workers.run("query", input, "answers");
        const query = { ...asked, answer: { ...answer, warnings: [...notices, ...answer.warnings] }, isWrong };
        return store.write(() => {
          if (!store.sessions.countQuery(session, pointCount)) return undefined;
          store.queries.insert(session.key, query, pointCount);
          return answerView(query);
        });
      },
    });
  }

  /** Ending a session that has ended changes nothing, so a retry is safe; only a new failure is a conflict. */
  private end(id: string, failure: string | undefined): Promise<StoredSession> {
    return this.store.write(() => {
      const session = findSession(this.store, id);
      const { status, best, isAbridged } = session.standing;
      if (status !== "active") {
        if (failure === undefined || failure === session.standing.failure) return session;
        const detail = `The session has already ${status}, so this failure cannot be recorded.`;
        throw new Refusal(409, "session-ended", detail);
      }
      const standing: Standing = {
        status: failure === undefined ? "finished" : "failed",
        stopReason: "client",
        failure,
        best,
        isAbridged,
      };
      this.iterating.inPlay.forget(id);
      return this.store.sessions.update({ ...session, standing, memo: {} });
    });
  }
}
