import type { Answers, EntryToken } from "../api/benchmarks.js";
import { checkNewName, nameKey } from "../api/names.js";
import { Refusal } from "../api/refusal.js";
import { type RawBody, transferable } from "../input/raw-body.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { Store } from "../store/store.js";
import { quoted } from "../text/words.js";
import type { Work } from "../work/work.js";
import { findContest } from "./contests.js";
import { isBlackBox } from "./definition.js";
import type { Entrant } from "./entrants.js";
import { newToken } from "./secrets.js";
import { checkNewEntry, checkNotClosed, findBenchmark, findEntry } from "./stored.js";
import type { benchmarkTasks } from "./tasks.js";

/** Makes and deletes the entries of benchmarks, and their tokens. Every step can be repeated. */
export class Entries {
  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof benchmarkTasks>,
  ) {}

  /** Makes or joins an entry, and returns whether it is new. What the request leaves out stays as it is. */
  async enter(benchmark: string, name: string, raw: RawBody, signal: AbortSignal): Promise<boolean> {
    const { store } = this;
    const request = await this.work.run("readEntry", transferable(raw), signal);
    return store.write(() => {
      checkNotClosed(store, benchmark);
      const { entry, isNew } = this.entryFor({
        benchmark,
        name,
        answers: "aspirations",
        ...request,
        isBaseline: false,
      });
      const { answers = entry.answers, about = entry.about } = request;
      const hasBegun = store.studies.hasMethod(entry.key, name) || store.studies.restarts(entry.key).length > 0;
      if (answers !== entry.answers && hasBegun) {
        const detail = `The entry ${quoted(name)} has opened runs with ${entry.answers}, so it cannot change to ${answers}. Delete it, or choose another name.`;
        throw new Refusal(409, "entry-conflict", detail);
      }
      store.entries.update({ ...entry, answers, about });
      return isNew;
    });
  }

  /** The entry in which the server plays a built-in method. */
  enterBaseline(benchmark: string, name: string, answers: Answers): Promise<StoredEntry> {
    return this.store.write(() => {
      if (isBlackBox(findBenchmark(this.store, benchmark))) {
        const reason = `The baselines solve exactly, and ${quoted(benchmark)} has the black-box rules.`;
        throw new Refusal(409, "nothing-to-solve", `${reason} Its rivals are the scripts in examples/black-box.`);
      }
      return this.entryFor({ benchmark, name, answers, isBaseline: true }).entry;
    });
  }

  /** Makes the entry if it is new, and revokes its earlier token. */
  issueToken(benchmark: string, name: string): Promise<EntryToken> {
    const { token, hash } = newToken();
    return this.store.write(() => {
      findContest(this.store, benchmark);
      const { entry } = this.entryFor({ benchmark, name, answers: "aspirations", isBaseline: false });
      this.store.entries.setToken(entry.key, hash);
      return { benchmark, entry: name, token };
    });
  }

  /** The entry as JSON, or as much of it as an entrant may see. */
  view(benchmark: string, name: string, signal: AbortSignal, entrant?: Entrant): Promise<string> {
    return this.work.run("entry", { benchmark, name, isEntrant: entrant !== undefined }, signal);
  }

  async delete(benchmark: string, name: string): Promise<void> {
    await this.store.write(() => this.store.trash.discardStudy(findEntry(this.store, benchmark, name).key));
    await this.store.emptyTrash();
  }

  /** A client's runs and a baseline's never share an entry. */
  private entryFor(proposed: Omit<StoredEntry, "key">): { entry: StoredEntry; isNew: boolean } {
    const { store } = this;
    const { benchmark, name, isBaseline } = proposed;
    const { contest } = findBenchmark(store, benchmark);
    const known = store.entries.byName(benchmark, name);
    if (known && known.isBaseline !== isBaseline) throw playedByAnother(known);
    if (known) return { entry: known, isNew: false };
    checkNotClosed(store, benchmark);
    checkNewName(name, "/entry");
    checkNewEntry(store, proposed);
    if (contest && !isBaseline) checkNewEntrant(store.entries.of(benchmark), name);
    return { entry: store.entries.insert(proposed), isNew: true };
  }
}

export function playedByAnother({ name, isBaseline }: StoredEntry): Refusal {
  const player = isBaseline ? "the built-in method of that name" : "a client";
  return new Refusal(
    409,
    "entry-conflict",
    `The entry ${quoted(name)} is played by ${player}. Delete it, or choose another name.`,
  );
}

/** Refuses a second spelling of an entrant's name. Outside a contest, "RPM" and "rpm" may well be two methods. */
function checkNewEntrant(entries: StoredEntry[], name: string): void {
  const same = entries.find((entry) => !entry.isBaseline && nameKey(entry.name) === nameKey(name));
  if (!same) return;
  const fact = `The contest has the entry ${quoted(same.name)}, which is the same name as ${quoted(name)}.`;
  throw new Refusal(409, "entry-conflict", `${fact} Use that spelling, or give another entrant a different name.`);
}
