import { invalid, Refusal } from "../api/refusal.js";
import { finish } from "../run/step.js";
import { appendRecord, packRecord } from "../store/records.js";
import type { Tables } from "../store/store.js";
import { quoted } from "../text/words.js";
import type { BenchmarkDefinition, Contest } from "./definition.js";
import { findBenchmark, packBenchmark, standardNamesIn } from "./stored.js";

/** The beginning and the end of a contest. In between it is a benchmark like any other, to whoever has the key. */

export function checkNewContest(tables: Tables, { practice }: Contest, hasKey: boolean): void {
  if (!hasKey) {
    const reason = "This server has no API key, so anyone could read a contest's people.";
    throw new Refusal(409, "key-required", `${reason} Start it with ADM_API_KEY.`);
  }
  if (practice !== undefined && !isPublic(tables, practice)) {
    const fact = `practice must name a benchmark that exists and is not secret, and ${quoted(practice)} is not one.`;
    throw invalid("/practice", `${fact} Name a standard, or make one of your own first.`);
  }
}

/** Whether a benchmark exists and is no contest. */
export function isPublic(tables: Tables, name: string): boolean {
  if (standardNamesIn(tables).includes(name)) return true;
  return tables.benchmarks.keyOf(name) !== undefined && !findBenchmark(tables, name).contest;
}

export function findContest(tables: Tables, name: string): Contest {
  const { contest } = findBenchmark(tables, name);
  if (contest) return contest;
  throw new Refusal(409, "not-a-contest", `${quoted(name)} is not a contest. Make one with "secret": true.`);
}

/** A contest as it is once it has closed. Any other benchmark stays as it is. */
export function closed(benchmark: BenchmarkDefinition): BenchmarkDefinition {
  return benchmark.contest ? { ...benchmark, contest: { ...benchmark.contest, isClosed: true } } : benchmark;
}

/** Must be called within one write, so that no run is active once the secret can be read. */
export function closeContest(tables: Tables, name: string): void {
  if (findContest(tables, name).isClosed) return;
  const runs = tables.entries.of(name).flatMap(({ key }) => tables.studies.runs(key));
  for (const { id, status } of runs) {
    const session = status === "active" && tables.sessions.byId(id);
    if (session) appendRecord(tables, session, packRecord({ state: finish(session, undefined) }));
  }
  tables.benchmarks.markClosed(packBenchmark(closed(findBenchmark(tables, name))));
}
