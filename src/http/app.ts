import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import Fastify, { type FastifyBaseLogger, LogController } from "fastify";
import type { TSchema } from "typebox";
import { LIMITS } from "../api/limits.js";
import { parameterCheck } from "../input/validate.js";
import { Services } from "../services.js";
import type { Store } from "../store/store.js";
import type { WorkerOptions } from "../threads/workers.js";
import { type AccessOptions, guardAccess } from "./access.js";
import { acceptAnyBody } from "./bodies.js";
import { handleErrors, sendClientError, sendError } from "./errors.js";
import { collectMetrics } from "./metrics.js";
import { documentApi } from "./openapi.js";
import type { App } from "./operation.js";
import { publishAt, withoutPrefix } from "./public-url.js";
import { archiveRoutes } from "./routes/archive.js";
import { baselineRoutes } from "./routes/baselines.js";
import { benchmarkRoutes } from "./routes/benchmarks.js";
import { contestRoutes } from "./routes/contests.js";
import { evaluationRoutes } from "./routes/evaluations.js";
import { exportRoutes } from "./routes/exports.js";
import { foundFrontRoutes } from "./routes/found-fronts.js";
import { habitRoutes } from "./routes/habits.js";
import { joinPageRoutes } from "./routes/join-pages.js";
import { pageRoutes } from "./routes/pages.js";
import { participantRoutes } from "./routes/participants.js";
import { problemRoutes } from "./routes/problems.js";
import { projectionRoutes } from "./routes/projections.js";
import { queryRoutes } from "./routes/queries.js";
import { runRoutes } from "./routes/runs.js";
import { serviceRoutes } from "./routes/service.js";
import { sessionViewRoutes } from "./routes/session-views.js";
import { sessionRoutes } from "./routes/sessions.js";
import { studyRoutes } from "./routes/studies.js";
import { suiteRoutes } from "./routes/suites.js";
import { trialResultRoutes } from "./routes/trial-results.js";
import { trialRoutes } from "./routes/trials.js";
import { visitPageRoutes } from "./routes/visit-pages.js";
import { hideClosedLinks } from "./token-links.js";

export interface AppOptions extends AccessOptions, WorkerOptions {
  logger?: FastifyBaseLogger;
}

/** The whole service, not yet listening. Closing it closes the store. */
export async function buildApp(store: Store, options: AppOptions = {}): Promise<App> {
  const prefix = options.publicUrl?.prefix;
  const app = Fastify({
    loggerInstance: options.logger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: 300_000,
    // A request that arrives during shutdown is still answered; Fastify's own 503 is not problem+json.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true, maxParamLength: 16_000 },
    rewriteUrl: prefix ? ({ url = "/" }) => withoutPrefix(url, prefix) : undefined,
    frameworkErrors: sendError,
    clientErrorHandler: sendClientError,
  }).withTypeProvider<TypeBoxTypeProvider>();

  app.setValidatorCompiler<TSchema>(({ schema, httpPart }) => {
    if (httpPart === "body") return () => true;
    const check = parameterCheck(schema);
    return (parameters) => {
      const error = check(parameters);
      return error ? { error } : true;
    };
  });
  // Fastify's serialiser would write a missing number as 0.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));

  const services = new Services(store, { ...options, onError: (err) => app.log.error({ err }, "A thread failed.") });
  const registry = collectMetrics(app, services);
  app.addHook("onClose", () => services.close());

  publishAt(app, options.publicUrl);
  guardAccess(app, store, options);
  hideClosedLinks(app, store);
  acceptAnyBody(app);
  handleErrors(app);
  await documentApi(app);
  for (const routes of [
    sessionRoutes,
    sessionViewRoutes,
    queryRoutes,
    studyRoutes,
    exportRoutes,
    baselineRoutes,
    suiteRoutes,
    foundFrontRoutes,
    benchmarkRoutes,
    contestRoutes,
    trialRoutes,
    participantRoutes,
    runRoutes,
    trialResultRoutes,
    habitRoutes,
    archiveRoutes,
    problemRoutes,
    projectionRoutes,
    evaluationRoutes,
    pageRoutes,
    joinPageRoutes,
    visitPageRoutes,
  ])
    routes(app, services);
  serviceRoutes(app, services, registry);
  await app.ready();
  await services.tidyUp();
  return app;
}
