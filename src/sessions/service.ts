import type { QueryAnswer } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { Notice, Session } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import type { RawBody } from "../input/raw-body.js";
import { transferable } from "../input/raw-body.js";
import { checkRankings } from "../run/limits.js";
import type { QueryContent } from "../run/query.js";
import { answerView } from "../run/query.js";
import { isSameNumbers } from "../run/rows.js";
import type { IterationInput } from "../run/step.js";
import { finishRun } from "../run/step.js";
import { buffersOf } from "../store/packed-details.js";
import { appendRecord, packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import type { Work } from "../work/work.js";
import type { answerTasks, IterationContent } from "./answer-tasks.js";
import { packStep } from "./answer-tasks.js";
import { append } from "./append.js";
import { QuickIterations } from "./quick-iterations.js";
import { takeOnce } from "./retries.js";
import { noSuchSession, reload, sessionView } from "./views.js";

/** Told of each accepted iteration. */
export type IterationObserver = (iteration: { seconds: number; thread: "main" | "worker"; truncated: boolean }) => void;

/** A session as a request left it, and the warnings about that request. */
export interface SessionAnswer {
  session: StoredSession;
  warnings: Notice[];
}

/** A request to a session. */
export interface SessionCall {
  id: string;
  raw: RawBody;
  signal: AbortSignal;
  /** A benchmark's run takes requests only with its rules, and any other session only without. */
  rules?: SessionRules;
}

/** Further rules, which are checked just before each step. */
export interface SessionRules {
  /** For a run whose requests hold no solutions. */
  readIteration?(): Promise<IterationContent>;
  /** Gives the iteration as it is to be taken. */
  checkIteration(session: StoredSession, input: IterationInput): Promise<IterationInput>;
  /** Whether the request is that of a stored iteration with the same rows. Otherwise the evaluations must be the same. */
  isRepeat?(firstWarnings: Notice[], input: IterationInput): boolean;
  checkQuery(session: StoredSession, content: QueryContent): Promise<void>;
}

/** Moves sessions on: it loads one, takes a step of its run, and appends the record. */
export class Sessions {
  private readonly quick: QuickIterations;

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof answerTasks>,
    private readonly observe: IterationObserver,
  ) {
    this.quick = new QuickIterations(store);
  }

  async open(raw: RawBody, signal: AbortSignal): Promise<Session> {
    const { state, warnings } = await this.work.run("open", transferable(raw), signal);
    return sessionView(await this.store.write(() => this.store.sessions.insert(state)), warnings);
  }

  async iterate(call: SessionCall, number: number): Promise<SessionAnswer> {
    const { raw, signal, rules } = call;
    // Batches move a run on without an iteration, so a kept one would be out of date.
    const known = this.find(call, rules ? undefined : this.quick.sessionBefore(call.id, number));
    const body = { ...transferable(raw), names: namesOf(known.settings) };
    const content = await (rules?.readIteration?.() ?? this.work.run("readIteration", body, signal));
    return takeOnce(this.store, known, {
      noun: "iteration",
      number,
      attempt: async (session) => {
        const input = rules ? await rules.checkIteration(session, content.input) : content.input;
        return this.attemptIteration(session, { ...content, input }, signal);
      },
      replay: (session) => this.replayIteration(session, number, content, call),
    });
  }

  async query(call: SessionCall, number: number): Promise<QueryAnswer> {
    const { store, work } = this;
    const { id, raw, signal, rules } = call;
    const known = this.find(call);
    const body = { ...transferable(raw), names: namesOf(known.settings) };
    const content = await work.run("readQuery", body, signal);
    return takeOnce(store, known, {
      noun: "query",
      number,
      attempt: async (session) => {
        if (rules) await rules.checkQuery(session, content);
        const { state, query } = await work.run("query", { state: session, content }, signal);
        const next = await append(store, session, packRecord({ state, queries: [query] }));
        this.quick.update(session, next);
        return next && answerView(query);
      },
      async replay({ key }) {
        const first = store.queries.one(key, number);
        if (!first) throw noSuchSession(id);
        return first.kind === content.kind && isSameNumbers(first.points, content.points)
          ? answerView(first)
          : undefined;
      },
    });
  }

  /** The ranking, as JSON. */
  async rank({ id, raw, signal }: SessionCall): Promise<string> {
    const session = this.find({ id });
    checkRankings(session.settings);
    const ranking = await this.work.run("rank", { ...transferable(raw), state: session }, signal);
    await this.store.write(() => this.store.sessions.countRanking(session.key));
    return ranking;
  }

  async finish(call: SessionCall): Promise<StoredSession> {
    const { raw, signal } = call;
    const failure = await this.work.run("readFailure", transferable(raw), signal);
    return this.store.write(() => {
      const session = this.find(call);
      return appendRecord(this.store, session, packRecord({ state: finishRun(session, failure) })) ?? session;
    });
  }

  async delete(id: string): Promise<void> {
    await this.store.write(() => this.store.trash.discardSession(this.find({ id }).key));
    await this.store.emptyTrash();
  }

  private find({ id, rules }: Pick<SessionCall, "id" | "rules">, kept?: StoredSession): StoredSession {
    const session = kept ?? reload(this.store, id);
    if (rules || !session.inEntry) return session;
    const detail =
      "This is a run of a benchmark, which the session routes do not change. Send the request to /v1/runs.";
    throw new Refusal(409, "benchmark-run", detail);
  }

  /** Undefined if another request has moved the session meanwhile. */
  private async attemptIteration(
    session: StoredSession,
    { details, input }: IterationContent,
    signal: AbortSignal,
  ): Promise<SessionAnswer | undefined> {
    const started = performance.now();
    const step = this.quick.take(session, input);
    const { record, warnings } = step ? packStep(step) : await this.work.run("iterate", { session, input }, signal);
    const seconds = (performance.now() - started) / 1000;
    Object.assign(record.iterations[0].details, details);
    const next = await append(this.store, session, record);
    this.quick.update(session, step && next, step?.context);
    if (!next) return undefined;
    this.observe({
      seconds,
      thread: step ? "main" : "worker",
      truncated: next.standing.preference?.truncated ?? false,
    });
    return { session: next, warnings };
  }

  /** The first answer to an iteration, if that came with the same content. */
  private async replayIteration(
    session: StoredSession,
    number: number,
    { details, input }: IterationContent,
    { signal, rules }: SessionCall,
  ): Promise<SessionAnswer | undefined> {
    const { store } = this;
    const { key, id } = session;
    const first = store.iterations.bare(key, number);
    if (!first) throw noSuchSession(id);
    const isRepeat = rules?.isRepeat?.(first.answer.warnings, input) ?? first.evaluations === input.evaluations;
    if (!isRepeat || !isSameNumbers(first.solutions, input.solutions)) return undefined;
    const standing = store.details.fill(key, first.answer.standing);
    const then = { ...session, completed: number, queries: store.queries.countUpTo(key, number), standing };
    const sent = { id, number, details, moved: buffersOf(details) };
    const isSame = await this.work.run("hasDetails", sent, signal);
    return isSame ? { session: then, warnings: first.answer.warnings } : undefined;
  }
}
