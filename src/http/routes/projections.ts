import { Projections, ProjectionsRequest } from "../../api/projections.js";
import { builtInProblem, PROBLEM_NAMES } from "../../problems/catalogue.js";
import type { Services } from "../../services.js";
import { moving } from "../../sessions/raw-body.js";
import { rawBody } from "../bodies.js";
import { type App, answer, answers, body, query } from "../operation.js";
import { sendJson, wantedBy } from "../replies.js";
import { problemParams } from "./problems.js";

/** On a front with a formula, a subproblem takes microseconds. In a problem's variables, one can take many ms. */
const BYTES_IN_A_MS = 400;

export function projectionRoutes(app: App, { workers }: Services): void {
  const quick = new Set(PROBLEM_NAMES.filter((name) => !builtInProblem(name)?.definition.variableBounds));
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
    async handler(request, reply) {
      const [{ name }, raw] = [request.params, rawBody(request)];
      const milliseconds = quick.has(name) ? raw.bytes.length / BYTES_IN_A_MS : undefined;
      const work = workers.for("problems").run("project", { name, ...moving(raw) }, wantedBy(reply), milliseconds);
      return sendJson(reply, await work);
    },
  });
}
