import Type from "typebox";
import { LIMITS } from "../../api/limits.js";
import { text, whole } from "../../api/parts.js";
import type { ProblemDefinition } from "../../api/problems.js";
import { invalid } from "../../api/refusal.js";
import { Session } from "../../api/sessions.js";
import { namesOf } from "../../api/settings.js";
import { Study, StudyList, StudyRequest } from "../../api/studies.js";
import { readStudyRequest } from "../../input/requests.js";
import { isRecord } from "../../input/shape.js";
import { readAs } from "../../input/validate.js";
import { builtInProblem } from "../../problems/catalogue.js";
import { findStudy, studyListView, studyView } from "../../studies/service.js";
import { FrontQuery, settingsBody } from "../bodies.js";
import * as examples from "../examples.js";
import { type App, answer, answers, body, NO_CONTENT, PAGING, query, type Services } from "../operation.js";
import { noSuchProblem } from "./problems.js";

const nameRules = { minLength: 1, maxLength: LIMITS.nameLength, pattern: "^[^\\x00-\\x1F\\x7F]*$" };
const name = text("The study's name.", { ...nameRules, example: examples.study.name });
const method = text("Your name for the method.", { ...nameRules, example: "mine" });
export const studyParams = Type.Object({ name });
const tags = ["studies"];

/** The built-in problem that a definition names. Its number of objectives comes from whichever field shows it. */
function problemIn(content: unknown): ProblemDefinition | undefined {
  if (!isRecord(content)) return undefined;
  const { problem, objectiveCount, objectives } = readAs(
    StudyRequest,
    { problem: content.problem, objectiveCount: content.objectiveCount, objectives: content.objectives },
    [],
  );
  if (problem === undefined) return undefined;
  const shown = Array.isArray(content.ideal) && content.ideal.length > 0 ? content.ideal.length : objectives?.length;
  const definition = builtInProblem(
    problem,
    objectiveCount ?? Math.max(LIMITS.fewestObjectives, Math.min(shown ?? 3, LIMITS.objectives)),
  )?.definition;
  if (!definition) throw invalid("/problem", noSuchProblem(problem));
  return definition;
}

export function studyRoutes(app: App, { store, workers, studies }: Services): void {
  app.put("/v1/studies/:name", {
    schema: {
      operationId: "putStudy",
      tags,
      summary: "Create or join a study",
      description:
        "Every worker may send this. The same definition joins the study; another gives 409 and names the difference.",
      params: studyParams,
      querystring: FrontQuery,
      body: body(StudyRequest, examples.studyRequest, examples.table),
      response: answers(
        {
          200: answer("It existed already.", Study, examples.study),
          201: answer("It was created.", Study, examples.study),
        },
        409,
        "writes",
      ),
    },
    async handler(request, reply) {
      const { content, warnings } = await settingsBody(request, workers);
      const problem = problemIn(content);
      const definition = readStudyRequest(content, problem && namesOf(problem));
      const { study, isNew } = await studies.createOrJoin(request.params.name, definition, problem, warnings);
      return reply.code(isNew ? 201 : 200).send(study);
    },
  });

  app.put("/v1/studies/:name/methods/:method/runs/:instance", {
    schema: {
      operationId: "openRun",
      tags,
      summary: "Open or resume a run",
      description:
        "A run is an ordinary session. Asking again gives it as it stands, so a worker that crashed simply starts again.",
      params: Type.Object({ name, method, instance: whole("From 1.", { minimum: 1, example: 1 }) }),
      response: answers({ 200: answer("The session.", Session, examples.openedSession) }, 404, "writes"),
    },
    handler: ({ params }) => studies.openRun(params.name, params.method, params.instance),
  });

  app.get("/v1/studies", {
    schema: {
      operationId: "listStudies",
      tags,
      summary: "List studies",
      description: "Newest first, each with its progress.",
      querystring: query(PAGING),
      response: answers({ 200: answer("A page.", StudyList, { studies: [examples.studyHeading], total: 1 }) }),
    },
    handler: ({ query: { limit = 50, offset = 0 } }) => studyListView(store, { limit, offset }),
  });

  app.get("/v1/studies/:name", {
    schema: {
      operationId: "getStudy",
      tags,
      summary: "Read a study",
      description: "Its definition, its instances with their weights and optima, and its progress.",
      params: studyParams,
      response: answers({ 200: answer("The study.", Study, examples.study) }, 404),
    },
    handler: ({ params }) => studyView(store, findStudy(store, params.name)),
  });

  app.delete("/v1/studies/:name", {
    schema: {
      operationId: "deleteStudy",
      tags,
      summary: "Delete a study",
      description: "Removes it with all its runs.",
      params: studyParams,
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await studies.delete(params.name);
      return reply.code(204).send();
    },
  });

  app.delete("/v1/studies/:name/methods/:method", {
    schema: {
      operationId: "deleteMethod",
      tags,
      summary: "Delete a method's runs",
      description: "The study and the other methods stay, so this method can try again.",
      params: Type.Object({ name, method }),
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await studies.deleteMethod(params.name, params.method);
      return reply.code(204).send();
    },
  });
}
