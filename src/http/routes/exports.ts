import { Summary } from "../../api/studies.js";
import { findStudy } from "../../studies/service.js";
import * as examples from "../examples.js";
import { type App, answer, answers, type Services, textAnswer } from "../operation.js";
import { sendPage, sendText } from "../replies.js";
import { studyParams } from "./studies.js";

const SUMMARIES = [
  {
    path: "summary",
    format: "json",
    type: "application/json",
    operationId: "getSummary",
    summary: "Compare the methods",
    description: "It works at any time. `leftOut` and `notes` say what is not in the figures.",
    example: undefined,
  },
  {
    path: "summary.md",
    format: "markdown",
    type: "text/markdown",
    operationId: "getSummaryMarkdown",
    summary: "Export the summary as Markdown",
    description: "The verdict, the tables and the notes, with rounded figures.",
    example: "# Study first\n",
  },
  {
    path: "summary.tex",
    format: "latex",
    type: "text/x-tex",
    operationId: "getSummaryLatex",
    summary: "Export the summary as LaTeX",
    description: "Tables for a paper that uses booktabs, with captions that name the test.",
    example: "\\begin{table}\n",
  },
] as const;

export function exportRoutes(app: App, { store, workers, volumes }: Services): void {
  const { file } = store;
  const shared = { tags: ["studies"], params: studyParams };

  for (const { path, format, type, example, ...words } of SUMMARIES) {
    const success =
      example === undefined
        ? answer("The summary.", Summary, examples.summary)
        : textAnswer("The summary.", type, example);
    app.get(`/v1/studies/:name/${path}`, {
      schema: { ...words, ...shared, response: answers({ 200: success }, 404) },
      async handler({ params: { name } }, reply) {
        const study = findStudy(store, name);
        await volumes.ensure({ study: study.key, horizon: study.shared.horizon });
        return sendText(reply, type, await workers.for("reports").run("summary", { file, name, format }));
      },
    });
  }

  app.get("/v1/studies/:name/results.csv", {
    schema: {
      operationId: "getResults",
      summary: "Export every iteration",
      description:
        "A row for each method, instance and iteration, with every digit. `runStatus` marks the runs that the summary leaves out.",
      ...shared,
      response: answers(
        {
          200: textAnswer("The table.", "text/csv", "method,instance,iteration,value,relativeValue,volume,poolSize\n"),
        },
        404,
      ),
    },
    async handler({ params: { name } }, reply) {
      await volumes.ensure({ study: findStudy(store, name).key });
      return sendText(reply, "text/csv", await workers.for("reports").run("results", { file, name }));
    },
  });

  app.get("/v1/studies/:name/report.html", {
    schema: {
      operationId: "getReport",
      summary: "Export the report",
      description:
        "The study's page as one self-contained file, with the settings, seed and version needed to repeat it.",
      ...shared,
      response: answers({ 200: textAnswer("The report.", "text/html", "<!doctype html>\n") }, 404),
    },
    async handler({ params: { name } }, reply) {
      await volumes.ensure({ study: findStudy(store, name).key });
      return sendPage(reply, await workers.for("pages").run("studyPage", { file, name, isReport: true }));
    },
  });
}
