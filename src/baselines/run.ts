import { workerData } from "piscina";
import type { Session } from "../api/sessions.js";
import type { Front } from "../input/table/table.js";
import { builtInProblem } from "../problems/catalogue.js";
import { frontProblem } from "../problems/front.js";
import { type Problem, Scales } from "../problems/problem.js";
import { Client, type Server, studyPath } from "./client.js";
import { METHODS } from "./methods/catalogue.js";

/** What all runs of a study share. A thread's `workerData` is a list of these. */
export interface Assignment {
  server: Server;
  study: string;
  source: { problem: string; objectiveCount: number } | { front: Front };
}

export interface RunOrder {
  method: string;
  instance: number;
}

export function problemOf(source: Assignment["source"]): Problem {
  const problem =
    "front" in source ? frontProblem(source.front) : builtInProblem(source.problem, source.objectiveCount);
  if (!problem) throw new Error("There is no such built-in problem.");
  return problem;
}

const problems: Problem[] = [];

/** Opens or resumes one run and plays it to its end; false if it had ended already. This is a thread's task. */
export default async function playRun({
  method: name,
  instance,
  study: index,
}: RunOrder & { study: number }): Promise<boolean> {
  const { server, study, source } = (workerData as Assignment[])[index];
  const method = METHODS.get(name);
  if (!method) throw new Error(`There is no built-in method ${name}.`);
  problems[index] ??= problemOf(source);
  const problem = problems[index];
  const scales = new Scales(problem.definition);
  const client = new Client(server);
  let session = await client.json<Session>("PUT", `${studyPath(study)}/methods/${name}/runs/${instance}`);
  if (!session.preference) return false;
  while (session.preference) {
    const found = method.derive(session.preference, problem, scales);
    session = await client.json<Session>(
      "PUT",
      `/v1/sessions/${session.id}/iterations/${session.preference.iteration}`,
      {
        solutions: found.map(({ point }) => scales.space.flip(point)),
        variables: found.every(({ variables }) => variables) ? found.map(({ variables }) => variables) : undefined,
      },
    );
  }
  return true;
}
