import Type from "typebox";
import { LIMITS } from "../../api/limits.js";
import { optional, text, whole } from "../../api/parts.js";
import { ProblemDefinition, ProblemList } from "../../api/problems.js";
import { invalid, Refusal } from "../../api/refusal.js";
import { quoted } from "../../api/words.js";
import { suggestion } from "../../input/place.js";
import { builtInProblem, PROBLEM_NAMES } from "../../problems/catalogue.js";
import { type App, answer, answers, query } from "../operation.js";

export function noSuchProblem(name: string): string {
  return `There is no built-in problem ${quoted(name)}. ${suggestion(name, PROBLEM_NAMES)}`;
}

export function problemRoutes(app: App): void {
  const tags = ["problems"];
  const problems = PROBLEM_NAMES.flatMap((name) => builtInProblem(name)?.definition ?? []);

  app.get("/v1/problems", {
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
    schema: {
      operationId: "getProblem",
      tags,
      summary: "Read a built-in problem",
      description: "Its formulas, objectives, ideal and nadir, so that your own method can solve the same problem.",
      params: Type.Object({ name: text("The problem's name.", { example: PROBLEM_NAMES[0] }) }),
      querystring: query({
        objectiveCount: optional(
          whole("For `dtlz2`. Default 3.", { minimum: LIMITS.fewestObjectives, maximum: LIMITS.objectives }),
        ),
      }),
      response: answers({ 200: answer("The problem.", ProblemDefinition, problems[0]) }, 404),
    },
    handler({ params: { name }, query: { objectiveCount } }) {
      const definition = builtInProblem(name, objectiveCount)?.definition;
      if (!definition) throw new Refusal(404, "problem-not-found", noSuchProblem(name));
      if ((objectiveCount ?? definition.ideal.length) === definition.ideal.length) return definition;
      throw invalid(
        "/objectiveCount",
        `${quoted(name)} always has ${definition.ideal.length} objectives. Remove objectiveCount.`,
      );
    },
  });
}
