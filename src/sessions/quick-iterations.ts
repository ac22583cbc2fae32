import { setImmediate } from "node:timers/promises";
import type { Box } from "../adm/box.js";
import type { Change, Context } from "../adm/context.js";
import { applyChanges } from "../adm/context.js";
import { MODELS } from "../adm/models/kinds.js";
import { Pool } from "../adm/pool.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Work } from "../api/work.js";
import { ALWAYS } from "../api/work.js";
import type { RunState } from "../run/state.js";
import type { IterationInput, IterationStep } from "../run/step.js";
import { takeIteration } from "../run/step.js";
import type { PackedRecord } from "../store/records.js";
import { packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import { loadContext } from "./views.js";

const MOST_SESSIONS = 256;

/** All that a small iteration needs, as plain data. */
export interface QuickIteration {
  state: RunState;
  pool: Float64Array;
  explored: Box[];
  input: IterationInput;
}

export interface PackedStep {
  record: PackedRecord;
  warnings: Notice[];
}

export function packStep({ state, iteration }: IterationStep): PackedStep {
  return { record: packRecord({ state, iterations: [iteration] }), warnings: iteration.answer.warnings };
}

export const quickTasks = { iterations: (batch: QuickIteration[]) => batch.map(takeQuickly) };

/**
 * Undefined if the search runs out of its small budget. It is then made again with the full one, so that the answer does
 * not depend on the way. So is a refusal, which may come of the small budget.
 */
function takeQuickly({ state, pool, explored, input }: QuickIteration): (PackedStep & { change: Change }) | undefined {
  const k = state.settings.ideal.length;
  try {
    const step = takeIteration(state, { pool: new Pool(k, pool), explored }, input, k <= 4 ? 2_000_000 : 500_000);
    return step.state.standing.preference?.truncated ? undefined : { ...packStep(step), change: step.iteration.change };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * Takes the iterations that need about a millisecond, and keeps their sessions at hand. Those that arrive together make
 * one task, so a crowd is worth a thread, and shares a commit. What is kept may be out of date, which does no harm: a record is stored only if
 * its session has not moved.
 */
export class QuickIterations {
  /** By id, the last used last. */
  private readonly kept = new Map<string, { session: StoredSession; context: Context }>();
  private waiting: { iteration: QuickIteration; settle(step: Promise<ReturnType<typeof takeQuickly>>): void }[] = [];
  private isBusy = false;

  constructor(
    private readonly tables: Tables,
    private readonly work: Work<typeof quickTasks>,
  ) {}

  /** The session as it stood just before iteration `number`, if that is how it is kept. */
  sessionBefore(id: string, number: number): StoredSession | undefined {
    const session = this.kept.get(id)?.session;
    return session?.completed === number - 1 ? session : undefined;
  }

  /** The step, with the context after it; undefined if the iteration is not quick. */
  async take(session: StoredSession, input: IterationInput): Promise<(PackedStep & { context: Context }) | undefined> {
    if (!isSmall(session, input)) return undefined;
    const own = this.kept.get(session.id);
    const isKept = own?.session.key === session.key && own.session.completed === session.completed;
    const context = isKept ? own.context : loadContext(this.tables, session);
    const iteration = { state: session, pool: context.pool.records, explored: context.explored, input };
    const step = await new Promise<ReturnType<typeof takeQuickly>>((settle) => {
      this.waiting.push({ iteration, settle });
      if (!this.isBusy) void this.takeWaiting();
    });
    return step && { record: step.record, warnings: step.warnings, context: applyChanges(context, [step.change]) };
  }

  /** Keeps a session as it stands after a request, or forgets it. A query leaves the context as it was. */
  update({ id, completed }: StoredSession, session: StoredSession | undefined, newContext?: Context): void {
    const own = this.kept.get(id);
    const context = newContext ?? (own?.session.completed === completed ? own.context : undefined);
    this.kept.delete(id);
    if (context && session?.standing.status === "active") this.kept.set(id, { session, context });
    if (this.kept.size > MOST_SESSIONS) this.kept.delete(this.kept.keys().next().value as string);
  }

  /** One batch at a time. The next gathers meanwhile. */
  private async takeWaiting(): Promise<void> {
    this.isBusy = true;
    await setImmediate();
    for (let batch = this.waiting.splice(0); batch.length > 0; batch = this.waiting.splice(0)) {
      const steps = this.work.run(
        "iterations",
        batch.map(({ iteration }) => iteration),
        ALWAYS,
        batch.length,
      );
      for (const [place, { settle }] of batch.entries()) settle(steps.then((all) => all[place]));
      await steps.catch(() => undefined);
    }
    this.isBusy = false;
  }
}

function isSmall({ settings, solutionsSent }: StoredSession, { solutions }: IterationInput): boolean {
  const k = settings.ideal.length;
  const rows = solutions.length / k;
  const size = solutionsSent + rows;
  const most = MODELS[settings.decisionMaker.kind].isQuick ? 10_000 / k : 300;
  return size <= most && size * (rows + 20 * k) <= 1_000_000;
}
