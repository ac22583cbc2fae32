import { movable } from "../api/work.js";
import type { SessionFilter } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { rankedPool } from "./ranked-pool.js";
import { findSession, regionView } from "./views.js";

/** The views of sessions that take time. */
export const readTasks = {
  pool({ id, page }: { id: string; page: Page }, tables: Tables) {
    const pool = rankedPool(tables, findSession(tables, id), page);
    return { ...pool, moved: movable(pool.records) };
  },
  region: ({ id, limit }: { id: string; limit: number }, tables: Tables): string =>
    JSON.stringify(regionView(tables, findSession(tables, id), limit)),
  list: ({ filter, page }: { filter: SessionFilter; page: Page }, tables: Tables) => tables.sessions.ids(filter, page),
};
