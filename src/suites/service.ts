import { sum } from "../adm/values/formula.js";
import { invalid, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { grouped, listed, quoted } from "../api/words.js";
import type { RawBody } from "../sessions/raw-body.js";
import type { Page } from "../store/statements.js";
import type { Store } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { Member, StoredSuite } from "../store/suites.js";
import type { Studies } from "../studies/service.js";
import { findStudy } from "../studies/views.js";
import { checkInstanceCount, readSuiteProposal, type SuiteProposal } from "./request.js";
import type { SuiteWork } from "./tasks.js";
import { findSuite, studiesOf, suiteListView, suiteView } from "./views.js";

/** A longer body is read on a thread. A few bytes stand for a whole study, so this is far less than for a study. */
const FEW_BYTES = 1024;
/** The progress of more instances than this is counted on a thread. */
export const FEW_INSTANCES = 2000;

type Wanted = SuiteProposal["members"][number];

/**
 * The life of a suite. Its studies are made first and the suite last, in one write, so nobody sees half a suite, and a
 * request that was cut off finds its studies again by their names.
 */
export class Suites {
  /** By suite: the last change that has been asked for. */
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly studies: Studies,
    private readonly work: SuiteWork,
  ) {}

  read(name: string, body: RawBody): Promise<SuiteProposal> | SuiteProposal {
    const input = { name, body };
    return body.bytes.length > FEW_BYTES ? this.work.run("proposal", input) : readSuiteProposal(input);
  }

  /** Joining brings back any study that has been deleted. */
  createOrJoin(name: string, proposal: SuiteProposal): Promise<{ isNew: boolean; warnings: Notice[] }> {
    return this.inTurn(name, async () => {
      const suite = this.store.suites.byName(name);
      if (suite) this.checkJoinable(suite, proposal);
      const kept = proposal.members.map((_, place) => suite?.members[place]).map((own) => own?.study && own);
      if (kept.includes(undefined)) await this.complete(name, suite, proposal, kept);
      return { isNew: !suite, warnings: this.warnings(findSuite(this.store, name), suite) };
    });
  }

  /** The suite as JSON. */
  async view(name: string, warnings: Notice[] = []): Promise<string> {
    const suite = findSuite(this.store, name);
    if (instancesIn(studiesOf(suite)) <= FEW_INSTANCES) return JSON.stringify(suiteView(this.store, suite, warnings));
    return this.work.run("suite", { file: this.store.file, name, warnings }, "reads");
  }

  /** A page of suites as JSON. */
  async list(page: Page): Promise<string> {
    if (this.store.suites.workOfListing(page) <= FEW_INSTANCES) return JSON.stringify(suiteListView(this.store, page));
    return this.work.run("list", { file: this.store.file, page }, "reads");
  }

  async delete(name: string): Promise<void> {
    await this.inTurn(name, () =>
      this.store.write(() => {
        const { key, members } = findSuite(this.store, name);
        this.store.suites.delete(key);
        this.discardUnused(members);
      }),
    );
    await this.store.emptyBin();
  }

  /** Changes to one suite wait for one another, so that one's failure cannot remove what another relies on. */
  private inTurn<Result>(name: string, change: () => Promise<Result>): Promise<Result> {
    const turn = (this.turns.get(name) ?? Promise.resolve()).then(change, change).finally(() => {
      if (this.turns.get(name) === turn) this.turns.delete(name);
    });
    this.turns.set(name, turn);
    return turn;
  }

  private async complete(
    name: string,
    suite: StoredSuite | undefined,
    { label, members: wanted }: SuiteProposal,
    kept: (Member | undefined)[],
  ): Promise<void> {
    const members: Member[] = [];
    try {
      for (const [place, member] of wanted.entries()) members.push(kept[place] ?? (await this.enlist(member, place)));
      if (!suite) checkInstanceCount(instancesIn(members.flatMap(({ study }) => study ?? [])), "/studies");
      await this.store.write(() => {
        const lost = members.find(({ name, study }) => this.store.studies.byName(name)?.key !== study?.key);
        if (lost)
          throw new Refusal(409, "suite-conflict", `The study ${quoted(lost.name)} was deleted meanwhile. Try again.`);
        if (suite) this.store.suites.setMembers(suite.key, members);
        else this.store.suites.insert({ name, createdAt: new Date().toISOString(), label, members });
      });
    } catch (error) {
      // If even this write fails, the same request will take those studies up again.
      await this.store.write(() => this.discardUnused(members)).catch(() => undefined);
      await this.store.emptyBin();
      throw error;
    }
  }

  private async enlist({ name, proposal }: Wanted, place: number): Promise<Member> {
    if (!proposal) return { name, isOwn: false, study: findStudy(this.store, name) };
    const { isNew } = await this.studies.createOrJoin(name, proposal).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.status === 400)) throw error;
      const { label, problem } = proposal.definition;
      throw invalid(
        "/problems",
        `In study ${place + 1}, of ${quoted(label ?? problem ?? "")}: ${error.message}`,
        error.code,
      );
    });
    const study = findStudy(this.store, name);
    // One that has no run and is in no suite was left by a request that was cut off.
    const isLeftOver = this.store.studies.progress(study).length === 0 && !this.store.suites.hasStudy(study.key);
    return { name, isOwn: isNew || isLeftOver, study };
  }

  private discardUnused(members: Member[]): void {
    for (const { isOwn, study } of members)
      if (isOwn && study && !this.store.suites.hasStudy(study.key)) this.store.bin.discardStudy(study.key);
  }

  private checkJoinable(suite: StoredSuite, proposal: SuiteProposal): void {
    const difference = this.differenceOf(suite, proposal);
    if (!difference) return;
    const mend = "Send the same definition to join it, choose another name, or delete it.";
    const detail = `The suite ${quoted(suite.name)} exists with another definition: ${difference}. ${mend}`;
    throw new Refusal(409, "suite-conflict", detail);
  }

  private differenceOf({ label, members }: StoredSuite, sent: SuiteProposal): string | undefined {
    if (members.length !== sent.members.length)
      return `the number of studies is ${grouped(members.length)} there, and ${grouped(sent.members.length)} here`;
    for (const [place, { name, study }] of members.entries()) {
      const { name: sentName, proposal } = sent.members[place];
      if (name === sentName) continue;
      if (!study || !proposal) return `study ${place + 1} is ${quoted(name)} there, and ${quoted(sentName)} here`;
      // Names differ with the count of instances too, which is no conflict where the study has been extended.
      const difference = this.studies.differenceFrom(study, proposal.definition);
      if (difference) return `in study ${place + 1}, ${difference}`;
    }
    return label === sent.label ? undefined : "its label is not the one sent";
  }

  /** The doubts about its fronts, each once, and what a join has brought back. */
  private warnings(suite: StoredSuite, before: StoredSuite | undefined): Notice[] {
    const doubts = studiesOf(suite).flatMap(({ key, name, shared }) =>
      this.store.studies
        .warnings(key)
        .map(({ code, message }) => ({ code, message: `${quoted(shared.label ?? name)}: ${message}` })),
    );
    const restored = before?.members.filter(({ study }) => !study).map(({ name }) => quoted(name)) ?? [];
    const message = `Deleted, and now in the suite again without the earlier runs: ${listed(restored)}.`;
    return [
      ...new Map(doubts.map((notice) => [notice.message, notice])).values(),
      ...(restored.length > 0 ? [{ code: "studies-restored", message }] : []),
    ];
  }
}

function instancesIn(studies: StoredStudy[]): number {
  return sum(studies.map(({ instanceCount }) => instanceCount));
}
