import type { Restored } from "../api/archive.js";
import { namesOf } from "../api/settings.js";
import { FIRST_BASELINES } from "../baselines/service.js";
import type { Rules } from "../run/rules/rules.js";
import type { IterationRecord, RunRecord, RunStatus, Setup } from "../run/state.js";
import { appendRecord, packRecord } from "../store/records.js";
import type { StoredSession } from "../store/sessions.js";
import type { Store } from "../store/store.js";
import { quoted } from "../text/words.js";
import type { Audit } from "./audit.js";
import { damaged, type Fields } from "./format.js";
import type { Reader } from "./reader.js";
import { Replay } from "./replay.js";
import { checkRun } from "./run-checks.js";

/** An archive on its way into a database that nothing else uses. */
export interface Restoration {
  reader: Reader;
  store: Store;
  audit: Audit;
}

export type Counts = Pick<Restored, "studies" | "runs" | "iterations" | "queries">;

/** The study or the entry that a run is restored into. */
interface Holder {
  key: number;
  /** The fields that its runs' lines must have. */
  owner: { study: string; method?: string };
  setupOf(run: Fields<"run">): Setup;
  /** A benchmark's rules. */
  rulesOf?(run: number): Rules;
}

/** Reads one run, with its queries and iterations. Adds it to `counts`, and returns its line. */
export async function restoreRun(
  { reader, store, audit }: Restoration,
  counts: Counts,
  holder: Holder,
): Promise<Fields<"run">> {
  const run = await reader.take("run", holder.owner);
  const runLine = reader.line;
  const { study, method, instance, id, createdAt, rankings, status, stopReason, failure, preference, best } = run;
  const owner = { study, method, instance };
  const replay = reader.at(() => {
    if (store.sessions.byId(id) ?? store.sessions.byRun(holder.key, method, instance))
      throw damaged("An earlier run has the same id, or the same method and instance.");
    const setup = holder.setupOf(run);
    checkRun(run, setup.settings);
    reader.objectives = namesOf(setup.settings);
    const title = `${holder.rulesOf ? "Benchmark" : "Study"} ${quoted(study)}, method ${quoted(method)}, instance ${instance}`;
    return new Replay(setup, audit, title, holder.rulesOf?.(instance));
  });
  let session = store.sessions.insert(replay.state, {
    id,
    createdAt,
    place: { ...owner, study: holder.key },
    rankings,
  });
  if (run.baseline ?? FIRST_BASELINES.includes(method)) store.sessions.markAsBaseline(session.key);
  const append = (record: Partial<RunRecord>): void => {
    // Until its end is read, the stored run stays active.
    const state = { ...replay.state, standing: session.standing };
    session = appendRecord(store, session, packRecord({ state, ...record })) as StoredSession;
  };
  const takeQueries = async (iteration: number): Promise<void> => {
    while (replay.state.queries < run.completedQueries && (await reader.peek()) === "query") {
      const line = await reader.take("query", { ...owner, iteration, query: replay.state.queries + 1 });
      append({ queries: [reader.at(() => replay.query(line))] });
    }
  };

  // An iteration is stored once its recorded answer is known: that holds the preference of the next.
  let last: IterationRecord | undefined;
  for (let iteration = 1; iteration <= run.completedIterations; iteration++) {
    await takeQueries(iteration);
    const line = await reader.take("iteration", { ...owner, iteration });
    const next = reader.at(() => replay.iterate(line));
    if (last)
      append({
        iterations: [ledTo(last, { status: "active", preference: line.preference, best: last.answer.standing.best })],
      });
    last = next;
  }
  if (status === "active" || stopReason === "client") await takeQueries(run.completedIterations + 1);

  const standing: RunStatus = { status, stopReason, failure, preference, best };
  reader.at(() => {
    const { queries } = replay.state;
    if (queries < run.completedQueries)
      throw damaged(`completedQueries is ${run.completedQueries}, but ${queries} follow. Is a line missing?`);
    replay.end(standing);
  }, runLine);
  append({
    state: { ...replay.state, standing, memo: status === "active" ? replay.state.memo : {} },
    // A client that ends a run does so after the last answer.
    iterations: last && [stopReason === "client" ? last : ledTo(last, standing)],
  });
  counts.runs++;
  counts.iterations += run.completedIterations;
  counts.queries += run.completedQueries;
  return run;
}

function ledTo(iteration: IterationRecord, standing: RunStatus): IterationRecord {
  return { ...iteration, answer: { ...iteration.answer, standing } };
}
