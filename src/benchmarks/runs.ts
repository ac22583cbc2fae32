import type { BenchmarkRun } from "../api/benchmarks.js";
import type { QueryAnswer } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { grouped, quoted } from "../api/words.js";
import type { Work } from "../api/work.js";
import { builtInProblem } from "../problems/catalogue.js";
import { NOTHING_INSIDE } from "../run/nothing-inside.js";
import { TRUNCATED } from "../run/preference.js";
import type { RunState } from "../run/state.js";
import { openRun } from "../run/step.js";
import type { SessionCall, SessionRules, Sessions } from "../sessions/service.js";
import { unabridged } from "../sessions/views.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store, Tables } from "../store/store.js";
import { blindPreference } from "./blind.js";
import { problemView, setupOf } from "./definition.js";
import type { Move } from "./rules.js";
import { playedByAnother } from "./service.js";
import { findBenchmark, findEntry } from "./stored.js";
import type { benchmarkTasks } from "./tasks.js";

/** The warnings that follow from what the decision maker knows. Those about the request alone give nothing away. */
const HIDDEN_WARNINGS = ["beyond-optimum", TRUNCATED.code, NOTHING_INSIDE.code];

/** A run's place: its benchmark, its entry, and its number from 1. */
export interface RunPlace {
  name: string;
  entry: string;
  n: number;
}

/** The runs of benchmarks. They are sessions with further rules, of which a method sees only what a person would reveal. */
export class BenchmarkRuns {
  constructor(
    private readonly store: Store,
    private readonly sessions: Sessions,
    private readonly work: Work<typeof benchmarkTasks>,
  ) {}

  /** Opens a run, or gives it as it stands. */
  async open(place: RunPlace): Promise<BenchmarkRun> {
    const { store } = this;
    const open = (): StoredSession => {
      const { entry, session } = this.at(place);
      return (
        session ?? insertEntryRun(store, entry, place.n, openRun(setupOf(findBenchmark(store, place.name), place.n)))
      );
    };
    return this.view(this.at(place).session ?? (await store.write(open)));
  }

  /** Lets a run that was cut off start afresh. */
  async restart(place: RunPlace): Promise<void> {
    await this.store.write(() => {
      const { session } = this.at(place);
      if (!session)
        throw new Refusal(404, "run-not-found", `The entry ${quoted(place.entry)} has not opened run ${place.n}.`);
      if (session.standing.status !== "active")
        throw new Refusal(
          409,
          "session-ended",
          `Run ${place.n} has ended, so it counts. To try again, delete the whole entry.`,
        );
      this.store.trash.discardSession(session.key);
    });
    await this.store.emptyTrash();
  }

  get(id: string): BenchmarkRun {
    return this.view(this.find(id).session);
  }

  async iterate(call: SessionCall, number: number): Promise<BenchmarkRun> {
    const { session, warnings } = await this.sessions.iterate(this.withRules(call), number);
    return this.view(session, warnings);
  }

  query(call: SessionCall, number: number): Promise<QueryAnswer> {
    return this.sessions.query(this.withRules(call), number);
  }

  async finish(call: SessionCall): Promise<BenchmarkRun> {
    return this.view(await this.sessions.finish(this.withRules(call)));
  }

  private withRules(call: SessionCall): SessionCall {
    const { store, work } = this;
    const { entry, run, problem } = this.find(call.id);
    // A table must first be indexed, and a problem in its variables is slow to solve.
    const builtIn = builtInProblem(problem.name, problem.ideal.length)?.definition;
    const milliseconds = builtIn && !builtIn.variableBounds ? 0 : undefined;
    const check = ({ key, queries, completed }: StoredSession, move: Move): Promise<void> => {
      const last = store.queries.one(key, queries);
      const asked = last?.iteration === completed + 1 ? last.points : undefined;
      return work.run(
        "checkMove",
        { entry, run, move: { ...move, asked }, withFronts: !builtIn },
        call.wanted,
        milliseconds,
      );
    };
    const rules: SessionRules = {
      checkIteration: (session, { solutions }) => check(session, { solutions }),
      checkQuery: (session, query) => check(session, { query }),
    };
    return { ...call, rules };
  }

  private at({ name, entry: entryName, n }: RunPlace): { entry: StoredEntry; session?: StoredSession } {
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

  private find(id: string, session = this.store.sessions.byId(id)) {
    const entry = session?.inEntry && this.store.entries.byKey(session.inEntry.entry);
    if (!session?.inEntry || !entry)
      throw new Refusal(
        404,
        "run-not-found",
        `There is no run ${quoted(id)} of a benchmark. It may have been deleted.`,
      );
    const { run } = session.inEntry;
    const { rules, problems, runs } = findBenchmark(this.store, entry.benchmark);
    return { session, entry, run, rules, problem: problems[runs[run - 1].problem], seed: runs[run - 1].publicSeed };
  }

  /** Each field is named here, so that a new one of a session stays hidden. */
  private view(session: StoredSession, warnings: Notice[] = []): BenchmarkRun {
    const { entry, run, rules, problem, seed } = this.find(session.id, session);
    const { status, stopReason, failure, preference } = unabridged(this.store, session).standing;
    return {
      id: session.id,
      run,
      status,
      stopReason,
      failure,
      seed,
      problem: problemView(problem),
      answers: entry.answers,
      maxIterations: rules.maxIterations,
      maxSolutions: rules.maxSolutions,
      completedIterations: session.completed,
      completedQueries: session.queries,
      preference: preference && blindPreference(preference, entry.answers),
      warnings: warnings.filter(({ code }) => !HIDDEN_WARNINGS.includes(code)),
    };
  }
}

/** Stores a run that has just been opened. */
export function insertEntryRun(
  tables: Tables,
  { key, name }: StoredEntry,
  run: number,
  state: RunState,
): StoredSession {
  return tables.sessions.insert(state, { place: { study: key, method: name, instance: run } });
}
