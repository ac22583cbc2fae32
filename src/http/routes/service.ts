import type { Registry } from "prom-client";
import { response, text } from "../../api/parts.js";
import { VERSION } from "../../package-files.js";
import type { Services } from "../../services.js";
import type { App } from "../operation.js";
import { answer, answers, textAnswer } from "../operation.js";

const Health = response("Health", "The server is ready.", {
  status: text("Always `ok`."),
  version: text("The version of adm."),
});

export function serviceRoutes(app: App, { store }: Services, registry: Registry): void {
  const tags = ["service"];

  app.get("/health", {
    schema: {
      operationId: "getHealth",
      tags,
      summary: "Check readiness",
      description: "Answers 200 while the server can read its database. It never needs the key.",
      security: [],
      response: answers({ 200: answer("Ready.", Health, { status: "ok", version: VERSION }) }),
    },
    handler() {
      store.sessions.byId("");
      return { status: "ok", version: VERSION };
    },
  });

  app.get("/metrics", {
    schema: {
      operationId: "getMetrics",
      tags,
      summary: "Read metrics",
      description: "Requests, iterations, search time, commits and waiting tasks, in Prometheus's text format.",
      response: answers({ 200: textAnswer("The metrics.", "text/plain", "adm_iterations_total 25\n") }),
    },
    handler: async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  });
}
