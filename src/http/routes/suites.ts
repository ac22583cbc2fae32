import Type from "typebox";
import { LIMITS } from "../../api/limits.js";
import { nameRules, text } from "../../api/parts.js";
import { Suite, SuiteList, SuiteRequest } from "../../api/suites.js";
import type { Services } from "../../services.js";
import { grouped } from "../../text/words.js";
import { rawBody } from "../bodies.js";
import type { App } from "../operation.js";
import { answer, answers, body, NO_CONTENT, PAGING, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import * as examples from "../suite-examples.js";
import { baselineAnswers, baselineParam, sendProgress } from "./baselines.js";

export const suiteParams = Type.Object({
  name: text("The suite's name.", { ...nameRules, example: examples.suite.name }),
});
const named = { tags: ["suites"], params: suiteParams };

export function suiteRoutes(app: App, { suites, baselines }: Services): void {
  app.put("/v1/suites/:name", {
    schema: {
      operationId: "putSuite",
      ...named,
      summary: "Create or join a suite",
      description:
        "Makes a study for each problem and decision maker, or groups studies that exist. Every worker may send this, and another definition gives 409. " +
        `The limits are ${LIMITS.studiesPerSuite} studies, and ${grouped(LIMITS.instancesPerSuite)} instances in all.`,
      body: body(SuiteRequest, examples.suiteRequest),
      response: answers(
        {
          200: answer("It existed already.", Suite, examples.suite),
          201: answer("It was created.", Suite, examples.suite),
        },
        404,
        409,
        "writes",
      ),
    },
    async handler(request, reply) {
      const { name } = request.params;
      const signal = signalOf(reply);
      const { isNew, warnings } = await suites.createOrJoin(
        name,
        await suites.read(name, rawBody(request), signal),
        signal,
      );
      return sendJson(reply.code(isNew ? 201 : 200), await suites.view(name, signal, warnings));
    },
  });

  app.patch("/v1/suites/:name", {
    schema: {
      operationId: "growSuite",
      ...named,
      summary: "Add problems or instances to a suite",
      description:
        "Send the whole larger definition. The runs that the suite has stay, and both definitions then join it. Repeating it changes nothing.",
      body: body(SuiteRequest, examples.suiteRequest),
      response: answers({ 200: answer("The suite.", Suite, examples.suite) }, 404, 409, "writes"),
    },
    async handler(request, reply) {
      const { name } = request.params;
      const signal = signalOf(reply);
      const warnings = await suites.grow(name, await suites.read(name, rawBody(request), signal), signal);
      return sendJson(reply, await suites.view(name, signal, warnings));
    },
  });

  app.get("/v1/suites", {
    schema: {
      operationId: "listSuites",
      tags: named.tags,
      summary: "List suites",
      description: "Newest first, each with its progress.",
      querystring: query(PAGING),
      response: answers({ 200: answer("A page.", SuiteList, { suites: [examples.suiteHeading], total: 1 }) }),
    },
    handler: async ({ query: { limit = 50, offset = 0 } }, reply) =>
      sendJson(reply, await suites.list({ limit, offset }, signalOf(reply))),
  });

  app.get("/v1/suites/:name", {
    schema: {
      operationId: "getSuite",
      ...named,
      summary: "Read a suite",
      description: "Its studies, each with its problem, decision maker and progress.",
      response: answers({ 200: answer("The suite.", Suite, examples.suite) }, 404),
    },
    handler: async ({ params }, reply) => sendJson(reply, await suites.view(params.name, signalOf(reply))),
  });

  app.delete("/v1/suites/:name", {
    schema: {
      operationId: "deleteSuite",
      ...named,
      summary: "Delete a suite",
      description:
        "Removes the studies that it made, with their runs. Those that it grouped, or that another suite has, stay. A suite that is still being made is stopped.",
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await suites.delete(params.name);
      return reply.code(204).send();
    },
  });

  app.put("/v1/suites/:name/baselines/:method", {
    schema: {
      operationId: "runSuiteBaseline",
      ...named,
      summary: "Have the server run a built-in method",
      description:
        "As for a study, in all the suite's studies. If one of them cannot take the method, none is started. Repeat the request until it gives 200.",
      params: Type.Object({ ...suiteParams.properties, method: baselineParam }),
      response: baselineAnswers,
    },
    handler: async ({ params }, reply) =>
      sendProgress(reply, await baselines.inStudies(suites.studiesOf(params.name), params.method)),
  });
}
