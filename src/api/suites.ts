import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { fieldsOf, list, optional, request, response, text, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";
import { type Progress, Study, StudyRequest } from "./studies.js";

/** The fields of a study's definition that say what its problem is. */
const PROBLEM_FIELDS = [
  "problem",
  "objectiveCount",
  "label",
  "ideal",
  "nadir",
  "objectives",
  "paretoFront",
  "paretoFrontDigest",
  "frontWarnings",
  "optimalValues",
  "approximateFront",
  "variableCount",
] as const;
type ProblemField = (typeof PROBLEM_FIELDS)[number];

const studyFields = fieldsOf(StudyRequest);
const {
  problem: _,
  paretoFront: _front,
  paretoFrontDigest: _digest,
  frontWarnings: _warnings,
  optimalValues: _optima,
  approximateFront: _approximate,
  variableCount: _variables,
  ...settings
} = studyFields;

/** The others, which hold for all problems. */
export const SETTING_FIELDS = Object.keys(settings).filter((field) => !PROBLEM_FIELDS.some((name) => name === field));

export const SuiteProblemRequest = request(
  "SuiteProblemRequest",
  "A built-in `problem`, or your own with a `label`, `ideal` and `nadir`.",
  Object.fromEntries(PROBLEM_FIELDS.map((field) => [field, studyFields[field]])),
);
export type SuiteProblemRequest = Pick<StudyRequest, ProblemField>;

const most = { maxItems: LIMITS.studiesPerSuite };
const label = optional(text("Free text about the suite.", { maxLength: LIMITS.textLength }));

export const SuiteRequest = request(
  "SuiteRequest",
  "Either `problems`, with settings for all their studies, or `studies`. The defaults are 30 instances with simplex weights, and 10 iterations.",
  {
    ...settings,
    problems: optional(
      list(SuiteProblemRequest, "A study is made for each, under each value function and decision maker.", most),
    ),
    decisionMakers: optional(
      list(studyFields.decisionMaker, "Default: `smooth-front` and the placebo, `random`.", most),
    ),
    valueFunctions: optional(
      list(studyFields.valueFunction, "In place of `valueFunction`. The methods are ranked apart under each.", most),
    ),
    studies: optional(list(Type.String(), "The names of studies that exist, to group them.", most)),
    label,
  },
);
export type SuiteRequest = Omit<
  StudyRequest,
  | "problem"
  | "paretoFront"
  | "paretoFrontDigest"
  | "frontWarnings"
  | "optimalValues"
  | "approximateFront"
  | "variableCount"
> & {
  problems?: SuiteProblemRequest[];
  decisionMakers?: NonNullable<StudyRequest["decisionMaker"]>[];
  valueFunctions?: NonNullable<StudyRequest["valueFunction"]>[];
  studies?: string[];
};

/** What the studies that are ranked together have in common. */
export const personFields = {
  decisionMaker: text(
    "The model's kind. Where the suite has several of one kind, what tells them apart follows in brackets.",
  ),
  valueFunction: optional(text("Named likewise, and only where the suite has several.")),
};

/** What tells a study from the other members of its suite. */
export const memberFields = {
  problem: optional(text("Its built-in problem.")),
  label: optional(text("Its label, which names a problem of your own.")),
  objectiveCount: whole("The number of objectives."),
  ...personFields,
  instanceCount: whole("The number of instances."),
};

const progress = fieldsOf(Study).progress as Type.TArray<Type.TUnsafe<Progress>>;

const SuiteStudy = response("SuiteStudy", "A study in a suite. Its runs are opened under its own name.", {
  name: text("The study's name."),
  ...memberFields,
  progress,
  variableCount: optional(whole("Where its problem is a black box.")),
});
export type SuiteStudy = Static<typeof SuiteStudy>;

export const deletedStudies = list(Type.String(), "The names of its studies that have been deleted.");

const headingFields = {
  name: text("The suite's name."),
  createdAt: text("When the suite was created, in ISO 8601."),
  label,
  studyCount: whole("The number of its studies."),
  instanceCount: whole("The instances of all its studies: the runs that one method has to make."),
  progress,
};

export const Suite = response("Suite", "A list of studies, with one table and one verdict.", {
  ...headingFields,
  studies: list(SuiteStudy, "By problem, value function and decision maker, or as they were listed."),
  deletedStudies,
  warnings: list(Notice, "About this request."),
});
export type Suite = Static<typeof Suite>;

const SuiteHeading = response("SuiteHeading", "A suite in a list.", headingFields);
export type SuiteHeading = Static<typeof SuiteHeading>;

export const SuiteList = response("SuiteList", "A page of suites.", {
  suites: list(SuiteHeading, "Newest first."),
  total,
});
export type SuiteList = Static<typeof SuiteList>;
