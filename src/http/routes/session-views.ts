import { optional, text, whole } from "../../api/parts.js";
import * as api from "../../api/sessions.js";
import type { Services } from "../../services.js";
import { RowsQuery } from "../bodies.js";
import { callOf } from "../call.js";
import * as examples from "../examples.js";
import type { App } from "../operation.js";
import { answer, answers, body, PAGING, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { sendListing, sendSession } from "../streams.js";
import { params, tags } from "./sessions.js";
import { pageIn, SLICING } from "./slicing.js";

/** The routes that only look at sessions. */
export function sessionViewRoutes(app: App, { sessions, history, studies }: Services): void {
  app.get("/v1/sessions", {
    schema: {
      operationId: "listSessions",
      tags,
      summary: "List sessions",
      description: "Newest first, with the runs of studies among them.",
      querystring: query({
        ...PAGING,
        status: optional(api.Status),
        study: optional(text("Only the runs of this study.")),
      }),
      response: answers({ 200: answer("A page.", api.SessionList, { sessions: [examples.session], total: 1 }) }, 404),
    },
    async handler({ query: { limit = 50, offset = 0, status, study } }, reply) {
      const filter = { status, study: study === undefined ? undefined : studies.find(study).key };
      return sendListing(reply, await history.list(filter, { limit, offset }, signalOf(reply)));
    },
  });

  app.get("/v1/sessions/:id", {
    config: { token: "record" },
    schema: {
      operationId: "getSession",
      tags,
      summary: "Read a session",
      description: "Reading changes nothing: an active session gives the same preference until its iteration is sent.",
      params,
      response: answers({ 200: answer("The session.", api.Session, examples.session) }, 404),
    },
    handler: (request, reply) => sendSession(reply, history, history.session(request.params.id)),
  });

  app.get("/v1/sessions/:id/iterations", {
    config: { token: "record" },
    schema: {
      operationId: "listIterations",
      tags,
      summary: "Read a session's history",
      description:
        "Volumes are computed on the first request and kept, so with many objectives that one can take a while.",
      params,
      querystring: SLICING,
      response: answers(
        { 200: answer("The completed iterations.", api.IterationList, { iterations: [examples.iteration] }) },
        404,
      ),
    },
    handler: async (request, reply) =>
      sendListing(reply, await history.iterations(request.params.id, pageIn(request.query), signalOf(reply))),
  });

  app.get("/v1/sessions/:id/pool", {
    schema: {
      operationId: "getPool",
      tags,
      summary: "Read the pool",
      description: "The solutions that are neither repeats nor dominated, by their true value.",
      params,
      querystring: SLICING,
      response: answers({ 200: answer("The pool.", api.Pool, { solutions: [examples.solution] }) }, 404),
    },
    handler: async (request, reply) =>
      sendListing(reply, await history.pool(request.params.id, pageIn(request.query), signalOf(reply))),
  });

  app.get("/v1/sessions/:id/region", {
    schema: {
      operationId: "getRegion",
      tags,
      summary: "Read the potential region",
      description: "Its most promising boxes. For `potential-region`, the first is the one that is being asked about.",
      params,
      querystring: query({
        limit: optional(whole("The most boxes to return. Default 20.", { minimum: 1, maximum: 10_000 })),
      }),
      response: answers({ 200: answer("The boxes.", api.Region, examples.region) }, 404),
    },
    handler: async ({ params: { id }, query: { limit = 20 } }, reply) =>
      sendJson(reply, await history.region(id, limit, signalOf(reply))),
  });

  app.post("/v1/sessions/:id/rankings", {
    schema: {
      operationId: "rankSolutions",
      tags,
      summary: "Rank solutions",
      description:
        "The choice function, with its values, for looking into a decision maker. A method under test should ask " +
        "queries: this route is free of errors and of effort, so a study names those that use it, and `maxQueries` closes it.",
      params,
      querystring: RowsQuery,
      body: body(api.RankingRequest, examples.rankingRequest, examples.table),
      response: answers({ 200: answer("The ranking.", api.Ranking, examples.ranking) }, 404, 409, "writes"),
    },
    handler: async (request, reply) =>
      sendJson(reply, await sessions.rank(sessions.find(request.params.id), callOf(reply))),
  });
}
