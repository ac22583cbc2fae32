import type { QueryAnswer } from "../api/queries.js";
import { overLimit, Refusal } from "../api/refusal.js";
import { FinishRequest } from "../api/sessions.js";
import { TRIAL_LIMITS } from "../api/trials.js";
import { optionalFields, type RawBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import type { Call } from "../sessions/service.js";
import type { Store } from "../store/store.js";
import type { StoredTask } from "../store/tasks.js";
import type { Work } from "../work/work.js";
import { visitTopic } from "./changes.js";
import type { Claimed, RunQueue } from "./queue.js";
import { afterRepeat, ranksFor } from "./repeats.js";
import { answerView, runView, type TrialRun } from "./run-view.js";
import { withMethodsEnd, withQuery, withSolutions, withTrialsEnd } from "./task.js";
import { replaceTask, type Visit, withTask } from "./visit.js";
import type { Visits } from "./visits.js";
import type { trialWork } from "./work.js";

/** The routes of `/runs` for a trial's run, which waits whenever it is the person's turn. */
export class TrialRuns {
  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof trialWork>,
    private readonly visits: Visits,
    private readonly queue: RunQueue,
  ) {}

  /** Waits up to `seconds` while it is the person's turn. */
  async get(id: string, seconds: number, signal: AbortSignal): Promise<TrialRun> {
    const { visit, task } = await this.untilMethodsTurn(id, seconds, signal);
    return runView(this.store, visit, task);
  }

  async iterate(id: string, number: number, { raw, signal }: Call): Promise<TrialRun> {
    const known = this.heldWith(id, raw);
    const isNew = number === known.task.iterations.length + 1 && known.task.turn === "method";
    const { input, details } = await this.work.run(
      "readIteration",
      { trial: known.visit.trial, task: known.task, raw, isNew },
      signal,
    );
    const { after, warnings } = await this.visits.move(() => {
      const { visit, task } = this.held(id);
      const { definition } = visit.trial;
      const first = task.iterations[number - 1];
      if (first) {
        const repeated = afterRepeat(
          definition,
          task,
          "iteration",
          { ...first, number, rows: first.solutions },
          input.solutions,
        );
        return {
          before: visit,
          after: repeated === task ? visit : replaceTask(visit, repeated),
          warnings: input.warnings,
        };
      }
      checkTurn(task, "Iteration", number, task.iterations.length + 1, isNew);
      const shown = withSolutions(definition, task, input);
      if (details) this.store.tasks.insertDetails(task, number, details);
      return { before: visit, after: withTask(visit, shown.task), warnings: shown.warnings };
    });
    return runView(this.store, after, after.tasks[known.task.position - 1], warnings);
  }

  /** The person's answer; undefined if there is none within `seconds`. */
  async query(id: string, number: number, seconds: number, { raw, signal }: Call): Promise<QueryAnswer | undefined> {
    const known = this.heldWith(id, raw);
    const { trial } = known.visit;
    const isNew = number === known.task.queries.length + 1 && known.task.turn === "method";
    const content = await this.work.run("readQuery", { trial, task: known.task, raw, isNew }, signal);
    const step = ({ visit, task }: Claimed): { before: Visit; after: Visit } => {
      const first = task.queries[number - 1];
      if (first) {
        const repeated = afterRepeat(
          trial.definition,
          task,
          "query",
          { ...first, number, rows: first.points },
          content.points,
        );
        return { before: visit, after: repeated === task ? visit : replaceTask(visit, repeated) };
      }
      checkTurn(task, "Query", number, task.queries.length + 1, isNew);
      return { before: visit, after: withTask(visit, withQuery(trial.definition, task, content)) };
    };
    // A query is repeated until it is answered, and a repeat that changes nothing needs no write.
    const { before, after } = step(this.held(id));
    if (after !== before) await this.visits.move(() => step(this.held(id)));
    const isAnswered = ({ task }: Claimed): boolean => task.queries[number - 1].ranks !== undefined;
    const now = await this.untilMethodsTurn(id, isAnswered(this.held(id)) ? 0 : seconds, signal);
    const asked = now.task.queries[number - 1];
    if (isAnswered(now)) {
      const kind = content.kind === "ranking" ? "ranking" : "choice";
      return answerView(
        number,
        { ...asked, kind },
        ranksFor(trial.definition, asked, content.points),
        content.warnings,
      );
    }
    if (now.task.turn) return undefined;
    throw ended(now.task);
  }

  async finish(id: string, { raw }: Call): Promise<TrialRun> {
    const known = this.heldWith(id, raw);
    const { failure } = readAs(FinishRequest, optionalFields(raw), []);
    const { after } = await this.visits.move(() => {
      const { visit, task } = this.held(id);
      const next = withMethodsEnd(visit.trial.definition, task, failure);
      return { before: visit, after: next === task ? visit : withTask(visit, next) };
    });
    return runView(this.store, after, after.tasks[known.task.position - 1]);
  }

  evaluate(id: string): never {
    this.held(id);
    throw new Refusal(
      409,
      "evaluations-closed",
      "A trial's run has no variables that the server evaluates. Send solutions.",
    );
  }

  private async untilMethodsTurn(id: string, seconds: number, signal: AbortSignal): Promise<Claimed> {
    const topic = visitTopic(this.held(id).visit.participant.key);
    await this.visits.changes.until(
      { topic, seconds, signal },
      () => this.held(id, seconds),
      ({ task }) => task.turn !== "person",
    );
    // The lease no longer has to cover the wait.
    return this.held(id);
  }

  private held(id: string, waitSeconds = 0): Claimed {
    const { visit, task } = this.queue.held(id, waitSeconds);
    return { visit, task: visit.isCutOff ? withTrialsEnd(task) : task };
  }

  private heldWith(id: string, { bytes }: RawBody): Claimed {
    const claimed = this.held(id);
    if (bytes.length <= TRIAL_LIMITS.moveBytes) return claimed;
    throw overLimit(
      "",
      `In a trial, a method's request may have ${TRIAL_LIMITS.moveBytes / 2 ** 20} MiB. Send fewer variables or attributes.`,
    );
  }
}

/** `wasChecked` says that it was the method's turn when the request came, so that its points have been tested. */
function checkTurn(
  task: StoredTask,
  noun: "Iteration" | "Query",
  number: number,
  expected: number,
  wasChecked: boolean,
): void {
  if (!task.turn) throw ended(task);
  const extras = { [`expected${noun}`]: expected };
  if (number !== expected)
    throw new Refusal(
      409,
      `${noun.toLowerCase()}-out-of-turn`,
      `${noun} ${number} is out of turn. The run expects number ${expected}.`,
      extras,
    );
  if (!wasChecked)
    throw new Refusal(
      409,
      "run-waiting",
      "It is the person's turn. GET the run with ?wait=20 until it is active.",
      extras,
    );
}

function ended({ stopReason }: StoredTask): Refusal {
  return new Refusal(409, "session-ended", `The run has ended (${stopReason}), and takes nothing more.`);
}
