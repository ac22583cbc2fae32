import { finished, Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import Type from "typebox";
import { ARCHIVE_LIMITS, ARCHIVE_TYPE, checkBodySize, pathOf, Restored } from "../../api/archive.js";
import { nameRules, optional, text } from "../../api/parts.js";
import type { Archives } from "../../archive/service.js";
import type { Services } from "../../services.js";
import type { App } from "../operation.js";
import { answer, answers, textAnswer } from "../operation.js";
import { signalOf } from "../replies.js";
import { benchmarkParams, entryParams } from "./benchmarks.js";
import { STUDY, SUITE } from "./subjects.js";

const BYTES = { allOf: [Type.String({ format: "binary" })], "x-example": "(the bytes of first.jsonl.gz)" };
const FILE = { content: { [ARCHIVE_TYPE]: { schema: BYTES } } };
const HEAD = "method,instance,iteration,index,runStatus,f1,f2,variable1\n";
const GIB = 2 ** 30;

/** An export takes no body, but needs room on the disk. */
function exportAnswers(success: object, ...also: 409[]): Record<number, object> {
  const { 413: _, ...responses } = answers({ 200: success }, 404, ...also, "writes");
  return responses;
}

export function archiveRoutes(app: App, { archives }: Services): void {
  const send = async (
    reply: FastifyReply,
    task: "archive" | "solutions",
    subject: Parameters<Archives["export"]>[1],
    type: string,
  ): Promise<FastifyReply> => {
    await archives.export(task, subject, signalOf(reply), (content, bytes) => {
      finished(reply.raw, () => content.destroy());
      reply.type(type).header("content-length", bytes).send(content);
    });
    return reply;
  };

  for (const { kind, plural, noun, params } of [STUDY, SUITE]) {
    app.get(`/v1/${plural}/:name/solutions.csv`, {
      schema: {
        operationId: `get${noun}Solutions`,
        tags: [plural],
        summary: "Export every solution",
        description: `A row for each solution that was sent in the ${kind}, with its objectives, variables and attributes.`,
        params,
        response: exportAnswers(textAnswer("The table.", "text/csv", `${kind === "suite" ? "study," : ""}${HEAD}`)),
      },
      handler: ({ params: { name } }, reply) => send(reply, "solutions", { kind, name }, "text/csv; charset=utf-8"),
    });

    app.get(`/v1/${plural}/:name/archive.jsonl.gz`, {
      schema: {
        operationId: `get${noun}Archive`,
        tags: ["archives"],
        summary: `Export a whole ${kind}`,
        description: "One consistent state of it, as gzipped JSON Lines. `adm verify` checks such a file.",
        params,
        response: exportAnswers({ description: "The archive.", ...FILE }, 409),
      },
      handler: ({ params: { name } }, reply) => send(reply, "archive", { kind, name }, ARCHIVE_TYPE),
    });
  }

  app.get("/v1/benchmarks/:name/solutions.csv", {
    schema: {
      operationId: "getBenchmarkSolutions",
      tags: ["benchmarks"],
      summary: "Export every solution",
      description: "A row for each solution of a run that has ended. `method` is the entry, and `instance` the run.",
      params: benchmarkParams,
      response: exportAnswers(textAnswer("The table.", "text/csv", HEAD)),
    },
    handler: ({ params: { name } }, reply) =>
      send(reply, "solutions", { kind: "benchmark", name }, "text/csv; charset=utf-8"),
  });

  app.get("/v1/benchmarks/:name/entries/:entry/archive.jsonl.gz", {
    config: { token: "results" },
    schema: {
      operationId: "getEntryArchive",
      tags: ["archives"],
      summary: "Export an entry of a benchmark",
      description: "Its runs that have ended, as gzipped JSON Lines. `adm verify` checks such a file and scores it.",
      params: entryParams,
      response: exportAnswers({ description: "The archive.", ...FILE }, 409),
    },
    handler: ({ params }, reply) =>
      send(reply, "archive", { kind: "entry", benchmark: params.name, name: params.entry }, ARCHIVE_TYPE),
  });

  // In a scope of its own, where a body is not gathered in memory.
  app.register(async (scope: App) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", (_request, body, done) => done(null, body));
    const example = { kind: "study", name: "first", studies: 1, runs: 200, iterations: 2000, queries: 0, warnings: [] };
    const responses = answers({ 201: answer("It was restored.", Restored, example) }, 409, "writes");
    const limits = `The archive is larger than ${ARCHIVE_LIMITS.body / GIB} GiB, or unpacks to more than ${ARCHIVE_LIMITS.unpacked / GIB} GiB.`;
    responses[413] = { ...responses[413], description: limits };
    scope.post("/v1/archives", {
      schema: {
        operationId: "importArchive",
        tags: ["archives"],
        summary: "Restore a study, a suite or an entry",
        description:
          "It is restored whole or not at all, and its open runs carry on. A name that exists gives 409. An entry is checked against its benchmark's rules and scored again, and cannot join a contest that this server has closed.",
        querystring: Type.Object({ as: optional(text("Its name here. Default: the name that it had.", nameRules)) }),
        body: FILE,
        response: responses,
      },
      async handler({ body, headers, query }, reply) {
        const content = body instanceof Readable ? body : Readable.from([]);
        try {
          checkBodySize(Number(headers["content-length"] ?? 0));
          const restored = await archives.import(content, signalOf(reply), query.as);
          return reply.code(201).header("location", pathOf(restored)).send(restored);
        } finally {
          // A client reads a refusal only once it has sent everything.
          content.resume();
        }
      },
    });
  });
}
