import { findSession } from "../sessions/views.js";
import type { Tables } from "../store/store.js";
import type { HomeQuery } from "./home.js";
import { homePage } from "./home.js";
import type { SessionQuery } from "./session/page.js";
import type { Visitor } from "./start.js";

export const pageTasks = {
  homePage: ({ query, visitor }: { query: HomeQuery; visitor: Visitor }, tables: Tables): string =>
    homePage(tables, query, visitor),
  async sessionPage({ id, query }: { id: string; query: SessionQuery }, tables: Tables): Promise<string> {
    // The library that draws the charts takes half a second to load, which the home page should not wait for.
    const { sessionPage } = await import("./session/page.js");
    return sessionPage(tables, findSession(tables, id), query);
  },
};
