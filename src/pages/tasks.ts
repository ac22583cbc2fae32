import { type OfSession, withSession } from "../sessions/views.js";
import { readSnapshot } from "../store/store.js";
import { type OfResults, resultsOf } from "../studies/reading.js";
import { type OfSuite, suiteResultsOf } from "../suites/results.js";
import { type HomeQuery, homePage } from "./home.js";
import { type SessionQuery, sessionPage } from "./session/page.js";
import { studyPage } from "./study/page.js";
import { suitePage } from "./suite/page.js";

export const tasks = {
  homePage: ({ file, query, address }: { file: string; query: HomeQuery; address: string }): string =>
    readSnapshot(file, (tables) => homePage(tables, query, address)),
  sessionPage: (input: OfSession & { query: SessionQuery }): string =>
    withSession(input, (tables, session) => sessionPage(tables, session, input.query)),
  studyPage: (input: OfResults & { isReport: boolean; runsPage?: number }): string =>
    studyPage(resultsOf(input), input),
  suitePage: (input: OfSuite & { isReport: boolean }): string => suitePage(suiteResultsOf(input), input.isReport),
};
