import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { optional, request, response, rows, text, whole } from "./parts.js";

export const BaselineRequest = request(
  "BaselineRequest",
  "What to solve, only for a study that keeps neither a problem nor a front.",
  {
    problem: optional(text("A built-in problem with the study's ideal and nadir.")),
    paretoFront: optional(rows("The solutions to choose from.", LIMITS.frontRows)),
  },
);
export type BaselineRequest = Static<typeof BaselineRequest>;

export const BaselineProgress = response("BaselineProgress", "How far the server has come with a method, in runs.", {
  method: text("The built-in method."),
  done: Type.Boolean({ description: "Whether every run has ended." }),
  finished: whole("Played to their end."),
  failed: whole("Marked as failed by a client."),
  active: whole("Opened, and not yet ended."),
  missing: whole("Not yet opened."),
});
export type BaselineProgress = Static<typeof BaselineProgress>;
