import { isDeepStrictEqual } from "node:util";
import type { BenchmarkRun } from "../api/benchmarks.js";
import type { QueryAnswer } from "../api/queries.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { transferable } from "../input/raw-body.js";
import { builtInProblem } from "../problems/catalogue.js";
import type { RunState } from "../run/state.js";
import { openRun } from "../run/step.js";
import { takeOnce } from "../sessions/retries.js";
import type { SessionCall, SessionRules, Sessions } from "../sessions/service.js";
import { unabridged } from "../sessions/views.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store, Tables } from "../store/store.js";
import { counted, grouped, quoted } from "../text/words.js";
import type { Work } from "../work/work.js";
import { aboutVariables, evaluationsSpent, overBudget } from "./black-box.js";
import { blindRun } from "./blind.js";
import { isBlackBox, setupOf } from "./definition.js";
import type { Move } from "./rules.js";
import { playedByAnother } from "./service.js";
import { checkNotClosed, findBenchmark, findEntry } from "./stored.js";
import type { benchmarkTasks } from "./tasks.js";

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

  /** Evaluates and counts a batch. The answer is JSON. */
  async evaluate({ id, raw, signal }: SessionCall, number: number): Promise<string> {
    const { store } = this;
    const { session: known, benchmark, run } = this.find(id);
    const budget = benchmark.rules.maxEvaluations;
    if (budget === undefined) {
      const advice = "Send solutions, which POST /v1/problems/{name}/projections finds.";
      throw new Refusal(409, "evaluations-closed", `This run has the exact rules, and no variables. ${advice}`);
    }
    const body = { name: benchmark.name, run, ...transferable(raw) };
    const { size, digest, values } = await this.work.run("evaluateBatch", body, signal);
    const answer = (spent: number): string => `{${values},"evaluationsLeft":${budget - spent}}`;
    return takeOnce(store, known, {
      noun: "batch",
      number,
      async attempt(session) {
        const left = budget - evaluationsSpent(session);
        if (size > left) throw overBudget(size, `this iteration has ${counted(left, "evaluation")} left`);
        const batch = { iteration: session.completed + 1, spent: budget - left + size, digest };
        return (await store.write(() => store.sessions.countBatch(session, batch))) && answer(batch.spent);
      },
      replay: async ({ batches, lastBatch }) =>
        number === batches && lastBatch?.digest === digest ? answer(lastBatch.spent) : undefined,
    });
  }

  async finish(call: SessionCall): Promise<BenchmarkRun> {
    return this.view(await this.sessions.finish(this.withRules(call)));
  }

  private withRules(call: SessionCall): SessionCall {
    const { store, work } = this;
    const { entry, benchmark, run, problem } = this.find(call.id);
    // A table must first be indexed, and a problem in its variables is slow to solve.
    const builtIn = builtInProblem(problem.name, problem.ideal.length)?.definition;
    const check = ({ key, queries, completed }: StoredSession, move: Move): Promise<void> => {
      const last = store.queries.one(key, queries);
      const asked = last?.iteration === completed + 1 ? last.points : undefined;
      return work.run("checkMove", { entry, run, move: { ...move, asked }, withFronts: !builtIn }, call.signal);
    };
    const exact: SessionRules = {
      checkIteration: (session, input) => check(session, { solutions: input.solutions }).then(() => input),
      checkQuery: (session, query) => check(session, { query }),
    };
    if (!isBlackBox(benchmark)) return { ...call, rules: exact };

    // The infeasible rows are checked too, or a refusal would tell for free which rows are feasible.
    let sent: Float64Array;
    const blackBox: SessionRules = {
      ...exact,
      async readIteration() {
        const body = { name: benchmark.name, run, ...transferable(call.raw) };
        const content = await work.run("evaluateIteration", body, call.signal);
        sent = content.sent;
        return content;
      },
      async checkIteration(session, input) {
        await check(session, { solutions: sent });
        return { ...input, evaluations: evaluationsSpent(session) };
      },
      isRepeat: (firstWarnings, { warnings = [] }) => isDeepStrictEqual(aboutVariables(firstWarnings), warnings),
    };
    return { ...call, rules: blackBox };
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
    const benchmark = findBenchmark(this.store, entry.benchmark);
    return { session, entry, benchmark, run, problem: benchmark.problems[benchmark.runs[run - 1].problem] };
  }

  private view(session: StoredSession, warnings: Notice[] = []): BenchmarkRun {
    const { entry, benchmark, run } = this.find(session.id, session);
    return blindRun({ benchmark, run, answers: entry.answers }, unabridged(this.store, session), warnings);
  }
}

/** Stores a run that has just been opened. */
export function insertEntryRun(
  tables: Tables,
  { key, name, benchmark }: StoredEntry,
  run: number,
  state: RunState,
): StoredSession {
  checkNotClosed(tables, benchmark);
  return tables.sessions.insert(state, { place: { study: key, method: name, instance: run } });
}
