import { LIMITS } from "../api/limits.js";
import { checkNewName } from "../api/names.js";
import { overLimit, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Definition } from "../api/studies.js";
import type { RawBody } from "../input/raw-body.js";
import { transferable } from "../input/raw-body.js";
import { openRun } from "../run/simulated.js";
import type { StoredSession } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Store, Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { grouped, quoted } from "../text/words.js";
import { SharedWork } from "../work/shared-work.js";
import type { Work } from "../work/work.js";
import { dropped } from "../work/work.js";
import { firstDifference } from "./definition.js";
import type { Drafts } from "./drafts.js";
import { distinctNotices, LINGER_MS } from "./drafts.js";
import type { Proposal } from "./request.js";
import { insertRun, setupOfRun } from "./runs.js";
import type { studyTasks } from "./tasks.js";
import { findStudy, frontNotKept, noSuchMethod } from "./views.js";

/** The life of a study. Every step can be repeated, so workers need no coordinator. */
export class Studies {
  private readonly making = new SharedWork<void>(LINGER_MS);

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof studyTasks>,
    private readonly drafts: Drafts,
  ) {}

  read(raw: RawBody, signal: AbortSignal): Promise<Proposal> {
    return this.work.run("proposal", transferable(raw), signal);
  }

  async createOrJoin(
    name: string,
    proposal: Proposal,
    signal: AbortSignal,
  ): Promise<{ isNew: boolean; warnings: Notice[] }> {
    const { store } = this;
    const { studies } = store;
    const { definition, front } = proposal;
    // Of the requests that share the work, only the one that started it has made the study.
    let isNew = false;
    const create = async (signal: AbortSignal): Promise<void> => {
      const [draft] = await this.drafts.of([proposal], signal);
      await store.write(() => {
        if (signal.aborted) throw dropped();
        isNew = !studies.byName(name);
        if (isNew) studies.reveal(studies.stage(draft), name);
      });
    };
    if (!studies.byName(name)) {
      checkNewName(name, "/name");
      await this.making.join(name, signal, create, [definition, front !== undefined]);
    }
    const study = findStudy(this.store, name);
    checkSameDefinition(store, study, definition);
    if (front && !studies.hasFront(definition.paretoFrontDigest)) {
      const warnings = await this.drafts.review({ definition, front }, signal);
      await store.write(() => studies.setFront(study.key, { definition, front, warnings }));
    }
    return { isNew, warnings: distinctNotices([...proposal.warnings, ...studies.warnings(study.key)]) };
  }

  readGrowth(raw: RawBody, signal: AbortSignal): Promise<number> {
    return this.work.run("growth", transferable(raw), signal);
  }

  /** Adds instances until there are `count`. */
  grow(name: string, count: number, signal: AbortSignal): Promise<void> {
    const { store } = this;
    const grow = async (signal: AbortSignal): Promise<void> => {
      const study = findStudy(store, name);
      if (count === study.instanceCount) return;
      const definition = store.studies.definition(study.key);
      checkGrowth(study, definition, count);
      const checkSuites = ({ key, instanceCount }: StoredStudy): void =>
        checkInstanceCount(store.suites.mostInstancesBeside(key) + Math.max(count, instanceCount), "/instanceCount");
      checkSuites(study);
      const front = store.studies.front(study);
      if (definition.paretoFrontDigest && !front) throw frontNotKept(study, 409);
      const added = await this.drafts.instances({ definition, front, from: study.instanceCount, to: count }, signal);
      await store.write(() => {
        const now = findStudy(store, name);
        if (now.key !== study.key) throw deletedMeanwhile("study", name);
        checkSuites(now);
        const missing = added.filter(({ instance }) => instance > now.instanceCount);
        store.studies.grow(now, missing);
      });
    };
    return this.making.join(name, signal, grow, count);
  }

  find(name: string): StoredStudy {
    return findStudy(this.store, name);
  }

  /** The study as JSON. */
  view(name: string, signal: AbortSignal, warnings: Notice[] = []): Promise<string> {
    return this.work.run("study", { name, warnings }, signal);
  }

  /** A page of studies as JSON. */
  list(page: Page, signal: AbortSignal): Promise<string> {
    return this.work.run("list", page, signal);
  }

  /** The study's front as JSON. */
  front(name: string, signal: AbortSignal): Promise<string> {
    return this.work.run("front", name, signal);
  }

  async openRun(name: string, method: string, instance: number): Promise<StoredSession> {
    const { store } = this;
    const open = (): StoredSession => {
      const study = this.find(name);
      const opened = store.sessions.byRun(study.key, method, instance);
      return opened ?? insertRun(store, study, method, instance, openRun(setupOfRun(store, study, instance)));
    };
    return store.sessions.byRun(this.find(name).key, method, instance) ?? store.write(open);
  }

  /** Also stops the study from being made. */
  async delete(name: string): Promise<void> {
    const wasUnderWay = this.making.stop(name, deletedMeanwhile("study", name));
    if (wasUnderWay && !this.store.studies.byName(name)) return;
    await this.discard(name, (study) => this.store.trash.discardStudy(study));
  }

  /** A baseline that has just been stopped may have no run yet. */
  deleteMethod(name: string, method: string, mayHaveNoRun: boolean): Promise<void> {
    return this.discard(name, (study) => {
      if (!this.store.trash.discardMethod(study, method) && !mayHaveNoRun) throw noSuchMethod(name, method);
    });
  }

  deleteRun(name: string, method: string, instance: number): Promise<void> {
    return this.discard(name, (study) => {
      const run = this.store.sessions.byRun(study, method, instance);
      if (run && this.store.trash.discardSession(run.key)) return;
      const detail = `The study ${quoted(name)} has no run of ${quoted(method)} with instance ${instance}.`;
      throw new Refusal(404, "run-not-found", detail);
    });
  }

  private async discard(name: string, discard: (study: number) => void): Promise<void> {
    await this.store.write(() => discard(this.find(name).key));
    await this.store.emptyTrash();
  }
}

/** How a definition differs from a study's, in words. One from before the study grew counts as the same. */
export function differenceFrom(tables: Tables, study: StoredStudy, definition: Definition): string | undefined {
  const { count = 0 } = definition.instances;
  const isEarlier = count >= study.firstCount && count < study.instanceCount;
  const sent = isEarlier
    ? { ...definition, instances: { ...definition.instances, count: study.instanceCount } }
    : definition;
  return firstDifference(tables.studies.definition(study.key), sent);
}

export function checkSameDefinition(tables: Tables, study: StoredStudy, definition: Definition): void {
  const difference = differenceFrom(tables, study, definition);
  if (!difference) return;
  const detail = `The study ${quoted(study.name)} exists with another definition: ${difference}.`;
  const hint = "Send the same definition to join it, choose another name, or delete it.";
  throw new Refusal(409, "study-conflict", `${detail} ${hint}`);
}

export function deletedMeanwhile(kind: string, name: string): Refusal {
  return new Refusal(409, `${kind}-conflict`, `The ${kind} ${quoted(name)} was deleted meanwhile.`);
}

export function checkInstanceCount(count: number, pointer: string): void {
  if (count <= LIMITS.instancesPerSuite) return;
  const limit = `The limit is ${grouped(LIMITS.instancesPerSuite)} instances in all the studies of a suite.`;
  throw overLimit(pointer, `${limit} Use fewer, or split the suite.`);
}

function checkGrowth(
  { name, instanceCount }: StoredStudy,
  { instances, optimalValues }: Definition,
  count: number,
): void {
  const refuse = (complaint: string): Refusal =>
    new Refusal(409, "study-conflict", `The study ${quoted(name)} ${complaint}`);
  if (count < instanceCount)
    throw refuse(`has ${grouped(instanceCount)} instances already, and none can be taken away.`);
  if (instances.count === undefined) throw refuse("lists its weights, so no more can be drawn. Start another study.");
  if (optimalValues) throw refuse("lists its optimalValues, so new instances would have none. Start another study.");
}
