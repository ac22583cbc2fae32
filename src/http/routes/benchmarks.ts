import Type from "typebox";
import * as api from "../../api/benchmarks.js";
import { nameRules, text } from "../../api/parts.js";
import type { Services } from "../../services.js";
import * as examples from "../benchmark-examples.js";
import { rawBody } from "../bodies.js";
import type { App } from "../operation.js";
import { answer, answers, body, NO_CONTENT, PAGING, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { baselineAnswers, baselineParam, sendProgress } from "./baselines.js";

const name = text("The benchmark's name.", { ...nameRules, example: "exact-1" });
export const benchmarkParams = Type.Object({ name });
export const entryParams = Type.Object({
  name,
  entry: text("Your name for the method.", { ...nameRules, example: "mine" }),
});
const tags = ["benchmarks"];

/** Benchmarks and their entries. */
export function benchmarkRoutes(app: App, { benchmarks, entries, baselines }: Services): void {
  app.get("/v1/benchmarks", {
    schema: {
      operationId: "listBenchmarks",
      tags,
      summary: "List benchmarks",
      description: "The standard ones always exist, and come first.",
      querystring: query(PAGING),
      response: answers({ 200: answer("A page.", api.BenchmarkList, { benchmarks: [examples.heading], total: 1 }) }),
    },
    handler: ({ query: { limit = 50, offset = 0 } }) => benchmarks.list({ limit, offset }),
  });

  app.get("/v1/benchmarks/:name", {
    config: { token: "rules" },
    schema: {
      operationId: "getBenchmark",
      tags,
      summary: "Read a benchmark",
      description: "Its rules, problems and digest, and how far each entry has come.",
      params: benchmarkParams,
      response: answers({ 200: answer("The benchmark.", api.Benchmark, examples.benchmark) }, 404),
    },
    handler: async ({ params, entrant }, reply) =>
      sendJson(reply, await benchmarks.view(params.name, signalOf(reply), entrant)),
  });

  app.put("/v1/benchmarks/:name", {
    schema: {
      operationId: "putBenchmark",
      tags,
      summary: "Create or join a benchmark of your own",
      description:
        "It has a standard's rules and other people, so it is the place to tune a method. With `secret` it is a contest, which needs a server with a key. Another request gives 409.",
      params: Type.Object({ name: { ...name, example: "tuning" } }),
      body: body(api.BenchmarkRequest, examples.benchmarkRequest),
      response: answers(
        {
          200: answer("It existed already.", api.Benchmark, examples.benchmark),
          201: answer("It was created.", api.Benchmark, examples.benchmark),
        },
        409,
        "writes",
      ),
    },
    async handler(request, reply) {
      const { name } = request.params;
      const isNew = await benchmarks.createOrJoin(name, rawBody(request), signalOf(reply), app.hasKey);
      return sendJson(reply.code(isNew ? 201 : 200), await benchmarks.view(name, signalOf(reply)));
    },
  });

  app.patch("/v1/benchmarks/:name", {
    schema: {
      operationId: "growBenchmark",
      tags,
      summary: "Add people to a benchmark of your own",
      description:
        "The earlier runs keep their numbers and people, and each entry has only the new ones left to play. The digest changes. Repeating it changes nothing, and a contest cannot grow.",
      params: Type.Object({ name: { ...name, example: "tuning" } }),
      body: body(api.BenchmarkGrowthRequest, { instanceCount: 2 }),
      response: answers({ 200: answer("The benchmark.", api.Benchmark, examples.benchmark) }, 404, 409, "writes"),
    },
    async handler(request, reply) {
      const { name } = request.params;
      await benchmarks.grow(name, rawBody(request), signalOf(reply));
      return sendJson(reply, await benchmarks.view(name, signalOf(reply)));
    },
  });

  app.delete("/v1/benchmarks/:name", {
    schema: {
      operationId: "deleteBenchmark",
      tags,
      summary: "Delete a benchmark of your own",
      description: "Removes it with all its entries.",
      params: Type.Object({ name: { ...name, example: "tuning" } }),
      response: answers({ 204: NO_CONTENT }, 404, 409, "writes"),
    },
    async handler({ params }, reply) {
      await benchmarks.delete(params.name);
      return reply.code(204).send();
    },
  });

  app.get("/v1/benchmarks/:name/instances", {
    config: { token: "results" },
    schema: {
      operationId: "listBenchmarkInstances",
      tags,
      summary: "Read a benchmark's people",
      description: "For checking a score. A method under test must not read this.",
      params: benchmarkParams,
      response: answers({ 200: answer("The instances.", api.BenchmarkInstanceList, examples.instances) }, 404),
    },
    handler: async ({ params }, reply) => sendJson(reply, await benchmarks.instances(params.name, signalOf(reply))),
  });

  app.put("/v1/benchmarks/:name/entries/:entry", {
    config: { token: "entry" },
    schema: {
      operationId: "putEntry",
      tags,
      summary: "Make or join an entry",
      description: "Every worker may send this. `answers` cannot change once a run has been opened.",
      params: entryParams,
      body: body(api.EntryRequest, examples.entryRequest),
      response: answers(
        {
          200: answer("It existed already.", api.Entry, examples.entry),
          201: answer("It was made.", api.Entry, examples.entry),
        },
        404,
        409,
        "writes",
      ),
    },
    async handler(request, reply) {
      const { name, entry } = request.params;
      const isNew = await entries.enter(name, entry, rawBody(request), signalOf(reply));
      const view = await entries.view(name, entry, signalOf(reply), request.entrant);
      return sendJson(reply.code(isNew ? 201 : 200), view);
    },
  });

  app.get("/v1/benchmarks/:name/entries/:entry", {
    config: { token: "entry" },
    schema: {
      operationId: "getEntry",
      tags,
      summary: "Read an entry",
      description: "Its progress and score, and the regrets of each run that has ended.",
      params: entryParams,
      response: answers({ 200: answer("The entry.", api.Entry, examples.entry) }, 404),
    },
    handler: async ({ params, entrant }, reply) =>
      sendJson(reply, await entries.view(params.name, params.entry, signalOf(reply), entrant)),
  });

  app.delete("/v1/benchmarks/:name/entries/:entry", {
    config: { token: "practice" },
    schema: {
      operationId: "deleteEntry",
      tags,
      summary: "Delete an entry",
      description: "Removes it with all its runs, so that a changed method can enter again.",
      params: entryParams,
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await entries.delete(params.name, params.entry);
      return reply.code(204).send();
    },
  });

  app.put("/v1/benchmarks/:name/baselines/:method", {
    schema: {
      operationId: "runBenchmarkBaseline",
      tags,
      summary: "Have the server play a built-in method",
      description: "Its entry has the method's name. Repeat the request until it gives 200.",
      params: Type.Object({ name, method: baselineParam }),
      response: baselineAnswers,
    },
    handler: async ({ params }, reply) => sendProgress(reply, await baselines.inBenchmark(params.name, params.method)),
  });
}
