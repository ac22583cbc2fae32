import { HabitsRequest, HabitsSummary, LOG_OPTIONS, TwinProgress } from "../../api/habits.js";
import { optional, real, text } from "../../api/parts.js";
import { VERSION } from "../../package-files.js";
import type { Services } from "../../services.js";
import { rawBody } from "../bodies.js";
import { type App, answer, answers, body, query } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";

const REQUEST = {
  ideal: [0, 0],
  nadir: [1, 1],
  sessions: [
    [
      { aspiration: [0.2, 0.2], solutions: [[0.5, 0.5]] },
      { aspiration: [0.4, 0.4], solutions: [[0.5, 0.5]] },
    ],
  ],
};
const LOG = "person,iteration,kind,f1,f2\n1,1,aspiration,0.2,0.2\n1,1,solution,0.5,0.5\n1,2,aspiration,0.4,0.4\n";
const HABITS = { step: 0.2, changed: 1, reach: 0.1, hope: 0.1 };
const SUMMARY: HabitsSummary = {
  verdict: ["On average, 1 person moved the aspiration by 20.0% of a range in each iteration."],
  sessions: [{ iterations: 2, ...HABITS }],
  peopleCount: 1,
  mean: HABITS,
  cautions: [],
  notes: [],
  version: VERSION,
};

export function habitRoutes(app: App, { habits }: Services): void {
  app.post("/v1/habits", {
    schema: {
      operationId: "measureHabits",
      tags: ["habits"],
      summary: "Measure the habits of recorded sessions",
      description:
        "With a `method`, and a `problem` or a `paretoFront`, it also plays simulated twins of each model and says which the people resemble. " +
        "The body may be a log as a table; the parameters other than `wait` are for that. It stores nothing, and is safe to repeat.",
      querystring: query({
        wait: optional(
          real("Answer 202 if the twins take more than so many seconds. By default it waits for them.", {
            minimum: 0,
            maximum: 60,
          }),
        ),
        settings: optional(text("The other fields of the request, as a JSON object.")),
        ...LOG_OPTIONS,
      }),
      body: body(HabitsRequest, REQUEST, LOG),
      response: answers(
        {
          200: answer("The habits.", HabitsSummary, SUMMARY),
          202: answer("The twins are still playing. Send the same request again.", TwinProgress, {
            played: 60,
            total: 200,
          }),
        },
        404,
        "writes",
      ),
    },
    async handler(request, reply) {
      const signal = signalOf(reply);
      const { wait, ...options } = request.query;
      const job = await habits.read({ ...rawBody(request), query: options }, signal);
      const summary = await habits.summary(job, signal, wait);
      return typeof summary === "string" ? sendJson(reply, summary) : reply.code(202).send(summary);
    },
  });
}
