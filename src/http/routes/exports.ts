import Type, { type TProperties } from "typebox";
import { invalid } from "../../api/refusal.js";
import { SUMMARY_OPTIONS, Summary, type SummaryOptions } from "../../api/summary.js";
import { listed, quoted } from "../../api/words.js";
import { allIndicators, type OfResults } from "../../studies/reading.js";
import { type App, answer, answers, type Services, textAnswer } from "../operation.js";
import { sendPage, sendText } from "../replies.js";
import * as examples from "../study-examples.js";
import { studyParams } from "./studies.js";

export const SUMMARIES = [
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

/** Other parameters are let through, since clients add their own to get past caches. */
export function summaryQuery<More extends TProperties>(more: More): Type.TObject<typeof SUMMARY_OPTIONS & More> {
  return Type.Object({ ...SUMMARY_OPTIONS, ...more });
}

/** Refuses a parameter that starts as one of the options does, since a figure would be taken without it. */
export function refuseMisspelt(query: object, options: object): void {
  const known = Object.keys(options);
  const isNear = (sent: string): boolean => known.some((option) => sent.toLowerCase().startsWith(option.slice(0, 5)));
  const misspelt = Object.keys(query).find((sent) => !known.includes(sent) && isNear(sent));
  if (misspelt)
    throw invalid(`/${misspelt}`, `There is no parameter ${quoted(misspelt)}. The options are ${listed(known)}.`);
}

/** Has a study's slow figures computed, and returns what a task needs to read them. */
export async function prepareResults(
  { store, slowFigures }: Services,
  { params: { name }, query }: { params: { name: string }; query: SummaryOptions },
  iterations: "horizon" | "all",
): Promise<OfResults> {
  refuseMisspelt(query, SUMMARY_OPTIONS);
  const { methods, horizon, targetValue } = query;
  const options = allIndicators({ methods, horizon, targetValue }, iterations);
  await slowFigures.ensure(name, options);
  return { file: store.file, name, options };
}

export function exportRoutes(app: App, services: Services): void {
  const { workers } = services;
  const shared = { tags: ["studies"], params: studyParams, querystring: summaryQuery({}) };

  for (const { path, format, type, example, ...words } of SUMMARIES) {
    const success =
      example === undefined
        ? answer("The summary.", Summary, examples.summary)
        : textAnswer("The summary.", type, example);
    app.get(`/v1/studies/:name/${path}`, {
      schema: { ...words, ...shared, response: answers({ 200: success }, 404) },
      async handler(request, reply) {
        const input = await prepareResults(services, request, "horizon");
        return sendText(reply, type, await workers.for("reports").run("summary", { ...input, format }));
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
    async handler(request, reply) {
      const input = await prepareResults(services, request, "all");
      return sendText(reply, "text/csv", await workers.for("reports").run("results", input));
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
    async handler(request, reply) {
      const input = await prepareResults(services, request, "all");
      return sendPage(reply, await workers.for("pages").run("studyPage", { ...input, isReport: true }));
    },
  });
}
