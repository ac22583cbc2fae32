import { isDeepStrictEqual } from "node:util";
import type { Participant } from "../api/participants.js";
import { Refusal } from "../api/refusal.js";
import { erase } from "../store/erasure.js";
import type { Store } from "../store/store.js";
import { visitTopic } from "./changes.js";
import { participantView } from "./participant-view.js";
import { statusOf } from "./status.js";
import { readStep, takeStep } from "./steps.js";
import { nextStep, presentTask, stageOf, type Visit } from "./visit.js";
import type { Visits } from "./visits.js";

/** All that a participant's token opens. The pages and the routes both come here. */
export class Participants {
  constructor(
    private readonly store: Store,
    private readonly visits: Visits,
  ) {}

  /** Waits up to `seconds` while the stage is `waiting`. */
  async view(token: string, seconds: number, signal: AbortSignal, known = this.find(token)): Promise<Participant> {
    const isReady = (visit: Visit): boolean => stageOf(visit) !== "waiting";
    if (isReady(known)) return participantView(known);
    const topic = visitTopic(known.participant.key);
    return participantView(
      await this.visits.changes.until({ topic, seconds, signal }, () => this.find(token), isReady),
    );
  }

  /** Takes a step exactly once, or drops it if its number was skipped. `content` has been parsed, and not yet validated. */
  async step(
    token: string,
    number: number,
    content: unknown,
    known: Visit,
  ): Promise<{ after: Visit; isDropped?: boolean }> {
    const { participants } = this.store;
    const step = readStep(known.trial.definition, content);
    return this.visits.move(() => {
      const before = this.find(token);
      const { participant } = before;
      const first = participants.step(participant.key, number);
      if (first && isDeepStrictEqual(first.content, step)) return { before, after: before };
      if (!first && number < nextStep(before)) {
        // Only the answer to this step shows the person their next task.
        const isNews = participant.hasJustFailed && stageOf(before) !== "waiting";
        return { before, after: isNews ? withClockStarted(before) : before, isDropped: true };
      }
      checkTurn(before, number);
      const now = Date.now();
      const task = presentTask(before);
      const moved = { ...participant, steps: participant.steps + 1, activeAt: now, hasJustFailed: undefined };
      const after = takeStep({ ...before, participant: moved }, step);
      participants.insertStep(participant.key, {
        number,
        stage: stageOf(before),
        task: task?.position,
        iteration: task && task.iterations.length + 1,
        content: step,
        secondsThinking: Math.max(0, now - participant.activeAt) / 1000,
      });
      return { before, after };
    });
  }

  /** The person has read the problem. That time was neither thinking about the first step nor waiting for it. */
  async startClock(token: string): Promise<void> {
    await this.visits.move(() => {
      const before = this.find(token);
      if (before.participant.steps > 0 || stageOf(before) === "done") return { before, after: before };
      const tasks = before.tasks.map((task) => (task.secondsWaited > 0 ? { ...task, secondsWaited: 0 } : task));
      return { before, after: withClockStarted({ ...before, tasks }) };
    });
  }

  /** Erases all that the person gave, and leaves only a count. */
  async withdraw(token: string): Promise<void> {
    const { store } = this;
    const { key } = this.find(token).participant;
    await erase(store, () => {
      const { trial, participant } = this.find(token);
      // The result of a full trial may have been read, so it must not reopen.
      const status = statusOf(store, trial);
      if (participant.number > 0)
        store.trials.update({ ...trial, withdrawn: trial.withdrawn + 1, ending: status === "open" ? null : status });
      store.participants.delete(participant.key);
    });
    this.visits.changes.announce(visitTopic(key));
  }

  /** The token's visit, if its person joined through that code and has not withdrawn. */
  invitedBy(code: string, token = ""): Visit | undefined {
    const visit = this.visits.ofToken(token);
    return code === visit?.trial[visit.participant.number ? "joinCode" : "previewCode"] ? visit : undefined;
  }

  find(token: string): Visit {
    const visit = this.visits.ofToken(token);
    if (visit) return visit;
    const advice = "Join a trial first, and send its token as `Authorization: Bearer <token>`.";
    throw new Refusal(401, "unauthorized", `This is no participant's token, or its person has withdrawn. ${advice}`);
  }
}

function withClockStarted(visit: Visit): Visit {
  return { ...visit, participant: { ...visit.participant, activeAt: Date.now() } };
}

function checkTurn(visit: Visit, number: number): void {
  const expectedStep = nextStep(visit);
  const stage = stageOf(visit);
  const refuse = (code: string, complaint: string): Refusal =>
    new Refusal(409, code, `Step ${number} ${complaint} GET /v1/participant tells what comes next.`, { expectedStep });
  if (number < expectedStep) throw refuse("step-conflict", "was already sent, with other content.");
  if (stage === "done") throw refuse("participant-done", "comes too late: there is nothing left to do.");
  if (number > expectedStep) throw refuse("step-out-of-turn", `is out of turn: the next is ${expectedStep}.`);
  if (stage === "waiting") throw refuse("step-out-of-turn", "comes too early: the program is still working.");
}
