import { LIMITS } from "../api/limits.js";
import { checkNewName } from "../api/names.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { RawBody } from "../input/raw-body.js";
import type { Page } from "../store/statements.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { Member, StoredSuite } from "../store/suites.js";
import type { Drafts } from "../studies/drafts.js";
import { distinctNotices, LINGER_MS } from "../studies/drafts.js";
import type { Proposal } from "../studies/request.js";
import type { Studies } from "../studies/service.js";
import { checkInstanceCount, checkSameDefinition, deletedMeanwhile } from "../studies/service.js";
import { findStudy, instancesIn } from "../studies/views.js";
import { listed, quoted } from "../text/words.js";
import { SharedWork } from "../work/shared-work.js";
import type { Work } from "../work/work.js";
import { dropped } from "../work/work.js";
import { checkFit, matchMembers } from "./matching.js";
import type { SuiteProposal } from "./request.js";
import type { suiteTasks } from "./tasks.js";
import { findSuite, studiesOf } from "./views.js";

/** The life of a suite. Its studies are staged unseen, and one last write makes them and the suite visible. */
export class Suites {
  private readonly making = new SharedWork<void>(LINGER_MS);

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof suiteTasks>,
    private readonly studies: Studies,
    private readonly drafts: Drafts,
  ) {}

  read(name: string, raw: RawBody, signal: AbortSignal): Promise<SuiteProposal> {
    return this.work.run("proposal", { name, raw }, signal);
  }

  /** Joining brings back any study that has been deleted. */
  async createOrJoin(
    name: string,
    proposal: SuiteProposal,
    signal: AbortSignal,
  ): Promise<{ isNew: boolean; warnings: Notice[] }> {
    const before = this.store.suites.byName(name);
    if (!before) checkNewName(name, "/name");
    let isNew = false;
    const complete = async (signal: AbortSignal): Promise<void> => {
      isNew = await this.complete(name, proposal, false, signal);
    };
    await this.making.join(name, signal, complete, [proposal.label, proposal.members.map((member) => member.name)]);
    return { isNew, warnings: this.warnings(findSuite(this.store, name), before) };
  }

  /** Adds the studies and the instances that a larger definition has. Repeating it finishes what was cut off. */
  async grow(name: string, proposal: SuiteProposal, signal: AbortSignal): Promise<Notice[]> {
    const before = findSuite(this.store, name);
    const grow = async (signal: AbortSignal): Promise<void> => {
      await this.complete(name, proposal, true, signal);
      const matches = matchMembers(this.store, findSuite(this.store, name), proposal);
      for (const [position, { proposal: requested }] of proposal.members.entries()) {
        const [study, count = 0] = [matches[position]?.study, requested?.definition.instances.count];
        if (study && count > study.instanceCount) await this.studies.grow(study.name, count, signal);
      }
    };
    await this.making.join(name, signal, grow, ["grow", proposal.label, proposal.members.map((member) => member.name)]);
    return this.warnings(findSuite(this.store, name), before);
  }

  studiesOf(name: string): StoredStudy[] {
    return studiesOf(findSuite(this.store, name));
  }

  /** The suite as JSON. */
  view(name: string, signal: AbortSignal, warnings: Notice[] = []): Promise<string> {
    return this.work.run("suite", { name, warnings }, signal);
  }

  /** A page of suites as JSON. */
  list(page: Page, signal: AbortSignal): Promise<string> {
    return this.work.run("list", page, signal);
  }

  /** Also stops the suite from being made. */
  async delete(name: string): Promise<void> {
    const { suites, trash } = this.store;
    if (this.making.stop(name, deletedMeanwhile("suite", name)) && !suites.byName(name)) return;
    await this.store.write(() => {
      const { key, members } = findSuite(this.store, name);
      suites.delete(key);
      for (const { isOwn, study } of members)
        if (isOwn && study && !suites.hasStudy(study.key)) trash.discardStudy(study.key);
    });
    await this.store.emptyTrash();
  }

  /** Makes the studies of a request that the suite lacks, and the suite itself if need be. Returns whether it is new. */
  private async complete(
    name: string,
    proposal: SuiteProposal,
    isGrowth: boolean,
    signal: AbortSignal,
  ): Promise<boolean> {
    const { store } = this;
    const lacking = this.lacking(store.suites.byName(name), proposal, isGrowth);
    if (lacking.length === 0) return false;
    const unmade = lacking.flatMap((requested) =>
      requested.proposal && !store.studies.byName(requested.name) ? { ...requested, proposal: requested.proposal } : [],
    );
    const drafts = await this.drafts.of(
      unmade.map((requested) => requested.proposal),
      signal,
      (error, index) => inStudy(error, unmade[index].position, unmade[index].proposal),
    );
    const staged = new Map<string, number>();
    try {
      for (const [index, { name, member }] of unmade.entries()) {
        const draft = { ...drafts[index], restarts: member?.restarts };
        staged.set(name, await store.write(() => store.studies.stage(draft)));
      }
      return await store.write(() => {
        if (signal.aborted) throw dropped();
        return this.reveal(name, proposal, isGrowth, staged);
      });
    } finally {
      await store.removeStaged([...staged.values()]);
    }
  }

  /** The studies of a request that the suite does not have, or has lost. */
  private lacking(suite: StoredSuite | undefined, proposal: SuiteProposal, isGrowth: boolean) {
    if (suite) checkFit(this.store, suite, proposal, isGrowth);
    const matches = suite ? matchMembers(this.store, suite, proposal) : [];
    const all = proposal.members.map((requested, position) => ({ ...requested, position, member: matches[position] }));
    return all.filter(({ member }) => !member?.study);
  }

  /** The last write. Another request may have made some of it meanwhile, so it looks again at what is lacking. */
  private reveal(name: string, proposal: SuiteProposal, isGrowth: boolean, staged: Map<string, number>): boolean {
    const { store } = this;
    const suite = store.suites.byName(name);
    const members: Member[] = [...(suite?.members ?? [])];
    for (const { name, proposal: requested, member } of this.lacking(suite, proposal, isGrowth)) {
      const key = staged.get(name);
      if (key !== undefined && !store.studies.byName(name)) store.studies.reveal(key, name);
      const study = findStudy(store, name);
      if (requested) checkSameDefinition(store, study, requested.definition);
      const isOwn = requested !== undefined;
      const isAdded = member ? member.isAdded : suite !== undefined;
      members[member ? members.indexOf(member) : members.length] = { name, study, isOwn, isAdded };
    }
    if (members.length > LIMITS.studiesPerSuite)
      throw overLimit("/problems", `The limit is ${LIMITS.studiesPerSuite} studies a suite. Split the suite.`);
    checkInstanceCount(instancesIn(members.flatMap(({ study }) => study ?? [])), "/studies");
    if (suite) store.suites.setMembers(suite.key, members);
    else store.suites.insert({ name, createdAt: new Date().toISOString(), label: proposal.label, members });
    return !suite;
  }

  /** The warnings about the suite's fronts, each once, and one about any studies that a join has restored. */
  private warnings(suite: StoredSuite, before: StoredSuite | undefined): Notice[] {
    const aboutFronts = studiesOf(suite).flatMap(({ key, name, shared }) =>
      this.store.studies
        .warnings(key)
        .map(({ code, message }) => ({ code, message: `${quoted(shared.label ?? name)}: ${message}` })),
    );
    const restored = before?.members.filter(({ study }) => !study).map(({ name }) => quoted(name)) ?? [];
    const message = `These studies had been deleted, and are in the suite again without their earlier runs: ${listed(restored)}.`;
    return [...distinctNotices(aboutFronts), ...(restored.length > 0 ? [{ code: "studies-restored", message }] : [])];
  }
}

/** A study's refusal, as one of the suite's request. */
function inStudy(error: unknown, position: number, { definition: { label, problem } }: Proposal): unknown {
  if (!(error instanceof Refusal && error.status === 400)) return error;
  const detail = `In study ${position + 1}, of ${quoted(label ?? problem ?? "")}: ${error.message}`;
  return invalid("/problems", detail, error.code);
}
