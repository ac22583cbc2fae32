import { Evaluations, EvaluationsRequest } from "../../api/evaluations.js";
import type { Services } from "../../services.js";
import { rawBody } from "../bodies.js";
import { type App, answer, answers, body, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { problemParams } from "./problems.js";

const EXAMPLE = {
  objectives: [[1661.7078225, 8.3046, 0.0708]],
  variableBounds: Array.from({ length: 5 }, () => [1, 3]),
};

export function evaluationRoutes(app: App, { solver }: Services): void {
  app.post("/v1/problems/:name/evaluations", {
    config: { token: "problems", takesBatches: true },
    schema: {
      operationId: "evaluateProblem",
      tags: ["problems"],
      summary: "Evaluate a built-in problem's objectives and constraints",
      description: "For a method that searches, in any language. It stores and counts nothing, and is safe to repeat.",
      params: problemParams,
      querystring: query({}),
      body: body(EvaluationsRequest, { variables: [[1, 1, 1, 1, 1]] }),
      response: answers({ 200: answer("The values.", Evaluations, EXAMPLE) }, 404),
    },
    handler: async (request, reply) =>
      sendJson(reply, await solver.evaluate(request.params.name, rawBody(request), signalOf(reply))),
  });
}
