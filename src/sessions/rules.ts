import { benchmarkRules } from "../benchmarks/rules.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { openRules } from "../run/rules/open.js";
import type { Rules } from "../run/rules/rules.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

/** The rules that a stored session is played under. Only a thread should check a move against rules that are not `isQuick`. */
export function rulesOf(tables: Tables, { settings, inEntry }: StoredSession, forChecking = false): Rules {
  if (!inEntry) return openRules(settings);
  const { benchmark, run, answers } = inEntry;
  const rules = benchmarkRules(findBenchmark(tables, benchmark), run, answers);
  return forChecking && !rules.isQuick ? benchmarkRules(findBenchmark(tables, benchmark, true), run, answers) : rules;
}
