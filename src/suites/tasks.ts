import type { Notice } from "../api/sessions.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { readSuiteProposal } from "./request.js";
import { findSuite, suiteListView, suiteView } from "./views.js";

export const suiteTasks = {
  proposal: readSuiteProposal,
  suite: ({ name, warnings }: { name: string; warnings: Notice[] }, tables: Tables): string =>
    JSON.stringify(suiteView(tables, findSuite(tables, name), warnings)),
  list: (page: Page, tables: Tables): string => JSON.stringify(suiteListView(tables, page)),
};
