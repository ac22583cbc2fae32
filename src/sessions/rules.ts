import type { Settings } from "../api/settings.js";
import { benchmarkRules } from "../benchmarks/rules.js";
import { findBenchmark } from "../benchmarks/stored.js";
import { openRules } from "../run/rules/open.js";
import type { Rules } from "../run/rules/rules.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";

/** A run's rules never change, and it has one settings object for as long as it is kept at hand. */
const known = new WeakMap<Settings, Rules>();

/** The rules that a stored session is played under. */
export function rulesOf(tables: Tables, session: StoredSession): Rules {
  const rules = known.get(session.settings) ?? read(tables, session, false);
  known.set(session.settings, rules);
  return rules;
}

/** For checking a move. Rules that are not `isQuick` may then read a large front, which belongs on a thread. */
export function fullRulesOf(tables: Tables, session: StoredSession): Rules {
  const rules = rulesOf(tables, session);
  return rules.isQuick ? rules : read(tables, session, true);
}

function read(tables: Tables, { settings, inEntry }: StoredSession, withFronts: boolean): Rules {
  if (!inEntry) return openRules(settings);
  return benchmarkRules(findBenchmark(tables, inEntry.benchmark, withFronts), inEntry.run, inEntry.answers);
}
