import { randomUUID } from "node:crypto";
import type { preHandlerHookHandler } from "fastify";
import Type from "typebox";
import { SUITE_OPTIONS } from "../../api/suite-summary.js";
import { asRawBody } from "../../input/raw-body.js";
import { suiteAddress } from "../../pages/parts.js";
import { FIRST_COMPARISON } from "../../pages/start.js";
import type { Services } from "../../services.js";
import { NAME_SEPARATOR } from "../../studies/summary-options.js";
import type { App } from "../operation.js";
import { serverAddress } from "../public-url.js";
import { readQuery } from "../query.js";
import { sendPage, signalOf } from "../replies.js";

const pageNumber = Type.Optional(Type.Integer({ minimum: 1, maximum: 1_000_000 }));
const word = Type.Optional(Type.String());

/** What a page takes in its query beside the options of its summary; see `RunListing`. */
export const PAGE_OPTIONS = {
  study: { reference: SUITE_OPTIONS.reference, sort: word, by: word, runs: pageNumber },
  suite: {},
  benchmark: { part: word, within: pageNumber, runs: pageNumber },
};

/** A run's page takes the parameters of the pages above it, to hand them back. */
const RUN_OPTIONS = {
  ...SUITE_OPTIONS,
  ...PAGE_OPTIONS.study,
  ...PAGE_OPTIONS.benchmark,
  entries: word,
  iteration: pageNumber,
  x: pageNumber,
  y: pageNumber,
};

/** An open page asks again and again. While nothing has been written, it is told so, and nothing is computed. */
export function unlessUnchanged({ store }: Services): preHandlerHookHandler {
  const start = randomUUID();
  return (request, reply, done) => {
    const tag = `W/"${start}-${store.revision()}"`;
    reply.header("etag", tag);
    if (request.headers["if-none-match"] === tag) reply.code(304).send();
    else done();
  };
}

/** The home page and a session's. They are for people, and not part of the API. */
export function pageRoutes(app: App, services: Services): void {
  const { pages, suites, baselines } = services;
  const lists = {
    trials: pageNumber,
    entries: pageNumber,
    benchmarks: pageNumber,
    suites: pageNumber,
    studies: pageNumber,
    sessions: pageNumber,
  };

  app.get("/", {
    config: { token: "itself" },
    schema: { hide: true, querystring: Type.Object(lists) },
    preHandler: unlessUnchanged(services),
    async handler(request, reply) {
      if (request.entrant) return sendPage(reply, await pages.entrant(request.entrant, signalOf(reply)));
      const visitor = { address: serverAddress(request), hasKey: request.headers.authorization !== undefined };
      return sendPage(reply, await pages.home({ ...request.query }, visitor, signalOf(reply)));
    },
  });

  app.post(suiteAddress(FIRST_COMPARISON.name), {
    schema: { hide: true },
    async handler(_request, reply) {
      const { name, request, methods } = FIRST_COMPARISON;
      const signal = signalOf(reply);
      await suites.createOrJoin(name, await suites.read(name, asRawBody(request), signal), signal);
      await Promise.all(methods.map((method) => baselines.inStudies(suites.studiesOf(name), method)));
      return reply.redirect(suiteAddress(name), 303);
    },
  });

  app.get("/sessions/:id", {
    config: { token: "record" },
    schema: { hide: true, params: Type.Object({ id: Type.String() }), querystring: Type.Object(RUN_OPTIONS) },
    preValidation: readQuery(RUN_OPTIONS),
    preHandler: unlessUnchanged(services),
    async handler({ params: { id }, query: sent }, reply) {
      const query = {
        ...sent,
        methods: sent.methods?.split(NAME_SEPARATOR),
        entries: sent.entries?.split(NAME_SEPARATOR),
      };
      return sendPage(reply, await pages.session(id, query, signalOf(reply)));
    },
  });
}
