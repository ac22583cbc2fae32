import type { Notice } from "../api/sessions.js";
import type { Work } from "../api/work.js";
import type { Page } from "../store/statements.js";
import { readSnapshot } from "../store/store.js";
import { readSuiteProposal } from "./request.js";
import { findSuite, suiteListView, suiteView } from "./views.js";

export const tasks = {
  proposal: readSuiteProposal,
  suite: ({ file, name, warnings }: { file: string; name: string; warnings: Notice[] }): string =>
    readSnapshot(file, (tables) => JSON.stringify(suiteView(tables, findSuite(tables, name), warnings))),
  list: ({ file, page }: { file: string; page: Page }): string =>
    readSnapshot(file, (tables) => JSON.stringify(suiteListView(tables, page))),
};

export type SuiteWork = Work<typeof tasks>;
