import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../api/refusal.js";
import type { Work } from "../api/work.js";
import { unflatten } from "../run/rows.js";
import type { Sessions } from "../sessions/service.js";
import { findSession, noSuchSession } from "../sessions/views.js";
import type { Store } from "../store/store.js";
import type { Studies } from "../studies/service.js";
import type { Job } from "./job.js";
import { type Link, playToEnd } from "./play.js";
import type { tasks } from "./tasks.js";

/** How long a run stands back before it looks for room again, in ms. */
const PAUSE = 10;

/** Unwinds a run whose job is no longer wanted. */
class Unwanted extends Error {}

/** Plays a job's runs through the server's own services, and gives way to its users. */
export class Player {
  constructor(
    private readonly store: Store,
    private readonly studies: Studies,
    private readonly sessions: Sessions,
    private readonly work: Work<typeof tasks>,
  ) {}

  async play(job: Job, instance: number): Promise<void> {
    try {
      const session = await this.politely(job, () => this.studies.openRun(job.study.name, job.method, instance));
      job.opened(instance, session.id);
      // Passing over thousands of finished runs must not hold the main thread.
      if (!session.preference) return await nextTurn();
      await playToEnd(job.method, session, this.linkTo(job, session.id));
    } catch (error) {
      const refusal = error instanceof Refusal ? error : undefined;
      // A user has deleted something, or has finished this run.
      if (error instanceof Unwanted || refusal?.status === 404) job.stop();
      else if (refusal?.code !== "session-ended") throw error;
    }
  }

  private linkTo(job: Job, id: string): Link {
    const { store, sessions, work } = this;
    const { shared } = job.study;
    return {
      solve: (step) => this.politely(job, () => work.run("solve", { file: store.file, shared, step }, "background")),
      iterate: (number, request) =>
        this.politely(job, () => sessions.iterate(sessions.awaiting(id, number), number, request, [])),
      query: (number, request) => this.politely(job, () => sessions.query(findSession(store, id), number, request)),
      async recall(iteration) {
        const { key } = findSession(store, id);
        const last = store.iterations.one(key, iteration);
        if (!last) throw noSuchSession(id);
        const solutions = unflatten(last.solutions, shared.ideal.length);
        return { solutions, variables: last.variables, queries: store.queries.countUpTo(key, iteration) };
      },
    };
  }

  /** Takes a step once it would leave a thread free for a user's long answer, and again if the server was too busy. */
  private async politely<Result>(job: Job, step: () => Promise<Result>): Promise<Result> {
    for (; job.isWanted(); await sleep(PAUSE)) {
      if (this.work.pending.answers >= Math.max(1, this.work.threads - 1)) continue;
      try {
        return await step();
      } catch (error) {
        if (!(error instanceof Refusal && error.status === 503)) throw error;
      }
    }
    throw new Unwanted();
  }
}
