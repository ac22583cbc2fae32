import type { QueryAnswer } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { BenchmarkRun } from "../api/runs.js";
import type { Notice } from "../api/sessions.js";
import { setupOf } from "../benchmarks/definition.js";
import { playedByAnother } from "../benchmarks/entry-service.js";
import { insertEntryRun } from "../benchmarks/runs.js";
import { findBenchmark, findEntry } from "../benchmarks/stored.js";
import { unabridged } from "../history/views.js";
import type { BlackBoxRules, ExactRules } from "../run/rules/rules.js";
import { openRun } from "../run/simulated.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { grouped, quoted } from "../text/words.js";
import { rulesOf } from "./rules.js";
import type { Call, Sessions } from "./service.js";

/** A run's benchmark, its entry, and its number from 1. */
export interface RunAddress {
  name: string;
  entry: string;
  n: number;
}

/** The sessions that are runs of benchmarks, as their routes show them. */
export class BenchmarkRuns {
  constructor(
    private readonly store: Store,
    private readonly sessions: Sessions,
  ) {}

  /** Opens a run, or gives it as it stands. */
  async open(address: RunAddress): Promise<BenchmarkRun> {
    const { store } = this;
    const open = (): StoredSession => {
      const { entry, session } = this.at(address);
      const benchmark = findBenchmark(store, address.name);
      return session ?? insertEntryRun(store, entry, address.n, openRun(setupOf(benchmark, address.n)));
    };
    return this.view(this.at(address).session ?? (await store.write(open)));
  }

  /** Lets a run that was cut off start afresh. */
  async restart(address: RunAddress): Promise<void> {
    const { entry, n } = address;
    await this.store.write(() => {
      const { session } = this.at(address);
      if (!session) throw new Refusal(404, "run-not-found", `The entry ${quoted(entry)} has not opened run ${n}.`);
      if (session.standing.status !== "active")
        throw new Refusal(
          409,
          "session-ended",
          `Run ${n} has ended, so it counts. To try again, delete the whole entry.`,
        );
      this.store.trash.discardSession(session.key);
    });
    await this.store.emptyTrash();
  }

  get(id: string): BenchmarkRun {
    return this.view(this.find(id));
  }

  async iterate(id: string, number: number, call: Call): Promise<BenchmarkRun> {
    const { session, warnings } = await this.sessions.iterate(this.find(id), number, call);
    return this.view(session, warnings);
  }

  query(id: string, number: number, call: Call): Promise<QueryAnswer> {
    return this.sessions.query(this.find(id), number, call);
  }

  evaluate(id: string, number: number, call: Call): Promise<string> {
    return this.sessions.evaluate(this.find(id), number, call);
  }

  async finish(id: string, call: Call): Promise<BenchmarkRun> {
    const session = this.find(id);
    return this.view(await this.sessions.finish(session, await this.sessions.readFailure(call)));
  }

  private at({ name, entry: entryName, n }: RunAddress): { entry: StoredEntry; session?: StoredSession } {
    const entry = findEntry(this.store, name, entryName);
    if (entry.isBaseline) throw playedByAnother(entry);
    const count = findBenchmark(this.store, name).runs.length;
    if (n > count)
      throw new Refusal(
        404,
        "run-not-found",
        `The benchmark ${quoted(name)} has no run ${n}: they go from 1 to ${grouped(count)}.`,
      );
    return { entry, session: this.store.sessions.byRun(entry.key, entry.name, n) };
  }

  private find(id: string): StoredSession {
    const session = this.sessions.load(id);
    if (session?.inEntry) return session;
    throw new Refusal(404, "run-not-found", `There is no run ${quoted(id)} of a benchmark. It may have been deleted.`);
  }

  private view(session: StoredSession, warnings: Notice[] = []): BenchmarkRun {
    const rules = rulesOf(this.store, session) as ExactRules | BlackBoxRules;
    return {
      id: session.id,
      run: session.inEntry?.run as number,
      ...rules.view(unabridged(this.store, session), warnings),
    };
  }
}
