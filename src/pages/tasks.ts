import type { Entrant } from "../benchmarks/entrants.js";
import { findSession } from "../history/views.js";
import type { Tables } from "../store/store.js";
import { timeToCount } from "../suites/tasks.js";
import { estimated } from "../work/work.js";
import { entrantPage } from "./entrant.js";
import type { HomeQuery } from "./home.js";
import { entriesOnHomePage, homePage, instancesOnHomePage } from "./home.js";
import type { SessionQuery } from "./session/page.js";
import type { Visitor } from "./start.js";

/** Milliseconds for one entry of a standard benchmark. */
const TIME_TO_SCORE = 10;

export const pageTasks = {
  homePage: estimated({
    run: ({ query, visitor }: { query: HomeQuery; visitor: Visitor }, tables: Tables): string =>
      homePage(tables, query, visitor),
    milliseconds: ({ query }, tables) =>
      timeToCount(instancesOnHomePage(tables, query)) + TIME_TO_SCORE * entriesOnHomePage(tables, query),
  }),
  entrantPage: (entrant: Entrant, tables: Tables): string => entrantPage(tables, entrant),
  async sessionPage({ id, query }: { id: string; query: SessionQuery }, tables: Tables): Promise<string> {
    // The library that draws the charts takes half a second to load, which the home page should not wait for.
    const { sessionPage } = await import("./session/page.js");
    return sessionPage(tables, findSession(tables, id), query);
  },
};
