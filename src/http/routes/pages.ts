import Type from "typebox";
import { homePage, instancesOnHomePage } from "../../pages/home.js";
import { laneOf } from "../../sessions/reader.js";
import { findSession } from "../../sessions/views.js";
import { FEW_INSTANCES } from "../../suites/service.js";
import type { App, Services } from "../operation.js";
import { addressOf } from "../public-url.js";
import { sendPage } from "../replies.js";
import { prepareResults, summaryQuery } from "./exports.js";
import { prepareSuite, suiteQuery } from "./suite-exports.js";

const counting = Type.Optional(Type.Integer({ minimum: 1, maximum: 1_000_000 }));

/** The read-only pages. They are for people, and not part of the API. */
export function pageRoutes(app: App, services: Services): void {
  const { store, workers, sessions } = services;
  const { file } = store;

  app.get("/", {
    schema: { hide: true, querystring: Type.Object({ suites: counting, studies: counting, sessions: counting }) },
    async handler(request, reply) {
      const address = app.publicUrl ? addressOf(app.publicUrl) : `${request.protocol}://${request.host}`;
      const query = { ...request.query };
      if (instancesOnHomePage(store, query) <= FEW_INSTANCES) return sendPage(reply, homePage(store, query, address));
      return sendPage(reply, await workers.for("pages").run("homePage", { file, query, address }, "reads"));
    },
  });

  app.get("/sessions/:id", {
    schema: {
      hide: true,
      params: Type.Object({ id: Type.String() }),
      querystring: Type.Object({ iteration: counting, x: counting, y: counting }),
    },
    async handler({ params: { id }, query }, reply) {
      const session = findSession(store, id);
      await sessions.reader.shares(session);
      return sendPage(
        reply,
        await workers.for("pages").run("sessionPage", { file, id, query: { ...query } }, laneOf(session)),
      );
    },
  });

  app.get("/studies/:name", {
    schema: { hide: true, params: Type.Object({ name: Type.String() }), querystring: summaryQuery({ runs: counting }) },
    async handler(request, reply) {
      const input = {
        ...(await prepareResults(services, request, "all")),
        isReport: false,
        runsPage: request.query.runs,
      };
      return sendPage(reply, await workers.for("pages").run("studyPage", input));
    },
  });

  app.get("/suites/:name", {
    schema: { hide: true, params: Type.Object({ name: Type.String() }), querystring: suiteQuery },
    async handler(request, reply) {
      const input = { ...(await prepareSuite(services, request)), isReport: false };
      return sendPage(reply, await workers.for("pages").run("suitePage", input));
    },
  });
}
