import Type from "typebox";
import { instancesOnHomePage } from "../../pages/home.js";
import type { Services } from "../../services.js";
import { WHOLE } from "../../store/statements.js";
import { timeToCount } from "../../suites/service.js";
import type { App } from "../operation.js";
import { addressOf } from "../public-url.js";
import { sendPage, wantedBy } from "../replies.js";

export const pageNumber = Type.Optional(Type.Integer({ minimum: 1, maximum: 1_000_000 }));

/** The home page and a session's. They are for people, and not part of the API. */
export function pageRoutes(app: App, { store, workers, history }: Services): void {
  const pages = workers.for("pages");

  app.get("/", {
    schema: { hide: true, querystring: Type.Object({ suites: pageNumber, studies: pageNumber, sessions: pageNumber }) },
    async handler(request, reply) {
      const address = app.publicUrl ? addressOf(app.publicUrl) : `${request.protocol}://${request.host}`;
      const query = { ...request.query };
      const milliseconds = timeToCount(instancesOnHomePage(store, query));
      return sendPage(reply, await pages.run("homePage", { query, address }, wantedBy(reply), milliseconds));
    },
  });

  app.get("/sessions/:id", {
    schema: {
      hide: true,
      params: Type.Object({ id: Type.String() }),
      querystring: Type.Object({ iteration: pageNumber, x: pageNumber, y: pageNumber }),
    },
    async handler({ params: { id }, query }, reply) {
      await history.volumes(history.session(id), WHOLE, wantedBy(reply));
      return sendPage(reply, await pages.run("sessionPage", { id, query: { ...query } }, wantedBy(reply)));
    },
  });
}
