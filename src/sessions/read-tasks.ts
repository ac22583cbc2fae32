import type { RegionShare } from "../adm/volume/volume.js";
import { movable } from "../api/work.js";
import type { SessionFilter } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { rankedPool } from "./ranked-pool.js";
import { findSession, regionView } from "./views.js";
import { computeShares } from "./volumes.js";

/** In ms. */
const SLICE = 250;

/** The views of sessions that take time. */
export const readTasks = {
  /** The first of these iterations' volumes, as many as a short while allows: others are waiting for the thread. */
  volumes({ id, iterations }: { id: string; iterations: number[] }, tables: Tables): [number, RegionShare][] {
    const shares: [number, RegionShare][] = [];
    let deadline: number | undefined;
    const started = performance.now();
    for (const share of computeShares(tables, findSession(tables, id), iterations)) {
      shares.push(share);
      // The first pays for loading the session, which must stay a small part of the whole.
      deadline ??= started + Math.max(SLICE, 4 * (performance.now() - started));
      if (performance.now() > deadline) break;
    }
    return shares;
  },
  pool({ id, page }: { id: string; page: Page }, tables: Tables) {
    const pool = rankedPool(tables, findSession(tables, id), page);
    return { ...pool, moved: movable(pool.records) };
  },
  region: ({ id, limit }: { id: string; limit: number }, tables: Tables): string =>
    JSON.stringify(regionView(tables, findSession(tables, id), limit)),
  list: ({ filter, page }: { filter: SessionFilter; page: Page }, tables: Tables) => tables.sessions.ids(filter, page),
};
