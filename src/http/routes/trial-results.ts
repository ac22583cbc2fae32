import { randomUUID } from "node:crypto";
import Type from "typebox";
import { Charts } from "../../api/summary.js";
import { TRIAL_OPTIONS, TrialSummary, TrialTwins } from "../../api/trial-summary.js";
import { VERSION } from "../../package-files.js";
import { trialAddress } from "../../pages/parts.js";
import type { Services } from "../../services.js";
import { sha256 } from "../../sha256.js";
import type { TrialFile } from "../../trial-results/tasks.js";
import { type App, answer, answers, textAnswer } from "../operation.js";
import { readQuery } from "../query.js";
import { sendPage, sendText, signalOf } from "../replies.js";
import { heading } from "../trial-examples.js";
import { CHARTS } from "./exports.js";
import { trialFor, trialParams } from "./trials.js";

const SUMMARY: TrialSummary = {
  ...heading,
  verdict: ["The trial is still open."],
  version: VERSION,
  isOver: false,
  primary: "satisfaction",
  orders: [{ methods: ["rpm"], joined: 1, finished: 1 }],
  methods: [
    {
      ...{ name: "rpm", answers: "aspirations", baseline: true },
      ...{ finished: 1, failed: 0, unfinished: 0, notReached: 0, restarted: 0 },
      outcomes: [{ outcome: "satisfaction", count: 1, mean: 6, median: 6, adjustedMean: 6 }],
      options: [],
    },
  ],
  ...{ comparisons: [], habits: [], modelScores: [], twins: [], cautions: [], notes: [] },
};

/** Each file's operation has `getTrial` before its `noun`. An example that is text is the file's start. */
const FILES: { file: TrialFile; noun: string; type: string; summary: string; description: string; example?: string }[] =
  [
    {
      file: "summary",
      noun: "Summary",
      type: "application/json",
      summary: "Compare a trial's methods",
      description: "It works at any time, but has no p-value or lead until the trial is full or closed.",
    },
    {
      file: "summary.md",
      noun: "SummaryMarkdown",
      type: "text/markdown",
      summary: "Export a trial's summary as Markdown",
      description: "The verdict, the tables and the notes, with rounded figures.",
      example: "# Trial pilot\n",
    },
    {
      file: "summary.tex",
      noun: "SummaryLatex",
      type: "text/x-tex",
      summary: "Export a trial's summary as LaTeX",
      description: "Tables for a paper that uses booktabs, with captions that name the test.",
      example: "\\begin{table*}\n",
    },
    {
      file: "summary.txt",
      noun: "SummaryText",
      type: "text/plain",
      summary: "Export a trial's summary as plain text",
      description: "As the command prints it.",
      example: "Problem: dtlz2, with 3 objectives\n",
    },
    {
      file: "steps.csv",
      noun: "Steps",
      type: "text/csv",
      summary: "Export all that people did and saw",
      description:
        "A row for each step, and one with no `step` for each point shown. `POST /v1/habits` reads it as a log.",
      example: "participant,task,method,taskStatus,iteration,kind,step\n",
    },
    {
      file: "responses.csv",
      noun: "Responses",
      type: "text/csv",
      summary: "Export the answers to the questions",
      description:
        "A row for each answer. Text that a spreadsheet would run as a formula gets an apostrophe before it.",
      example: "participant,task,method,question,kind,rating,text\n",
    },
    {
      file: "results.csv",
      noun: "Results",
      type: "text/csv",
      summary: "Export each task's outcomes",
      description:
        "A row for each task, with every digit. The summary has only those whose `taskStatus` is `finished`.",
      example: "participant,order,task,method,taskStatus\n",
    },
    {
      file: "participants.csv",
      noun: "Participants",
      type: "text/csv",
      summary: "Export who took part",
      description: "A row for each person, with their order of methods and whether they finished.",
      example: "participant,order,finished,method1\n",
    },
    {
      file: "report.html",
      noun: "Report",
      type: "text/html",
      summary: "Export a trial's report",
      description: "One self-contained file. It has neither the links nor anything that people wrote.",
      example: "<!doctype html>\n",
    },
    {
      file: "charts",
      noun: "Charts",
      type: "application/json",
      summary: "Export a trial's charts",
      description: "Each as an SVG file that needs nothing else. There are none until the trial ends.",
    },
  ];

/** A trial's exports, its twins, and the researcher's page. */
export function trialResultRoutes(app: App, services: Services): void {
  const { trialResults, trials, store } = services;
  const common = { tags: ["trials"], params: trialParams };

  for (const { file, noun, type, example, ...words } of FILES) {
    const json =
      file === "charts" ? answer("The charts.", Charts, CHARTS) : answer("The summary.", TrialSummary, SUMMARY);
    app.get(`/v1/trials/:name/${file}`, {
      schema: {
        operationId: `getTrial${noun}`,
        ...common,
        ...words,
        querystring: Type.Object(TRIAL_OPTIONS),
        response: answers({ 200: example ? textAnswer("The file.", type, example) : json }, 404),
      },
      preValidation: readQuery(TRIAL_OPTIONS),
      async handler({ params: { name }, query: { externalId } }, reply) {
        const [text] = await trialResults.render({ name, files: [file], options: { externalId } }, signalOf(reply));
        return type === "text/html"
          ? sendPage(reply, text)
          : sendText(reply.header("cache-control", "no-store"), type, text);
      },
    });
  }

  app.put("/v1/trials/:name/twins", {
    schema: {
      operationId: "playTrialTwins",
      ...common,
      summary: "Have simulated twins meet the methods of a trial that has ended",
      description:
        "The server plays the baselines' twins. For your own methods it makes an ordinary suite: play each in it, under " +
        "its name in the trial. Repeat the request to follow the progress. The summary then has `habits` and `modelScores`.",
      response: answers(
        {
          200: answer("How far they have come.", TrialTwins, {
            done: false,
            suite: "pilot-twins-1a2b3c4d",
            methods: [{ method: "mine", baseline: false, played: 0, total: 200 }],
          }),
        },
        404,
        409,
        "writes",
      ),
    },
    handler: ({ params }, reply) => trialResults.playTwins(params.name, signalOf(reply)),
  });

  const start = randomUUID();
  app.get("/trials/:name", {
    schema: { hide: true, params: trialParams },
    async handler(request, reply) {
      const { name } = request.params;
      const view = trialFor(services, request, name);
      // Workers go, people fall idle and twins are played with no write to the database.
      const tag = `W/"${sha256(JSON.stringify([start, store.revision(), trialResults.twinRevision, view]))}"`;
      reply.header("etag", tag);
      if (request.headers["if-none-match"] === tag) return reply.code(304).send();
      const [page] = await trialResults.render({ name, files: ["page"], view }, signalOf(reply));
      return sendPage(reply, page);
    },
  });

  app.post("/trials/:name/close", {
    schema: { hide: true, params: trialParams },
    async handler({ params: { name } }, reply) {
      await trials.close(name);
      return reply.redirect(trialAddress(name), 303);
    },
  });
}
