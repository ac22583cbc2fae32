import { FoundFront, FoundFronts } from "../../api/found-fronts.js";
import type { Services } from "../../services.js";
import type { App } from "../operation.js";
import { answer, answers } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { STUDY, SUITE } from "./subjects.js";

const example: FoundFront = {
  label: "beam",
  objectives: [
    { name: "cost", sense: "min" },
    { name: "deflection", sense: "min" },
  ],
  ideal: [2.4, 0.001],
  nadir: [36, 0.015],
  paretoFront: [
    [2.4, 0.015],
    [36, 0.001],
  ],
  frontWarnings: [],
};

const SUBJECTS = [
  { ...STUDY, success: answer("The front.", FoundFront, example) },
  { ...SUITE, success: answer("The fronts.", FoundFronts, { problems: [example] }) },
];

/** The way from a pilot run, with guessed bounds, to a problem whose front is known. */
export function foundFrontRoutes(app: App, { exports }: Services): void {
  for (const { kind, plural, noun, params, success } of SUBJECTS) {
    app.get(`/v1/${plural}/:name/nondominated`, {
      schema: {
        operationId: `get${noun}Nondominated`,
        tags: [plural],
        summary: "Read the best that the methods have found",
        description:
          "The nondominated set of every solution that was sent, with its ideal and nadir, ready to use as a problem.",
        params,
        response: answers({ 200: success }, 404, 409),
      },
      handler: async ({ params: { name } }, reply) =>
        sendJson(reply, await exports.foundFronts({ kind, name }, signalOf(reply))),
    });
  }
}
