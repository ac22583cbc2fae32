import { checkNewName } from "../api/names.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Trial, TrialList } from "../api/trials.js";
import { asRawBody, transferable } from "../input/raw-body.js";
import type { Call } from "../sessions/service.js";
import { emptyLog, erase, writeErasably } from "../store/erasure.js";
import type { Page } from "../store/statements.js";
import type { Store } from "../store/store.js";
import { DEMO_NAME, type StoredTrial } from "../store/trials.js";
import { firstDifference } from "../studies/definition.js";
import { quoted } from "../text/words.js";
import type { Work } from "../work/work.js";
import { BaselinePlayer } from "./baseline-player.js";
import { visitTopic } from "./changes.js";
import type { TrialProposal } from "./definition.js";
import { Joining } from "./joining.js";
import { Participants } from "./participants.js";
import { RunQueue } from "./queue.js";
import { TrialRuns } from "./runs.js";
import { newCode } from "./secrets.js";
import { findTrial, headingOf } from "./status.js";
import { withTrialsEnd } from "./task.js";
import { Visits } from "./visits.js";
import type { trialWork } from "./work.js";

const DEFAULT_PARTICIPANTS = 20;

/** The life of trials. Its parts serve the people and the workers. */
export class Trials {
  readonly joining: Joining;
  readonly participants: Participants;
  readonly queue: RunQueue;
  readonly runs: TrialRuns;
  private readonly visits: Visits;
  private readonly baselines: BaselinePlayer;

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof trialWork>,
  ) {
    this.visits = new Visits(store);
    this.joining = new Joining(store, work, this.visits);
    this.participants = new Participants(store, this.visits);
    this.queue = new RunQueue(store, this.visits);
    this.runs = new TrialRuns(store, work, this.visits, this.queue);
    this.baselines = new BaselinePlayer(store, work, this.visits);
  }

  /** Makes a trial, joins it, or changes what may still change. Its codes always stay. */
  async put(name: string, { raw, signal }: Call): Promise<{ isNew: boolean; warnings: Notice[] }> {
    if (!this.store.trials.byName(name) || name === DEMO_NAME) checkNewName(name, "/name");
    const proposal = await this.work.run("readDefinition", transferable(raw), signal);
    return { isNew: await writeErasably(this.store, () => this.define(name, proposal)), warnings: proposal.warnings };
  }

  /** The preview code of a trial that no list shows and nobody can really join, for the home page. It asks no questions. */
  async demo(request: object, signal: AbortSignal): Promise<string> {
    const proposal = await this.work.run("readDefinition", { raw: asRawBody(request) }, signal);
    const definition = { ...proposal.definition, questions: [], primary: "iterations" };
    await writeErasably(this.store, () => this.define(DEMO_NAME, { ...proposal, definition }));
    return findTrial(this.store, DEMO_NAME).previewCode;
  }

  /** `address` is where others reach this server, with no slash at its end. */
  view(name: string, address: string, warnings: Notice[] = []): Trial {
    const { store, queue } = this;
    const trial = findTrial(store, name);
    const { key, definition, joinCode, previewCode } = trial;
    return {
      ...headingOf(store, trial),
      definition,
      methods: definition.methods.map((method) => ({
        ...method,
        hasWorker: method.baseline || queue.leases.hasWorker({ trial: key, method: method.name }),
        unclaimed: method.baseline ? 0 : queue.unclaimed(trial, method.name).length,
        finished: store.tasks.count(key, method.name, "finished"),
        failed: store.tasks.count(key, method.name, "failed"),
      })),
      joinCode,
      joinUrl: `${address}/join/${joinCode}`,
      previewUrl: `${address}/join/${previewCode}`,
      url: `${address}/trials/${encodeURIComponent(name)}`,
      warnings,
    };
  }

  list(page: Page): TrialList {
    const { trials, total } = this.store.trials.list(page);
    return { trials: trials.map((trial) => headingOf(this.store, trial)), total };
  }

  /** Ends the trial for good. What people under way have given so far is kept. */
  async close(name: string): Promise<void> {
    const { store } = this;
    const cutOff = await writeErasably(store, () => {
      const trial = findTrial(store, name);
      store.trials.update({ ...trial, ending: "closed" });
      const people = store.participants.unfinished(trial.key).map(({ key }) => key);
      for (const task of people.flatMap((key) => store.tasks.of(key)))
        if (task.turn) store.tasks.save(withTrialsEnd(task));
      return people;
    });
    this.wake(cutOff);
  }

  async delete(name: string): Promise<void> {
    const { store } = this;
    const people = store.participants.unfinished(findTrial(store, name).key).map(({ key }) => key);
    await erase(store, () => store.trials.delete(findTrial(store, name).key));
    this.wake(people);
  }

  /** Takes up what a stopped server left: the baselines' moves, and an erasure that had not reached the log. */
  resume(): void {
    this.baselines.resume();
    void emptyLog(this.store);
  }

  /** Answers every request that is waiting for a change, so that the server can stop. */
  stopWaiting(): void {
    this.visits.changes.close();
  }

  stopPlaying(): Promise<void> {
    return this.baselines.close();
  }

  private wake(participants: number[]): void {
    for (const key of participants) this.visits.changes.announce(visitTopic(key));
  }

  /** Returns whether the trial is new. */
  private define(name: string, { definition, participants, front }: TrialProposal): boolean {
    const { trials } = this.store;
    const known = trials.byName(name);
    if (!known) {
      const wanted = participants ?? DEFAULT_PARTICIPANTS;
      trials.insert({ name, joinCode: newCode(), previewCode: newCode(), wanted, definition }, front);
      return true;
    }
    const difference = firstDifference(known.definition, definition);
    if (difference && (known.joined > 0 || known.ending)) {
      const fact = `The trial ${quoted(name)} has ${known.ending === "closed" ? "closed" : "begun"}, and has another definition: ${difference}.`;
      throw new Refusal(
        409,
        "trial-conflict",
        `${fact} Only participants may change. Send the same definition, or choose another name.`,
      );
    }
    if (difference) trials.redefine(known.key, definition, front);
    if (participants !== undefined && participants !== known.wanted) trials.update(resized(known, participants));
    return false;
  }
}

function resized(trial: StoredTrial, wanted: number): StoredTrial {
  if (trial.ending === "closed")
    throw new Refusal(
      409,
      "trial-closed",
      `The trial ${quoted(trial.name)} has closed, so participants can no longer change.`,
    );
  const mostWanted = trial.planned === null ? null : Math.max(trial.mostWanted ?? 0, wanted);
  return { ...trial, wanted, mostWanted, ending: wanted > trial.wanted ? null : trial.ending };
}
