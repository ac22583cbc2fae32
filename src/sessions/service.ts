import type { Context } from "../adm/context.js";
import type { QueryAnswer } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { Notice, Session } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import { noSuchSession, reload, sessionView } from "../history/views.js";
import type { RawBody } from "../input/raw-body.js";
import { transferable } from "../input/raw-body.js";
import { checkRankings } from "../run/limits.js";
import { answerView } from "../run/query.js";
import { isSameNumbers } from "../run/rows.js";
import { evaluate, finish } from "../run/step.js";
import { buffersOf } from "../store/packed-details.js";
import type { PackedRecord } from "../store/records.js";
import { appendRecord, packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import type { Work } from "../work/work.js";
import { append } from "./append.js";
import { takeQuickIteration } from "./quick-iteration.js";
import { RecentSessions } from "./recent.js";
import { takeOnce } from "./retries.js";
import { rulesOf } from "./rules.js";
import type { answerTasks, PackedIteration } from "./tasks.js";
import { blackBoxRulesOf, packStep } from "./tasks.js";

/** Told of each accepted iteration. */
export type IterationObserver = (iteration: { seconds: number; thread: "main" | "worker"; truncated: boolean }) => void;

/** A session as a request left it, and the warnings about that request. */
export interface SessionAnswer {
  session: StoredSession;
  warnings: Notice[];
}

/** A request's body, and the signal that its client has gone. */
export interface Call {
  raw: RawBody;
  signal: AbortSignal;
}

/** Moves sessions on, the runs of studies and benchmarks among them: it loads one, takes a step, and appends the record. */
export class Sessions {
  private readonly recent: RecentSessions;

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof answerTasks>,
    private readonly observe: IterationObserver,
  ) {
    this.recent = new RecentSessions(store);
  }

  async open({ raw, signal }: Call): Promise<Session> {
    const { state, warnings } = await this.work.run("open", transferable(raw), signal);
    return sessionView(await this.store.write(() => this.store.sessions.insert(state)), warnings);
  }

  load(id: string): StoredSession | undefined {
    return this.recent.byId(id);
  }

  /** For the session routes, which show what a benchmark's run must hide. */
  find(id: string): StoredSession {
    const session = this.load(id);
    if (!session) throw noSuchSession(id);
    if (!session.inEntry) return session;
    const detail =
      "This is a run of a benchmark, which the session routes do not change. Send the request to /v1/runs.";
    throw new Refusal(409, "benchmark-run", detail);
  }

  async iterate(known: StoredSession, number: number, { raw, signal }: Call): Promise<SessionAnswer> {
    const content = await this.work.run("readIteration", { ...transferable(raw), session: known }, signal);
    return takeOnce(this.store, known, {
      noun: "iteration",
      number,
      attempt: (session) => this.attemptIteration(session, content, signal),
      replay: (session) => this.replayIteration(session, number, content, signal),
    });
  }

  async query(known: StoredSession, number: number, { raw, signal }: Call): Promise<QueryAnswer> {
    const { store, work } = this;
    const content = await work.run("readQuery", { ...transferable(raw), names: namesOf(known.settings) }, signal);
    return takeOnce(store, known, {
      noun: "query",
      number,
      attempt: async (session) => {
        const { state, query } = await work.run("query", { session, content }, signal);
        return (await this.append(session, packRecord({ state, queries: [query] }))) && answerView(query);
      },
      async replay({ key, id }) {
        const first = store.queries.one(key, number);
        if (!first) throw noSuchSession(id);
        const isSame = first.kind === content.kind && isSameNumbers(first.points, content.points);
        return isSame ? answerView(first) : undefined;
      },
    });
  }

  /** Evaluates and counts a batch of a black-box run. The answer is JSON. */
  async evaluate(known: StoredSession, number: number, { raw, signal }: Call): Promise<string> {
    const { maxEvaluations } = blackBoxRulesOf(this.store, known);
    const batch = await this.work.run("readBatch", { ...transferable(raw), session: known }, signal);
    const answerTo = ({ batches, lastBatch }: StoredSession): string | undefined =>
      batches === number && lastBatch?.digest === batch.digest
        ? `{${batch.values},"evaluationsLeft":${maxEvaluations - lastBatch.spent}}`
        : undefined;
    return takeOnce(this.store, known, {
      noun: "batch",
      number,
      attempt: async (session) => {
        const next = await this.append(session, packRecord({ state: evaluate(session, maxEvaluations, batch) }));
        return next && answerTo(next);
      },
      replay: async (session) => answerTo(session),
    });
  }

  /** The ranking, as JSON. */
  async rank(session: StoredSession, { raw, signal }: Call): Promise<string> {
    checkRankings(session.settings);
    const ranking = await this.work.run("rank", { ...transferable(raw), session }, signal);
    await this.store.write(() => this.store.sessions.countRanking(session.key));
    return ranking;
  }

  readFailure({ raw, signal }: Call): Promise<string | undefined> {
    return this.work.run("readFailure", transferable(raw), signal);
  }

  finish({ id }: StoredSession, failure: string | undefined): Promise<StoredSession> {
    return this.store.write(() => {
      const session = reload(this.store, id);
      return appendRecord(this.store, session, packRecord({ state: finish(session, failure) })) ?? session;
    });
  }

  async delete(id: string): Promise<void> {
    await this.store.write(() => this.store.trash.discardSession(this.find(id).key));
    await this.store.emptyTrash();
  }

  /** Undefined if another request has moved the session meanwhile. */
  private async append(
    before: StoredSession,
    record: PackedRecord,
    context?: Context,
  ): Promise<StoredSession | undefined> {
    const next = await append(this.store, before, record);
    if (next) this.recent.keep(next, context);
    return next;
  }

  private async attemptIteration(
    session: StoredSession,
    { details, input }: PackedIteration,
    signal: AbortSignal,
  ): Promise<SessionAnswer | undefined> {
    const started = performance.now();
    const step = takeQuickIteration(this.recent, session, rulesOf(this.store, session), input);
    const { record, warnings } = step ? packStep(step) : await this.work.run("iterate", { session, input }, signal);
    const seconds = (performance.now() - started) / 1000;
    Object.assign(record.iterations[0].details, details);
    const next = await this.append(session, record, step?.context);
    if (!next) return undefined;
    const truncated = next.standing.preference?.truncated ?? false;
    this.observe({ seconds, thread: step ? "main" : "worker", truncated });
    return { session: next, warnings };
  }

  /** The first answer to an iteration, if that came with the same content. */
  private async replayIteration(
    session: StoredSession,
    number: number,
    { details, input }: PackedIteration,
    signal: AbortSignal,
  ): Promise<SessionAnswer | undefined> {
    const { store } = this;
    const { key, id } = session;
    const first = store.iterations.bare(key, number);
    if (!first) throw noSuchSession(id);
    if (!rulesOf(store, session).isRepeat(first, input) || !isSameNumbers(first.solutions, input.solutions))
      return undefined;
    const standing = store.details.fill(key, first.answer.standing);
    const then = { ...session, completed: number, queries: store.queries.countUpTo(key, number), standing };
    const sent = { id, number, details, moved: buffersOf(details) };
    const isSame = await this.work.run("hasDetails", sent, signal);
    return isSame ? { session: then, warnings: first.answer.warnings } : undefined;
  }
}
