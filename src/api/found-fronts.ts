import type { Static } from "typebox";
import { LIMITS } from "./limits.js";
import { list, response, rows, text, vector } from "./parts.js";
import { Notice } from "./sessions.js";
import { sharedFields } from "./settings.js";

export const FoundFront = response(
  "FoundFront",
  "The nondominated set of all that the methods sent on one problem. Send it as a study, or as a problem of a suite or benchmark.",
  {
    label: text("The problem's label, or else the study's name."),
    objectives: sharedFields.objectives,
    ideal: vector("The best value of each objective in the set."),
    nadir: vector("The worst value of each objective in the set."),
    paretoFront: rows("Each solution once.", LIMITS.frontRows),
    frontWarnings: list(Notice, "Doubts about the rows, which a summary on this front repeats."),
  },
);
export type FoundFront = Static<typeof FoundFront>;

export const FoundFronts = response("FoundFronts", "What the methods of a suite have found.", {
  problems: list(FoundFront, "One for each problem, from all its decision makers' studies."),
});
