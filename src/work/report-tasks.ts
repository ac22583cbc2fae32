import type { Definition } from "../api/studies.js";
import { builtInProblem } from "../baselines/problems/catalogue.js";
import type { SessionQuery } from "../pages/session/page.js";
import { findSession, historyView, poolView, regionView } from "../sessions/views.js";
import { computeSomeVolumes, type VolumeOrder } from "../sessions/volumes.js";
import type { StoredSession } from "../store/sessions.js";
import { readSnapshot, type Tables } from "../store/store.js";
import type { StoredInstance } from "../store/studies.js";
import { resultsCsv } from "../studies/exports/csv.js";
import { summaryLatex } from "../studies/exports/latex.js";
import { summaryMarkdown } from "../studies/exports/markdown.js";
import { buildInstances } from "../studies/instances.js";
import { loadResults, type Results } from "../studies/results.js";
import { summarise } from "../studies/summary.js";

/** A task reads the database through a connection of its own. */
interface OfSession {
  file: string;
  id: string;
}
interface OfStudy {
  file: string;
  name: string;
}

function withSession<Result>(
  { file, id }: OfSession,
  view: (tables: Tables, session: StoredSession) => Result,
): Result {
  return readSnapshot(file, (tables) => view(tables, findSession(tables, id)));
}

function resultsOf({ file, name }: OfStudy, volumes: "horizon" | "all"): Results {
  return readSnapshot(file, (tables) => loadResults(tables, name, volumes));
}

const SUMMARY_FORMATS = { json: JSON.stringify, markdown: summaryMarkdown, latex: summaryLatex };

/** Most return text that is ready to send, so that the main thread need not even serialise it. */
export const reportTasks = {
  volumes: ({ file, ...order }: { file: string } & VolumeOrder) =>
    readSnapshot(file, (tables) => computeSomeVolumes(tables, order)),
  history: (input: OfSession): string => JSON.stringify({ iterations: withSession(input, historyView) }),
  pool: (input: OfSession): string => JSON.stringify({ solutions: withSession(input, poolView) }),
  region: (input: OfSession & { limit: number }): string =>
    JSON.stringify(withSession(input, (tables, session) => regionView(tables, session, input.limit))),

  instances({ definition, paretoFront }: { definition: Definition; paretoFront?: number[][] }): StoredInstance[] {
    const problem =
      definition.problem === undefined ? undefined : builtInProblem(definition.problem, definition.ideal.length);
    return buildInstances(definition, paretoFront, problem?.optimum);
  },
  summary: (input: OfStudy & { format: keyof typeof SUMMARY_FORMATS }): string =>
    SUMMARY_FORMATS[input.format](summarise(resultsOf(input, "horizon"))),
  results: (input: OfStudy): string => resultsCsv(resultsOf(input, "all")),

  // The chart library takes half a second to load, so pages are imported when the first one is asked for.
  async sessionPage(input: OfSession & { query: SessionQuery }): Promise<string> {
    const { sessionPage } = await import("../pages/session/page.js");
    return withSession(input, (tables, session) => sessionPage(tables, session, input.query));
  },
  async studyPage(input: OfStudy & { isReport: boolean; runsPage?: number }): Promise<string> {
    const { studyPage } = await import("../pages/study/page.js");
    return studyPage(resultsOf(input, "all"), input);
  },
};
