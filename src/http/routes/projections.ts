import { Projections, ProjectionsRequest } from "../../api/projections.js";
import type { Services } from "../../services.js";
import { rawBody } from "../bodies.js";
import { type App, answer, answers, body, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { problemParams } from "./problems.js";

export function projectionRoutes(app: App, { solver }: Services): void {
  app.post("/v1/problems/:name/projections", {
    config: { token: "problems", takesBatches: true },
    schema: {
      operationId: "projectOntoFront",
      tags: ["problems"],
      summary: "Project reference points onto a built-in problem's front",
      description:
        "The exact solver of the built-in methods, for a method in any language. It stores nothing, and is safe to repeat.",
      params: problemParams,
      querystring: query({}),
      body: body(ProjectionsRequest, { objectiveCount: 3, subproblems: [{ reference: [0.1, 0.2, 0.5] }] }),
      response: answers(
        { 200: answer("The solutions.", Projections, { solutions: [{ objectives: [0, 0.1, 0.4] }] }) },
        404,
      ),
    },
    handler: async (request, reply) =>
      sendJson(reply, await solver.project(request.params.name, rawBody(request), signalOf(reply))),
  });
}
