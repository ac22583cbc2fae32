import { LIMITS } from "../api/limits.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import type { Notice, Session } from "../api/sessions.js";
import type { Definition } from "../api/studies.js";
import { grouped, quoted } from "../api/words.js";
import { isLarge, type RawBody } from "../sessions/raw-body.js";
import { newSession } from "../sessions/service.js";
import { sessionView } from "../sessions/views.js";
import type { Page } from "../store/statements.js";
import type { Store } from "../store/store.js";
import type { StoredInstance, StoredStudy } from "../store/studies.js";
import { countOf, firstDifference } from "./definition.js";
import { type InstanceOrder, settingsOf } from "./instances.js";
import { type Proposal, readProposal } from "./request.js";
import { SharedWork } from "./shared-work.js";
import type { StudyWork } from "./tasks.js";
import { findStudy, frontNotKept, noSuchMethod, studyListView, studyView } from "./views.js";

/** How many instances one task builds, so that others get a turn. A task with a front must first index it. */
const BATCH = { withFront: 1250, without: 100 };
/** Views of more instances than this are made on a thread. */
const FEW_INSTANCES = 500;

/** The life of a study. Every step can be repeated, so workers need no coordinator. */
export class Studies {
  private readonly creations = new SharedWork<void>();
  private readonly growths = new SharedWork<void>();

  constructor(
    private readonly store: Store,
    private readonly work: StudyWork,
  ) {}

  read(body: RawBody): Promise<Proposal> | Proposal {
    return isLarge(body) ? this.work.run("proposal", body) : readProposal(body);
  }

  async createOrJoin(name: string, proposal: Proposal): Promise<{ isNew: boolean; warnings: Notice[] }> {
    const { studies } = this.store;
    let isNew = false;
    if (!studies.byName(name)) {
      // Of the requests that share the work, only the one that started it has made the study.
      await this.creations.join(JSON.stringify([name, proposal.definition, proposal.front !== undefined]), async () => {
        isNew = await this.create(name, proposal);
      });
    }
    const study = findStudy(this.store, name);
    const difference = this.differenceFrom(study, proposal.definition);
    if (difference) {
      const mend = "Send the same definition to join it, choose another name, or delete it.";
      throw new Refusal(
        409,
        "study-conflict",
        `The study ${quoted(name)} exists with another definition: ${difference}. ${mend}`,
      );
    }
    const { definition, front } = proposal;
    if (front && !studies.hasFront(definition.paretoFrontDigest)) {
      const warnings = await this.work.run("reviewFront", { definition, front });
      await this.store.write(() => this.keep(study.key, { definition, front, warnings }));
    }
    return { isNew, warnings: distinct([...proposal.warnings, ...studies.warnings(study.key)]) };
  }

  /** How a definition differs from a study's, in words. One from before instances were added does not. */
  differenceFrom(study: StoredStudy, definition: Definition): string | undefined {
    const { count = 0 } = definition.instances;
    const isEarlier = count >= study.firstCount && count < study.instanceCount;
    const sent = isEarlier
      ? { ...definition, instances: { ...definition.instances, count: study.instanceCount } }
      : definition;
    return firstDifference(this.store.studies.definition(study.key), sent);
  }

  /** Adds instances until there are `count`. */
  grow(name: string, count: number): Promise<void> {
    return this.growths.join(JSON.stringify([name, count]), async () => {
      const { studies } = this.store;
      const study = findStudy(this.store, name);
      if (count === study.instanceCount) return;
      const definition = studies.definition(study.key);
      checkGrowth(study, definition, count);
      const front = studies.front(study);
      if (definition.paretoFrontDigest && !front) throw frontNotKept(study, 409);
      const added = await this.instances({ definition, front, from: study.instanceCount, to: count });
      await this.store.write(() => {
        const now = findStudy(this.store, name);
        if (now.key !== study.key)
          throw new Refusal(409, "study-conflict", `The study ${quoted(name)} was replaced meanwhile.`);
        studies.grow(
          now,
          added.filter(({ instance }) => instance > now.instanceCount),
        );
      });
    });
  }

  /** The study as JSON. */
  async view(name: string, warnings: Notice[] = []): Promise<string> {
    const study = findStudy(this.store, name);
    if (study.instanceCount <= FEW_INSTANCES) return JSON.stringify(studyView(this.store, study, warnings));
    return this.work.run("study", { file: this.store.file, name, warnings }, "reads");
  }

  /** A page of studies as JSON. */
  async list(page: Page): Promise<string> {
    const instances = this.store.studies.list(page).studies.reduce((sum, { instanceCount }) => sum + instanceCount, 0);
    if (instances <= FEW_INSTANCES) return JSON.stringify(studyListView(this.store, page));
    return this.work.run("list", { file: this.store.file, page }, "reads");
  }

  async openRun(name: string, method: string, number: number): Promise<Session> {
    const { sessions, studies } = this.store;
    const existing = sessions.byRun(findStudy(this.store, name).key, method, number);
    if (existing) return sessionView(existing);
    return this.store.write(() => {
      const study = findStudy(this.store, name);
      const opened = sessions.byRun(study.key, method, number);
      if (opened) return sessionView(opened);
      const instance = studies.instance(study.key, number);
      if (!instance) {
        const detail = `The study ${quoted(name)} has no instance ${number}: they run from 1 to ${grouped(study.instanceCount)}.`;
        throw new Refusal(404, "instance-not-found", detail);
      }
      if (!studies.hasMethod(study.key, method) && studies.progress(study).length >= LIMITS.methods) {
        throw overLimit(
          "/method",
          `The limit is ${LIMITS.methods} methods a study. Delete one, or start another study.`,
        );
      }
      const setup = { settings: settingsOf(study.shared, instance), optimumScore: instance.optimumScore };
      return sessionView(sessions.insert(newSession(setup, { study: name, method, instance: number }), study.key));
    });
  }

  delete(name: string): Promise<void> {
    return this.discard(name, (study) => this.store.bin.discardStudy(study));
  }

  deleteMethod(name: string, method: string): Promise<void> {
    return this.discard(name, (study) => {
      if (!this.store.bin.discardMethod(study, method)) throw noSuchMethod(name, method);
    });
  }

  deleteRun(name: string, method: string, instance: number): Promise<void> {
    return this.discard(name, (study) => {
      const run = this.store.sessions.byRun(study, method, instance);
      if (run && this.store.bin.discardSession(run.key)) return;
      throw new Refusal(
        404,
        "run-not-found",
        `The study ${quoted(name)} has no run of ${quoted(method)} with instance ${instance}.`,
      );
    });
  }

  private async discard(name: string, discard: (study: number) => void): Promise<void> {
    await this.store.write(() => discard(findStudy(this.store, name).key));
    await this.store.emptyBin();
  }

  /** False if another request made the study first. */
  private async create(name: string, { definition, front: sent, warnings: read }: Proposal): Promise<boolean> {
    const { studies } = this.store;
    const front = sent ?? studies.front({ shared: definition });
    if (definition.paretoFrontDigest !== undefined) checkFront(definition, front);
    const doubts = front ? await this.work.run("reviewFront", { definition, front }) : [];
    const instances = await this.instances({ definition, front, from: 0, to: countOf(definition.instances) });
    return this.store.write(() => {
      if (studies.byName(name)) return false;
      const key = studies.insert(name, new Date().toISOString(), definition, instances);
      if (front) this.keep(key, { definition, front, warnings: distinct([...read, ...doubts]) });
      return true;
    });
  }

  private keep(study: number, { definition, front, warnings }: Required<Proposal>): void {
    this.store.studies.keepFront(definition.paretoFrontDigest ?? "", front);
    this.store.studies.setWarnings(study, warnings);
  }

  private async instances({ from, to, ...order }: InstanceOrder): Promise<StoredInstance[]> {
    const size = order.front ? BATCH.withFront : BATCH.without;
    const batches: StoredInstance[][] = [];
    let next = 0;
    const workOn = async (): Promise<void> => {
      for (let batch = next++; from + batch * size < to; batch = next++) {
        const start = from + batch * size;
        batches[batch] = await this.work.run("instances", { ...order, from: start, to: Math.min(start + size, to) });
      }
    };
    await Promise.all(Array.from({ length: this.work.threads }, workOn)).finally(() => {
      next = Infinity;
    });
    return batches.flat();
  }
}

function distinct(notices: Notice[]): Notice[] {
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}

function checkFront({ ideal }: Definition, front: Float64Array | undefined): void {
  if (front && front.length % ideal.length === 0) return;
  const detail = `This server has no front of ${ideal.length} objectives with that paretoFrontDigest. Send the paretoFront itself.`;
  throw invalid("/paretoFrontDigest", detail, "front-not-found");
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
