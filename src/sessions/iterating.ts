import { applyChanges, type Context } from "../adm/context.js";
import type { Notice, Preference } from "../api/sessions.js";
import { checkRoom, checkRowCount } from "../run/limits.js";
import { isSameNumbers } from "../run/rows.js";
import type { BareIteration } from "../store/iterations.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { writeWithDetails } from "./bundle.js";
import { areLarge, buffersOf, type Content, hasDetails } from "./content.js";
import { SessionsInPlay } from "./in-play.js";
import type { SessionWork } from "./tasks.js";
import { type TakenTurn, Turns } from "./turns.js";
import { loadContext, noSuchSession } from "./views.js";

/** Told of each accepted iteration. */
export type TurnObserver = (turn: { seconds: number; thread: "main" | "worker"; truncated: boolean }) => void;

/** A session as a request left it, and the warnings about that request. */
export interface Outcome {
  session: StoredSession;
  warnings: Notice[];
}

/** A pool of more numbers than this is never in this thread's hands: the thread that takes the turn reads it. */
const LARGE_POOL = 100_000;

/** Takes iterations, and answers their retries. */
export class Iterating {
  readonly inPlay = new SessionsInPlay();
  private readonly turns: Turns;

  constructor(
    private readonly store: Store,
    private readonly workers: SessionWork,
    private readonly observe: TurnObserver,
  ) {
    this.turns = new Turns(workers);
  }

  async attempt(session: StoredSession, content: Content, notices: Notice[]): Promise<Outcome | undefined> {
    const { store } = this;
    const { key, settings, completed } = session;
    const k = settings.ideal.length;
    const rows = content.solutions.length / k;
    checkRowCount(settings, "solutions", rows);
    checkRoom("solutions", session.solutionsSent, rows);

    const before =
      this.inPlay.before(session.id, completed + 1)?.context ??
      (session.solutionsSent * k <= LARGE_POOL ? loadContext(store, session) : undefined);
    const started = performance.now();
    const { turn, thread } = await this.take(session, content, before);
    const seconds = (performance.now() - started) / 1000;

    const warnings = [...notices, ...turn.warnings];
    const iteration: BareIteration = {
      number: completed + 1,
      preference: session.standing.preference as Preference,
      solutions: content.solutions,
      evaluations: content.evaluations,
      score: turn.score,
      poolSize: turn.poolSize,
      answer: { standing: turn.standing, warnings },
    };
    const next = await writeWithDetails(
      store,
      key,
      { ...content.details, preferredSolutions: turn.preferredSolutions },
      () => store.sessions.isUnmoved(session),
      (attach) => {
        store.iterations.insert(key, iteration, turn.change);
        attach(iteration.number);
        return store.sessions.update({
          ...session,
          completed: iteration.number,
          solutionsSent: session.solutionsSent + rows,
          standing: store.iterations.details.fill(key, turn.standing),
          memo: turn.memo,
        });
      },
    );
    this.inPlay.forget(session.id);
    if (!next) return undefined;
    if (before && turn.poolSize * k <= LARGE_POOL)
      this.inPlay.keep({ session: next, context: applyChanges(before, [turn.change]) });
    this.observe({ seconds, thread, truncated: turn.standing.preference?.truncated ?? false });
    return { session: next, warnings };
  }

  async replay(session: StoredSession, number: number, content: Content): Promise<Outcome | undefined> {
    const { store } = this;
    const { key, id } = session;
    const { details } = content;
    const first = store.iterations.bare(key, number);
    if (!first) throw noSuchSession(id);
    if (first.evaluations !== content.evaluations || !isSameNumbers(first.solutions, content.solutions))
      return undefined;
    const standing = store.iterations.details.fill(key, first.answer.standing);
    const queries = store.queries.countUpTo(key, number);
    const isSame = areLarge(details)
      ? await this.workers.run(
          "hasDetails",
          { file: store.file, id, number, details, moved: buffersOf(details) },
          "answers",
        )
      : hasDetails(store, key, number, details);
    const { warnings } = first.answer;
    return isSame ? { session: { ...session, completed: number, queries, standing }, warnings } : undefined;
  }

  private async take(session: StoredSession, { solutions }: Content, context?: Context): Promise<TakenTurn> {
    const { id, settings, optimumScore, memo } = session;
    const input = { settings, optimumScore, memo, iteration: session.completed + 1, solutions };
    if (context) return this.turns.take({ ...input, pool: context.pool.records, explored: context.explored });
    const turn = await this.workers.run("storedTurn", { ...input, file: this.store.file, id }, "answers");
    return { turn, thread: "worker" };
  }
}
