import Type from "typebox";
import { nameRules, text, whole } from "../../api/parts.js";
import { Session } from "../../api/sessions.js";
import { GrowthRequest, Study, StudyFront, StudyList, StudyRequest } from "../../api/studies.js";
import type { Services } from "../../services.js";
import { FrontQuery, rawBody } from "../bodies.js";
import { openedSession, table } from "../examples.js";
import type { App } from "../operation.js";
import { answer, answers, body, NO_CONTENT, PAGING, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { sendSession } from "../streams.js";
import * as examples from "../study-examples.js";

const name = text("The study's name.", { ...nameRules, example: examples.study.name });
const method = text("Your name for the method.", { ...nameRules, example: "mine" });
export const studyParams = Type.Object({ name });
const runParams = Type.Object({ name, method, instance: whole("From 1.", { minimum: 1, example: 1 }) });
const tags = ["studies"];

export function studyRoutes(app: App, { studies, history, baselines }: Services): void {
  app.put("/v1/studies/:name", {
    schema: {
      operationId: "putStudy",
      tags,
      summary: "Create or join a study",
      description:
        "Every worker may send this. The same definition joins the study; another gives 409 and names the difference.",
      params: studyParams,
      querystring: FrontQuery,
      body: body(StudyRequest, examples.studyRequest, table),
      response: answers(
        {
          200: answer("It existed already.", Study, examples.study),
          201: answer("It was created.", Study, examples.study),
        },
        409,
        "writes",
      ),
    },
    async handler(request, reply) {
      const { name } = request.params;
      const signal = signalOf(reply);
      const { isNew, warnings } = await studies.createOrJoin(
        name,
        await studies.read(rawBody(request), signal),
        signal,
      );
      return sendJson(reply.code(isNew ? 201 : 200), await studies.view(name, signal, warnings));
    },
  });

  app.put("/v1/studies/:name/methods/:method/runs/:instance", {
    schema: {
      operationId: "openRun",
      tags,
      summary: "Open or resume a run",
      description:
        "A run is an ordinary session. Asking again gives it as it stands, so a worker that crashed simply starts again.",
      params: runParams,
      response: answers({ 200: answer("The session.", Session, openedSession) }, 404, "writes"),
    },
    handler: async ({ params }, reply) =>
      sendSession(reply, history, await studies.openRun(params.name, params.method, params.instance)),
  });

  app.get("/v1/studies", {
    schema: {
      operationId: "listStudies",
      tags,
      summary: "List studies",
      description: "Newest first, each with its progress.",
      querystring: query(PAGING),
      response: answers({ 200: answer("A page.", StudyList, { studies: [examples.studyHeading], total: 1 }) }),
    },
    handler: async ({ query: { limit = 50, offset = 0 } }, reply) =>
      sendJson(reply, await studies.list({ limit, offset }, signalOf(reply))),
  });

  app.get("/v1/studies/:name", {
    schema: {
      operationId: "getStudy",
      tags,
      summary: "Read a study",
      description: "Its definition, its instances with their weights and optima, and its progress.",
      params: studyParams,
      response: answers({ 200: answer("The study.", Study, examples.study) }, 404),
    },
    handler: async ({ params }, reply) => sendJson(reply, await studies.view(params.name, signalOf(reply))),
  });

  app.patch("/v1/studies/:name", {
    schema: {
      operationId: "growStudy",
      tags,
      summary: "Add instances to a study",
      description:
        "The first instances and their runs stay, and a worker with the earlier definition still joins. Repeating it changes nothing.",
      params: studyParams,
      body: body(GrowthRequest, { instanceCount: 1 }),
      response: answers({ 200: answer("The study.", Study, examples.study) }, 404, 409, "writes"),
    },
    async handler(request, reply) {
      const signal = signalOf(reply);
      await studies.grow(request.params.name, await studies.readGrowth(rawBody(request), signal), signal);
      return sendJson(reply, await studies.view(request.params.name, signal));
    },
  });

  app.get("/v1/studies/:name/front", {
    schema: {
      operationId: "getStudyFront",
      tags,
      summary: "Read a study's front",
      description: "For a study that was made from a `paretoFront`.",
      params: studyParams,
      response: answers(
        {
          200: answer("The front.", StudyFront, {
            paretoFront: [
              [0, 1],
              [1, 0],
            ],
          }),
        },
        404,
      ),
    },
    handler: async ({ params: { name } }, reply) => sendJson(reply, await studies.front(name, signalOf(reply))),
  });

  app.delete("/v1/studies/:name", {
    schema: {
      operationId: "deleteStudy",
      tags,
      summary: "Delete a study",
      description: "Removes it with all its runs. A study that is still being made is stopped.",
      params: studyParams,
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await studies.delete(params.name);
      return reply.code(204).send();
    },
  });

  app.delete("/v1/studies/:name/methods/:method", {
    schema: {
      operationId: "deleteMethod",
      tags,
      summary: "Delete a method's runs",
      description: "The study and the other methods stay, so this method can try again.",
      params: Type.Object({ name, method }),
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await studies.deleteMethod(params.name, params.method, baselines.stop(studies.find(params.name), params.method));
      return reply.code(204).send();
    },
  });

  app.delete("/v1/studies/:name/methods/:method/runs/:instance", {
    schema: {
      operationId: "deleteRun",
      tags,
      summary: "Delete one run",
      description: "It can then be tried again. The summary counts such restarts.",
      params: runParams,
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await studies.deleteRun(params.name, params.method, params.instance);
      return reply.code(204).send();
    },
  });
}
