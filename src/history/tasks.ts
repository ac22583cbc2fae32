import type { SessionFilter } from "../store/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { estimated, movable } from "../work/work.js";
import { rankedPool } from "./ranked-pool.js";
import { findSession, regionView } from "./views.js";

/** The views of sessions that take time. */
export const readTasks = {
  pool: estimated({
    run({ id, page }: { id: string; page: Page }, tables: Tables) {
      const pool = rankedPool(tables, findSession(tables, id), page);
      return { ...pool, moved: movable(pool.records) };
    },
    milliseconds({ id }, tables) {
      const { solutionsSent, settings, completed } = findSession(tables, id);
      return (solutionsSent * settings.ideal.length) / 500 + completed / 100;
    },
  }),
  region: ({ id, limit }: { id: string; limit: number }, tables: Tables): string =>
    JSON.stringify(regionView(tables, findSession(tables, id), limit)),
  list: estimated({
    run: ({ filter, page }: { filter: SessionFilter; page: Page }, tables: Tables) => tables.sessions.ids(filter, page),
    milliseconds: (_, tables) => tables.sessions.lastKey() / 1000,
  }),
};
