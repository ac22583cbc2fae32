import Type from "typebox";
import { text, whole } from "../../api/parts.js";
import * as api from "../../api/sessions.js";
import { SessionRequest } from "../../api/settings.js";
import type { Services } from "../../services.js";
import { FrontQuery, SolutionsQuery } from "../bodies.js";
import { callOf } from "../call.js";
import * as examples from "../examples.js";
import type { App } from "../operation.js";
import { answer, answers, body, NO_CONTENT } from "../operation.js";
import { sendSession } from "../streams.js";

const id = text("The session's id.", { example: examples.session.id });
export const params = Type.Object({ id });
export const tags = ["sessions"];

/** The routes that move a session on. */
export function sessionRoutes(app: App, { sessions, history }: Services): void {
  app.post("/v1/sessions", {
    schema: {
      operationId: "createSession",
      tags,
      summary: "Open a session",
      description: "Only `ideal` and `nadir` are required. A body that is a table is the Pareto front, and gives both.",
      querystring: FrontQuery,
      body: body(SessionRequest, examples.sessionRequest, examples.table),
      response: answers(
        { 201: answer("The session, with its first preference.", api.Session, examples.openedSession) },
        "writes",
      ),
    },
    async handler(_request, reply) {
      const session = await sessions.open(callOf(reply));
      return reply.code(201).header("location", `/v1/sessions/${session.id}`).send(session);
    },
  });

  app.put("/v1/sessions/:id/iterations/:n", {
    schema: {
      operationId: "submitIteration",
      tags,
      summary: "Send an iteration's solutions",
      description:
        "Retries are safe: the same content again gives the first answer again and changes nothing, even after later " +
        "iterations. Other content, or an iteration out of turn, gives 409 and names the iteration that is expected.",
      params: Type.Object({ id, n: whole("The preference's `iteration`, from 1.", { minimum: 1, example: 1 }) }),
      querystring: SolutionsQuery,
      body: body(api.IterationRequest, examples.iterationRequest, examples.table),
      response: answers(
        { 200: answer("The session after this iteration.", api.Session, examples.session) },
        404,
        409,
        "writes",
      ),
    },
    async handler({ params: { id, n } }, reply) {
      const { session, warnings } = await sessions.iterate(sessions.find(id), n, callOf(reply));
      return sendSession(reply, history, session, warnings);
    },
  });

  app.post("/v1/sessions/:id/finish", {
    schema: {
      operationId: "finishSession",
      tags,
      summary: "Stop a session",
      description: "With a `failure`, the session counts as failed. Finishing again changes nothing.",
      params,
      body: body(api.FinishRequest, {}),
      response: answers({ 200: answer("The session.", api.Session, examples.finishedSession) }, 404, 409, "writes"),
    },
    async handler({ params: { id } }, reply) {
      const failure = await sessions.readFailure(callOf(reply));
      return sendSession(reply, history, await sessions.finish(sessions.find(id), failure));
    },
  });

  app.delete("/v1/sessions/:id", {
    schema: {
      operationId: "deleteSession",
      tags,
      summary: "Delete a session",
      description: "Removes it with all its iterations. A study's run can then be opened afresh.",
      params,
      response: answers({ 204: NO_CONTENT }, 404, 409, "writes"),
    },
    async handler(request, reply) {
      await sessions.delete(request.params.id);
      return reply.code(204).send();
    },
  });
}
