import Type from "typebox";
import { optional, whole } from "../../api/parts.js";
import * as api from "../../api/queries.js";
import type { Services } from "../../services.js";
import { RowsQuery } from "../bodies.js";
import { callOf } from "../call.js";
import * as examples from "../examples.js";
import type { App } from "../operation.js";
import { answer, answers, body } from "../operation.js";
import { sendListing } from "../streams.js";
import { params, tags } from "./sessions.js";
import { pageIn, SLICING } from "./slicing.js";

/** The questions that a method puts to the decision maker. */
export function queryRoutes(app: App, { sessions, history }: Services): void {
  app.put("/v1/sessions/:id/queries/:n", {
    schema: {
      operationId: "submitQuery",
      tags,
      summary: "Ask for a choice, a ranking or an aspiration",
      description:
        "A query belongs to the iteration that is open, and its points never enter the pool. Retries are safe, as " +
        "for iterations. One more than `maxQueries` gives 409 `queries-spent`, and the session goes on.",
      params: Type.Object({
        ...params.properties,
        n: whole("From 1, through the whole session: `completedQueries` + 1.", { minimum: 1, example: 1 }),
      }),
      querystring: Type.Object(
        { kind: optional(api.QueryKind), ...RowsQuery.properties },
        { additionalProperties: false },
      ),
      body: body(api.QueryRequest, examples.queryRequest, examples.table),
      response: answers({ 200: answer("The answer.", api.QueryAnswer, examples.queryAnswer) }, 404, 409, "writes"),
    },
    handler: ({ params: { id, n } }, reply) => sessions.query(sessions.find(id), n, callOf(reply)),
  });

  app.get("/v1/sessions/:id/queries", {
    config: { token: "record" },
    schema: {
      operationId: "listQueries",
      tags,
      summary: "Read a session's queries",
      description: "Each with its answer, in order.",
      params,
      querystring: SLICING,
      response: answers({ 200: answer("The queries.", api.QueryList, { queries: [examples.query], total: 1 }) }, 404),
    },
    handler: ({ params: { id }, query }, reply) => sendListing(reply, history.queries(id, pageIn(query))),
  });
}
