import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { choice, fieldsOf, flag, list, nameRules, optional, request, response, text, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";
import { Sense, sharedFields, sharedRequestFields } from "./settings.js";
import { StudyRequest } from "./studies.js";

export const TRIAL_LIMITS = {
  methods: 8,
  participants: 2_000,
  iterations: 50,
  solutions: 20,
  questions: 50,
  options: 20,
  answerLength: 2_000,
  externalIdLength: 200,
  joinsAMinute: 300,
  /** Of a participant's request, and of a method's. */
  stepBytes: 2 ** 19,
  moveBytes: 2 ** 20,
} as const;

/** What `primary` may name, beside a rating. No question may have one of these ids. */
export const OUTCOMES = ["score", "regret", "final-choice", "iterations", "thinking", "waiting"] as const;

export const TrialAnswers = choice("TrialAnswers", "What a person gives a method.", [
  "aspirations",
  "classifications",
  "comparisons",
]);
export type TrialAnswers = Static<typeof TrialAnswers>;

const Design = choice("TrialDesign", "`within`: everyone meets every method. `between`: everyone meets one.", [
  "within",
  "between",
]);

const QuestionKind = choice("QuestionKind", "A `rating` from 1 to 7, a `choice` of one option, or free `text`.", [
  "rating",
  "choice",
  "text",
]);

const prose = (description: string, maxLength: number = LIMITS.textLength): Type.TString =>
  text(description, { minLength: 1, maxLength });

const name = text("The objective's name, as people read it.", { minLength: 1, maxLength: LIMITS.nameLength });
const description = optional(prose("What it means, for people who have not seen the problem.", 1000));
const unit = optional(prose("Such as `kg`.", 30));
const decimals = whole("How many people see. Default: three significant digits of its range.", {
  minimum: 0,
  maximum: 15,
});

const TrialObjectiveRequest = request("TrialObjectiveRequest", "An objective, as people are to see it.", {
  name: optional(name),
  sense: optional(Sense),
  description,
  unit,
  decimals: optional(decimals),
});

export const TrialObjective = response("TrialObjective", "An objective, as people see it.", {
  name,
  sense: Sense,
  description,
  unit,
  decimals,
});
export type TrialObjective = Static<typeof TrialObjective>;

const methodName = text("No participant ever sees it.", nameRules);
const baseline = flag("Whether the server plays the built-in method of that name.");

const TrialMethodRequest = request(
  "TrialMethodRequest",
  "A method. By default it takes `aspirations`; the baseline `nimbus` takes `classifications`, and `tchebycheff` `comparisons`.",
  { name: methodName, answers: optional(TrialAnswers), baseline: optional(baseline) },
);

const methodFields = { name: methodName, answers: TrialAnswers, baseline };

const questionFields = {
  id: text("Names it in the responses and the exports.", nameRules),
  text: prose("As people read it.", 1000),
  kind: QuestionKind,
  options: optional(list(prose("An option.", 200), "For a `choice`: two or more.", { maxItems: TRIAL_LIMITS.options })),
  low: optional(prose("For a `rating`: what 1 means. Default `Not at all`.", 100)),
  high: optional(prose("For a `rating`: what 7 means. Default `Very much`.", 100)),
  lowerIsBetter: optional(flag("For a `rating`: whether a method should score low on it, as with effort.")),
  optional: optional(flag("Whether it may be left unanswered. By default only a `text` may.")),
};

export const Question = response("Question", "A question that follows each task.", questionFields);
export type Question = Static<typeof Question>;

const participants = whole("How many people are wanted. Default 20.", {
  minimum: 1,
  maximum: TRIAL_LIMITS.participants,
});

const settingFields = {
  design: Design,
  maxIterations: whole("The most iterations of a task. Default 10.", { minimum: 1, maximum: TRIAL_LIMITS.iterations }),
  maxSolutions: whole("The most points that a person looks at in an iteration. Default 5.", {
    minimum: 1,
    maximum: TRIAL_LIMITS.solutions,
  }),
  idleMinutes: whole("Someone who does nothing for this long frees their place. Default 30.", {
    minimum: 1,
    maximum: 10_080,
  }),
  title: prose("The heading of the participants' pages. A built-in engineering problem has its own.", 200),
  story: prose("The problem in plain words. A built-in engineering problem has its own."),
  consent: prose("What people agree to before they join, as plain text."),
  instructions: prose("What people read before their first task, as plain text."),
  primary: text(
    `The one outcome on which the verdict rests: a rating's id, or one of ${OUTCOMES.map((outcome) => `\`${outcome}\``).join(", ")}. Default: \`score\` with a \`valueFunction\`, and otherwise the first rating.`,
    nameRules,
  ),
};

const completionUrl = optional(prose("An http or https address that people go on to at the end.", 2000));
const assigned = "If given, each task draws new weights for it, and the person is told to follow them.";
const studyFields = fieldsOf(StudyRequest);

const blackBoxFields = {
  approximateFront: optional(flag("Whether the `paretoFront` is only the best that a search has found.")),
  variableCount: optional(whole("Marks a black box, whose workers evaluate this many variables themselves.")),
  maxEvaluations: optional(whole("The most evaluations that a method may report in an iteration.")),
};

/** The fields that say what the problem is. They mean what they mean in a study. */
export const PROBLEM_FIELDS = [
  "problem",
  "objectiveCount",
  "ideal",
  "nadir",
  "paretoFront",
  "approximateFront",
  "variableCount",
  "maxEvaluations",
] as const;

export const TrialRequest = request(
  "TrialRequest",
  "A trial's definition. It needs `methods`, and `problem` or `ideal` and `nadir`.",
  {
    problem: studyFields.problem,
    objectiveCount: studyFields.objectiveCount,
    ideal: studyFields.ideal,
    nadir: studyFields.nadir,
    paretoFront: studyFields.paretoFront,
    ...blackBoxFields,
    objectives: optional(list(TrialObjectiveRequest, "One for each objective.", { maxItems: LIMITS.objectives })),
    methods: list(TrialMethodRequest, "The methods to compare.", { minItems: 1, maxItems: TRIAL_LIMITS.methods }),
    participants: optional(participants),
    ...Type.Partial(Type.Object(settingFields)).properties,
    questions: optional(
      list(
        request("QuestionRequest", "A question to ask after each task.", questionFields),
        "Default: six ratings and a comment.",
        {
          maxItems: TRIAL_LIMITS.questions,
        },
      ),
    ),
    completionUrl,
    valueFunction: optional({ ...sharedRequestFields.valueFunction, description: assigned }),
  },
);
export type TrialRequest = Static<typeof TrialRequest>;

const definitionFields = {
  problem: optional(text("A built-in problem.")),
  ideal: sharedFields.ideal,
  nadir: sharedFields.nadir,
  objectives: list(TrialObjective, "One for each objective."),
  paretoFrontDigest: optional(text("A SHA-256 of the `paretoFront`.")),
  ...blackBoxFields,
  methods: list(response("TrialMethod", "A method of a trial.", methodFields), "In the order given."),
  ...settingFields,
  questions: list(Question, "They follow each task."),
  completionUrl,
  valueFunction: optional(sharedFields.valueFunction),
};

export const TrialDefinition = response(
  "TrialDefinition",
  "What cannot change once someone has joined, with the defaults filled in.",
  definitionFields,
);
export type TrialDefinition = Static<typeof TrialDefinition>;
export type TrialMethod = TrialDefinition["methods"][number];

const TrialStatus = choice(
  "TrialStatus",
  "`open` until enough people have finished and nobody is under way (`full`), or until it is `closed`.",
  ["open", "full", "closed"],
);
export type TrialStatus = Static<typeof TrialStatus>;

const countFields = {
  finished: whole("People who have reached the end. A preview never counts."),
  underWay: whole("People who have joined, and are neither finished nor idle."),
  idle: whole("People who have done nothing for `idleMinutes`. They may come back while the trial is open."),
  withdrawn: whole("People who have withdrawn. Nothing else is kept of them."),
};
export type TrialCounts = Record<keyof typeof countFields, number>;

const headingFields = {
  name: text("The trial's name."),
  createdAt: text("When it was made, as ISO 8601."),
  status: TrialStatus,
  participants,
  ...countFields,
};
export const TrialHeading = response("TrialHeading", "A trial in a list.", headingFields);
export type TrialHeading = Static<typeof TrialHeading>;

export const TrialList = response("TrialList", "A page of trials.", {
  trials: list(TrialHeading, "Newest first."),
  total,
});
export type TrialList = Static<typeof TrialList>;

const MethodProgress = response("TrialMethodProgress", "How a method of a trial is being served.", {
  ...methodFields,
  hasWorker: flag("Whether the server plays it, or a worker has asked for or held one of its runs in the last minute."),
  unclaimed: whole("Runs that wait for a worker."),
  finished: whole("Tasks that ended with a final solution and its questions."),
  failed: whole("Tasks that ended because the method failed."),
});

export const Trial = response("Trial", "Methods that real people steer.", {
  ...headingFields,
  definition: TrialDefinition,
  methods: list(MethodProgress, "In the order given."),
  joinCode: text("Lets a person join, and nothing else."),
  joinUrl: text("The link for participants. It stays the same."),
  previewUrl: text("The same pages with every method. A preview is never counted."),
  url: text("The researcher's page. If the server has a key, a `pass` in this link opens the page and its files."),
  warnings: list(Notice, "Such as `address-unreachable`, where others cannot open the link."),
});
export type Trial = Static<typeof Trial>;
