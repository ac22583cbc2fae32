import { workerData } from "piscina";
import type { Query, QueryAnswer } from "../api/queries.js";
import type { Iteration, Session } from "../api/sessions.js";
import { Client, type Server, studyPath } from "./client.js";
import { playToEnd } from "./play.js";
import { keptSolver, type Source } from "./solver.js";

export { problemOf } from "./solver.js";

/** What all runs of a study share. A thread's `workerData` is a list of these. */
export interface Assignment {
  server: Server;
  study: string;
  source: Source;
}

export interface RunOrder {
  method: string;
  instance: number;
}

/** Opens or resumes one run and plays it to its end; false if it had ended already. This is a thread's task. */
export default async function playRun(order: RunOrder & { study: number }): Promise<boolean> {
  const { method, instance } = order;
  const { server, study, source } = (workerData as Assignment[])[order.study];
  const solve = keptSolver(study, () => source);
  const client = new Client(server);
  const session = await client.json<Session>("PUT", `${studyPath(study)}/methods/${method}/runs/${instance}`);
  if (!session.preference) return false;
  const path = `/v1/sessions/${session.id}`;
  await playToEnd(method, session, {
    solve,
    iterate: (number, request) => client.json<Session>("PUT", `${path}/iterations/${number}`, request),
    query: (number, request) => client.json<QueryAnswer>("PUT", `${path}/queries/${number}`, request),
    async recall(iteration) {
      const { iterations } = await client.json<{ iterations: Iteration[] }>("GET", `${path}/iterations`);
      const { queries } = await client.json<{ queries: Query[] }>("GET", `${path}/queries`);
      return { ...iterations[iteration - 1], queries: queries.filter((query) => query.iteration <= iteration).length };
    },
  });
  return true;
}
