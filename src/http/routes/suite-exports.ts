import Type from "typebox";
import { nameRules, text } from "../../api/parts.js";
import { SUITE_OPTIONS, type SuiteOptions, SuiteSummary } from "../../api/suite-summary.js";
import { METHODS } from "../../baselines/methods/catalogue.js";
import { type OfSuite, resultOptions } from "../../suites/results.js";
import { findSuite, studiesOf } from "../../suites/views.js";
import { type App, answer, answers, type Services, textAnswer } from "../operation.js";
import { sendPage, sendText } from "../replies.js";
import * as examples from "../suite-examples.js";
import { refuseMisspelt, SUMMARIES } from "./exports.js";

export const suiteParams = Type.Object({
  name: text("The suite's name.", { ...nameRules, example: examples.suite.name }),
});
/** Other parameters are let through, as for a study. */
export const suiteQuery = Type.Object(SUITE_OPTIONS);

/** Has the slow figures of a suite's studies computed, and returns what a task needs. */
export async function prepareSuite(
  { store, slowFigures }: Services,
  { params: { name }, query }: { params: { name: string }; query: SuiteOptions },
  iterations: "horizon" | "all" = "horizon",
): Promise<OfSuite> {
  refuseMisspelt(query, SUITE_OPTIONS);
  const { indicator, reference, methods, horizon, targetValue } = query;
  const options = { indicator, reference, methods, horizon, targetValue };
  const needs = resultOptions(options, iterations);
  const isSlow = needs.closeness || needs.volumes !== "none";
  for (const study of isSlow ? studiesOf(findSuite(store, name)) : [])
    if (store.studies.byName(study.name)) await slowFigures.ensure(study.name, needs);
  return { file: store.file, name, options, baselines: [...METHODS.keys()] };
}

export function suiteExportRoutes(app: App, services: Services): void {
  const { workers } = services;
  const shared = { tags: ["suites"], params: suiteParams, querystring: suiteQuery };

  for (const { path, format, type, example, operationId, ...words } of SUMMARIES) {
    const success =
      example === undefined
        ? answer("The summary.", SuiteSummary, examples.suiteSummary)
        : textAnswer("The summary.", type, example.replace("Study first", "Suite trial"));
    app.get(`/v1/suites/:name/${path}`, {
      schema: {
        operationId: operationId.replace("get", "getSuite"),
        ...words,
        ...(format === "json" && {
          description: "The table, the ranks and the gain from listening. It works at any time.",
        }),
        ...shared,
        response: answers({ 200: success }, 404),
      },
      async handler(request, reply) {
        const input = await prepareSuite(services, request);
        return sendText(reply, type, await workers.for("reports").run("suiteSummary", { ...input, format }));
      },
    });
  }

  app.get("/v1/suites/:name/results.csv", {
    schema: {
      operationId: "getSuiteResults",
      summary: "Export every iteration",
      description:
        "The rows of all its studies. Volumes, PHI and the R-metric are slow, so their columns are filled only where `indicator` is one of them.",
      ...shared,
      response: answers(
        { 200: textAnswer("The table.", "text/csv", "study,problem,objectiveCount,decisionMaker,method,instance\n") },
        404,
      ),
    },
    async handler(request, reply) {
      const input = await prepareSuite(services, request, "all");
      return sendText(reply, "text/csv", await workers.for("reports").run("suiteResults", input));
    },
  });

  app.get("/v1/suites/:name/report.html", {
    schema: {
      operationId: "getSuiteReport",
      summary: "Export the report",
      description: "The suite's page as one self-contained file, with its charts and the settings needed to repeat it.",
      ...shared,
      response: answers({ 200: textAnswer("The report.", "text/html", "<!doctype html>\n") }, 404),
    },
    async handler(request, reply) {
      const input = await prepareSuite(services, request);
      return sendPage(reply, await workers.for("pages").run("suitePage", { ...input, isReport: true }));
    },
  });
}
