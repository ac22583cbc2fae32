import Type from "typebox";
import { LIMITS } from "../../api/limits.js";
import { optional, text, whole } from "../../api/parts.js";
import { FrontSample, ProblemDefinition, ProblemList } from "../../api/problems.js";
import { isScalable, PROBLEM_NAMES } from "../../problems/catalogue.js";
import type { Services } from "../../services.js";
import { findProblem } from "../../studies/request.js";
import type { App } from "../operation.js";
import { answer, answers, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";

const SAMPLE = { usual: 1000, most: 10_000 };

function definitionOf(name: string, objectiveCount: number | undefined): ProblemDefinition {
  return { ...findProblem(name, objectiveCount).definition, scalable: isScalable(name) };
}

export const problemParams = Type.Object({ name: text("The problem's name.", { example: PROBLEM_NAMES[0] }) });

export function problemRoutes(app: App, { solver }: Services): void {
  const params = problemParams;
  const objectiveCount = optional(
    whole("For a problem that is `scalable`. Default 3.", {
      minimum: LIMITS.fewestObjectives,
      maximum: LIMITS.objectives,
    }),
  );
  const tags = ["problems"];
  const problems = PROBLEM_NAMES.map((name) => definitionOf(name, undefined));

  app.get("/v1/problems", {
    config: { token: "problems" },
    schema: {
      operationId: "listProblems",
      tags,
      summary: "List the built-in problems",
      description: "A study that names one gets its objectives, ideal and nadir, and the optimum of each instance.",
      response: answers({ 200: answer("The problems.", ProblemList, { problems: problems.slice(0, 1) }) }),
    },
    handler: () => ({ problems }),
  });

  app.get("/v1/problems/:name", {
    config: { token: "problems" },
    schema: {
      operationId: "getProblem",
      tags,
      summary: "Read a built-in problem",
      description: "Its formulas, objectives, ideal and nadir, so that your own method can solve the same problem.",
      params,
      querystring: query({ objectiveCount }),
      response: answers({ 200: answer("The problem.", ProblemDefinition, problems[0]) }, 404),
    },
    handler: (request) => definitionOf(request.params.name, request.query.objectiveCount),
  });

  app.get("/v1/problems/:name/front", {
    config: { token: "problems" },
    schema: {
      operationId: "getProblemFront",
      tags,
      summary: "Sample a built-in problem's front",
      description: "Nondominated points that are spread over the whole front. The same request gives the same points.",
      params,
      querystring: query({
        objectiveCount,
        count: optional(whole(`How many points. Default ${SAMPLE.usual}.`, { minimum: 1, maximum: SAMPLE.most })),
        seed: optional(whole("Default 1.", { minimum: 0, maximum: LIMITS.seed })),
      }),
      response: answers(
        {
          200: answer("The sample.", FrontSample, {
            ideal: [0, 0],
            nadir: [1, 1],
            paretoFront: [
              [0.25, 0.5],
              [0.64, 0.2],
            ],
          }),
        },
        404,
      ),
    },
    async handler({ params: { name }, query: { count = SAMPLE.usual, seed = 1, ...size } }, reply) {
      const { length } = definitionOf(name, size.objectiveCount).ideal;
      return sendJson(reply, await solver.sample({ name, objectiveCount: length, count, seed }, signalOf(reply)));
    },
  });
}
