import type { Notice } from "../api/sessions.js";
import { timeToExpand } from "../input/raw-body.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { instancesIn } from "../studies/views.js";
import { estimated } from "../work/work.js";
import { readSuiteProposal } from "./request.js";
import { findSuite, studiesOf, suiteListView, suiteView } from "./views.js";

/** A rough estimate of counting the progress on this many instances, in ms. */
export function timeToCount(instances: number): number {
  return instances / 400;
}

export const suiteTasks = {
  proposal: estimated({ run: readSuiteProposal, milliseconds: timeToExpand }),
  suite: estimated({
    run: ({ name, warnings }: { name: string; warnings: Notice[] }, tables: Tables): string =>
      JSON.stringify(suiteView(tables, findSuite(tables, name), warnings)),
    milliseconds: ({ name }, tables) => timeToCount(instancesIn(studiesOf(findSuite(tables, name)))),
  }),
  list: estimated({
    run: (page: Page, tables: Tables): string => JSON.stringify(suiteListView(tables, page)),
    milliseconds: (page, tables) => timeToCount(tables.suites.workOfListing(page)),
  }),
};
