import type { DecisionMaker } from "../adm/decision-maker.js";
import { Pool } from "../adm/pool.js";
import type { Solution } from "../api/sessions.js";
import { personOf } from "../run/person.js";
import { solutionAt } from "../run/preference.js";
import type { Setup } from "../run/state.js";
import type { StoredSession } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { loadContext } from "./views.js";

/** A page of the pool, best first, as one flat array of its records. */
export interface RankedPool {
  records: Float64Array;
  count: number;
  total: number;
}

export function rankedPool(tables: Tables, session: StoredSession, { limit, offset }: Page): RankedPool {
  const { truth } = personOf(session.settings);
  const { pool } = loadContext(tables, session);
  const { stride } = pool;
  const members = Array.from({ length: pool.size }, (_, member) => member);
  const ranks = truth.ranks(members.map((member) => truth.score(pool.records, pool.sentOffset(member))));
  const page = members.sort((a, b) => ranks[a] - ranks[b]).slice(offset, offset + limit);
  const records = new Float64Array(page.length * stride);
  for (const [place, member] of page.entries())
    records.set(pool.records.subarray(member * stride, (member + 1) * stride), place * stride);
  return { records, count: page.length, total: pool.size };
}

/** It has no details. */
export function rankedSolution(
  decisionMaker: DecisionMaker,
  setup: Setup,
  { records }: RankedPool,
  place: number,
): Solution {
  return solutionAt(decisionMaker, setup, new Pool(decisionMaker.space.k, records), place);
}
