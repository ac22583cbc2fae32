import Type from "typebox";
import { optional, text, whole } from "../../api/parts.js";
import { QueryAnswer, QueryKind, QueryRequest } from "../../api/queries.js";
import { BenchmarkRun, RunEvaluations, RunIterationRequest, VariablesRequest } from "../../api/runs.js";
import { FinishRequest } from "../../api/sessions.js";
import type { Services } from "../../services.js";
import { RUN_PREFIX } from "../../trials/secrets.js";
import * as examples from "../benchmark-examples.js";
import { RowsQuery, SolutionsQuery } from "../bodies.js";
import { callOf } from "../call.js";
import * as sessionExamples from "../examples.js";
import type { App } from "../operation.js";
import { answer, answers, body, NO_CONTENT, query, waitParameter } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { entryParams } from "./benchmarks.js";

const tags = ["runs"];
const id = text("The run's id.", { example: examples.run.id });
const params = Type.Object({ id });
const addressParams = Type.Object({
  ...entryParams.properties,
  n: whole("The run's number, from 1.", { minimum: 1, example: 1 }),
});
const theRun = (description: string): object => answer(description, BenchmarkRun, examples.run);

const inTrial = (runId: string): boolean => runId.startsWith(RUN_PREFIX);

/** The blind runs of benchmarks and trials. */
export function runRoutes(app: App, { runs, trials }: Services): void {
  app.put("/v1/benchmarks/:name/entries/:entry/runs/:n", {
    config: { token: "entry" },
    schema: {
      operationId: "openBenchmarkRun",
      tags,
      summary: "Open or resume a run",
      description: "Asking again gives it as it stands, so a worker that crashed simply starts again.",
      params: addressParams,
      response: answers({ 200: theRun("The run.") }, 404, 409, "writes"),
    },
    handler: ({ params }) => runs.open(params),
  });

  app.delete("/v1/benchmarks/:name/entries/:entry/runs/:n", {
    config: { token: "practice" },
    schema: {
      operationId: "restartBenchmarkRun",
      tags,
      summary: "Let a run that was cut off start afresh",
      description: "The summary counts these. A run that has ended stays.",
      params: addressParams,
      response: answers({ 204: NO_CONTENT }, 404, 409, "writes"),
    },
    async handler({ params }, reply) {
      await runs.restart(params);
      return reply.code(204).send();
    },
  });

  app.get("/v1/runs/:id", {
    config: { token: "run" },
    schema: {
      operationId: "getRun",
      tags,
      summary: "Read a run",
      description: "Reading changes nothing, except that it renews the lease on a trial's run.",
      params,
      querystring: Type.Object({ wait: waitParameter("while a trial's run is `waiting`") }),
      response: answers({ 200: theRun("The run.") }, 404, 409),
    },
    handler: ({ params: { id }, query: { wait = 0 } }, reply) =>
      inTrial(id) ? trials.runs.get(id, wait, signalOf(reply)) : runs.get(id),
  });

  app.put("/v1/runs/:id/iterations/:n", {
    config: { token: "run" },
    schema: {
      operationId: "submitRunIteration",
      tags,
      summary: "Show an iteration's solutions",
      description:
        "As for a session, and as safe to repeat. A solution that the problem does not have gives 400 `unattainable`. Under the black-box rules, the rows are evaluated for free, and an infeasible one is dropped with the warning `infeasible-rows`.",
      params: Type.Object({ id, n: whole("The preference's `iteration`, from 1.", { minimum: 1, example: 1 }) }),
      querystring: SolutionsQuery,
      body: body(RunIterationRequest, { solutions: [examples.run.problem.nadir] }, sessionExamples.table),
      response: answers({ 200: theRun("The run after this iteration.") }, 404, 409, "writes"),
    },
    handler: ({ params: { id, n } }, reply) => (inTrial(id) ? trials.runs : runs).iterate(id, n, callOf(reply)),
  });

  app.put("/v1/runs/:id/queries/:n", {
    config: { token: "run" },
    schema: {
      operationId: "submitRunQuery",
      tags,
      summary: "Ask for a choice or a ranking",
      description:
        "One in each iteration, for an entry that takes `comparisons`. Its points count as shown to the person, but only an iteration's rows are scored.",
      params: Type.Object({
        id,
        n: whole("From 1, through the whole run: `completedQueries` + 1.", { minimum: 1, example: 1 }),
      }),
      querystring: query({
        kind: optional(QueryKind),
        ...RowsQuery.properties,
        wait: waitParameter("for a real person's answer"),
      }),
      body: body(QueryRequest, sessionExamples.queryRequest, sessionExamples.table),
      response: answers(
        {
          200: answer("The answer.", QueryAnswer, sessionExamples.queryAnswer),
          202: {
            description: "In a trial: the person has not answered yet. Send the same request again.",
            type: "null",
          },
        },
        404,
        409,
        "writes",
      ),
    },
    async handler({ params: { id, n }, query: { wait = 0, ...table } }, reply) {
      const { raw, signal } = callOf(reply);
      const call = { raw: { ...raw, query: table }, signal };
      const said = await (inTrial(id) ? trials.runs.query(id, n, wait, call) : runs.query(id, n, call));
      return reply.code(said ? 200 : 202).send(said);
    },
  });

  app.put("/v1/runs/:id/evaluations/:n", {
    config: { token: "run", takesBatches: true },
    schema: {
      operationId: "evaluateRunBatch",
      tags,
      summary: "Evaluate a batch of points in a black-box run",
      description:
        "Each point costs one of the iteration's evaluations. A batch that does not fit gives 409 `evaluations-spent`. A refused batch costs nothing, and so does repeating the latest.",
      params: Type.Object({
        id,
        n: whole("From 1, through the whole run: `completedBatches` + 1.", { minimum: 1, example: 1 }),
      }),
      querystring: query({}),
      body: body(VariablesRequest, examples.batch),
      response: answers({ 200: answer("The values.", RunEvaluations, examples.evaluations) }, 404, 409, "writes"),
    },
    handler: async ({ params: { id, n } }, reply) =>
      sendJson(reply, inTrial(id) ? trials.runs.evaluate(id) : await runs.evaluate(id, n, callOf(reply))),
  });

  app.post("/v1/runs/:id/finish", {
    config: { token: "run" },
    schema: {
      operationId: "finishRun",
      tags,
      summary: "Stop a run",
      description:
        "It keeps the regret that it has reached, with or without a `failure`. Finishing again changes nothing.",
      params,
      body: body(FinishRequest, {}),
      response: answers({ 200: theRun("The run.") }, 404, 409, "writes"),
    },
    handler: ({ params: { id } }, reply) => (inTrial(id) ? trials.runs : runs).finish(id, callOf(reply)),
  });
}
