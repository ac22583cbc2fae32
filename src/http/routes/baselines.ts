import type { FastifyReply } from "fastify";
import Type from "typebox";
import { BaselineProgress, BaselineRequest } from "../../api/baselines.js";
import { text } from "../../api/parts.js";
import { METHODS } from "../../baselines/methods/catalogue.js";
import type { Services } from "../../services.js";
import { listed } from "../../text/words.js";
import { rawBody } from "../bodies.js";
import type { App } from "../operation.js";
import { answer, answers, body } from "../operation.js";
import { signalOf } from "../replies.js";
import { studyParams } from "./studies.js";

export const baselineParam = text(`A built-in method: ${listed([...METHODS.keys()], "or")}.`, { example: "rpm" });

const example = { method: "rpm", done: true, finished: 30, failed: 0, active: 0, missing: 0 };

export const baselineAnswers = answers(
  {
    200: answer("Every run has ended.", BaselineProgress, example),
    202: answer("It is under way.", BaselineProgress, { ...example, done: false, finished: 6, active: 4, missing: 20 }),
  },
  404,
  409,
  "writes",
);

export function sendProgress(reply: FastifyReply, progress: BaselineProgress): FastifyReply {
  return reply.code(progress.done ? 200 : 202).send(progress);
}

export function baselineRoutes(app: App, { baselines, studies }: Services): void {
  app.put("/v1/studies/:name/baselines/:method", {
    schema: {
      operationId: "runBaseline",
      tags: ["studies"],
      summary: "Have the server run a built-in method",
      description:
        "It plays the method's open and missing runs, on the study's `problem` or `paretoFront`. " +
        "Repeat the request until it gives 200: a repeat waits up to a second for the end, and resumes after a restart.",
      params: Type.Object({ ...studyParams.properties, method: baselineParam }),
      body: body(BaselineRequest, {}),
      response: baselineAnswers,
    },
    async handler(request, reply) {
      const study = studies.find(request.params.name);
      return sendProgress(
        reply,
        await baselines.inStudy(study, request.params.method, rawBody(request), signalOf(reply)),
      );
    },
  });
}
