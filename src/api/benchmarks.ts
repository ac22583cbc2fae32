import Type, { type Static } from "typebox";
import { IMPERFECTIONS } from "../adm/perception.js";
import { LIMITS } from "./limits.js";
import { choice, fieldsOf, list, nameRules, optional, real, request, response, text, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";
import { seed, sharedFields } from "./settings.js";
import { StudyRequest } from "./studies.js";

export const ANSWERS = ["aspirations", "comparisons"] as const;
export const Answers = choice(
  "Answers",
  "What the person gives an entry: `aspirations` in each preference (the default), or `comparisons` in one query an iteration. Only a trial's run has `classifications`.",
  ANSWERS,
  ["classifications"],
);
export type Answers = Static<typeof Answers>;

/** The models that follow their value function, give every form of preference, and have no length of their own. */
export const BENCHMARK_MODELS = [
  "smooth-front",
  "potential-region",
  "trade-off",
  "gradient-step",
  "satisficing",
] as const;

export const BENCHMARK_LIMITS = {
  problems: 200,
  runs: 10_000,
  entries: 200,
  noiseLevels: 5,
  evaluations: 100_000,
} as const;

const objectiveCount = whole("The number of objectives.");
const studyFields = fieldsOf(StudyRequest);

const BenchmarkProblemRequest = request(
  "BenchmarkProblemRequest",
  "A built-in `problem`, or your own with a `label`, `ideal`, `nadir` and `paretoFront`.",
  {
    problem: studyFields.problem,
    objectiveCount: studyFields.objectiveCount,
    label: optional(text("The name of a problem of your own.", nameRules)),
    ideal: studyFields.ideal,
    nadir: studyFields.nadir,
    objectives: studyFields.objectives,
    paretoFront: studyFields.paretoFront,
    frontWarnings: studyFields.frontWarnings,
  },
);

export const BenchmarkRequest = request("BenchmarkRequest", "A benchmark with a standard's rules and other people.", {
  like: text("The standard benchmark whose rules it takes."),
  seed: optional({ ...seed, description: "The people follow from it. Default 1. No seed gives the standard's." }),
  instanceCount: optional(
    whole("People for each problem and value function. Default: as in the standard.", {
      minimum: 1,
      maximum: BENCHMARK_LIMITS.runs,
    }),
  ),
  problems: optional(
    list(BenchmarkProblemRequest, "Default: the standard's.", { maxItems: BENCHMARK_LIMITS.problems }),
  ),
  models: optional(
    list(text("A model's `kind`."), `Among ${BENCHMARK_MODELS.join(", ")}. Default: the standard's.`, { maxItems: 20 }),
  ),
  noise: optional(
    list(real("σ.", IMPERFECTIONS.noise.bounds), "The levels of noise. Default: the standard's.", {
      maxItems: BENCHMARK_LIMITS.noiseLevels,
    }),
  ),
  maxEvaluations: optional(
    whole("Black-box rules: the most evaluations in an iteration. Default: as in the standard.", {
      minimum: 1,
      maximum: BENCHMARK_LIMITS.evaluations,
    }),
  ),
  secret: optional(
    Type.Boolean({ description: "Makes it a contest: its people follow from a secret, and it takes no `seed`." }),
  ),
  practice: optional(text("For a contest: a benchmark that is not secret, which its tokens may play too.", nameRules)),
});

export type BenchmarkRequest = Static<typeof BenchmarkRequest>;

export const BenchmarkGrowthRequest = request("BenchmarkGrowthRequest", "More people for a benchmark of one's own.", {
  instanceCount: whole("People for each problem and value function, in all.", {
    minimum: 1,
    maximum: BENCHMARK_LIMITS.runs,
  }),
});

export const maxIterations = whole("The iterations of a run.");
export const maxSolutions = whole(
  "The most different points in an iteration, its rows and its query's points together.",
);

export const maxEvaluations = optional(
  whole("Black-box rules: the most evaluations in an iteration. Unused ones lapse."),
);

export const BenchmarkRules = response(
  "BenchmarkRules",
  "What holds in every run of a benchmark. Where `decisionMakers` is present, `decisionMaker` is only a stand-in, of a kind that older clients know. Otherwise it is the person of every run.",
  {
    kind: text(
      "`exact`: a method sends objective vectors, which must be attainable. `black-box`: it sends variables, which the server evaluates. New kinds may appear.",
    ),
    maxIterations,
    maxSolutions,
    maxEvaluations,
    tolerance: real("The share of a range within which two points are the same."),
    decisionMaker: sharedFields.decisionMaker,
    decisionMakers: optional(
      list(sharedFields.decisionMaker, "Each pair of a model and a level of noise. Each run has one of them."),
    ),
    valueFunctions: list(sharedFields.valueFunction, "Each run has one of them, with weights of its own."),
  },
);
export type BenchmarkRules = Static<typeof BenchmarkRules>;

export const problemFields = {
  objectives: sharedFields.objectives,
  ideal: sharedFields.ideal,
  nadir: sharedFields.nadir,
};

export const BenchmarkProblem = response("BenchmarkProblem", "A problem of a benchmark.", {
  name: text("A built-in problem, or the label of one's own."),
  ...problemFields,
});
export type BenchmarkProblem = Static<typeof BenchmarkProblem>;

export const runCount = whole("The runs that one entry has to make.");
export const digest = text("A SHA-256 of the rules, problems and people. Only scores under one digest compare.");
const about = optional(
  text("Free text on the method's version, settings and tuning.", { maxLength: LIMITS.textLength }),
);

export const EntryRequest = request("EntryRequest", "What an entry declares.", { answers: optional(Answers), about });
export type EntryRequest = Static<typeof EntryRequest>;

export const entryFields = {
  name: text("The entry's name."),
  answers: Answers,
  about,
  isReference: Type.Boolean({ description: "Whether it ships with the benchmark." }),
  done: Type.Boolean({ description: "Whether every run has ended." }),
  finished: whole("Runs that were played to their end, or finished early by the client."),
  failed: whole("Runs that the client marked as failed."),
  restarts: whole("How many times a run was cut off and started afresh."),
};
const progressFields = {
  ...entryFields,
  active: whole("Runs that were opened, and have not ended."),
  missing: whole("Runs not yet opened."),
};
export const EntryProgress = response("EntryProgress", "How far an entry has come.", progressFields);
export type EntryProgress = Static<typeof EntryProgress>;

export const run = whole("The run's number, from 1.");
export const failure = optional(text("Why the client marked the run as failed."));

export const EndedRun = response("EndedRun", "The result of a run that has ended.", {
  run,
  regrets: list(real(), "After each iteration: 0 is the optimum, and 1 a typical point of the front."),
  failure,
  isForfeited: optional(Type.Boolean({ description: "True if its contest closed before it was opened." })),
  warnings: optional(list(Type.String(), "The codes of the warnings that its method was given, if any.")),
  emptyIterations: optional(whole("How many of its iterations showed the person nothing, if any did.")),
});
export type EndedRun = Static<typeof EndedRun>;

export const Entry = response("Entry", "One method's runs in a benchmark.", {
  ...progressFields,
  runCount,
  score: optional(real("From 0 to 100. A run that has not ended counts as 0. An open contest hides it from a token.")),
  runs: optional(list(EndedRun, "In order. An open contest hides them from a token.")),
});
export type Entry = Static<typeof Entry>;

export const benchmarkFields = {
  name: text("The benchmark's name."),
  isStandard: Type.Boolean({ description: "Whether it ships with adm, frozen." }),
  like: optional(text("For a benchmark of one's own: the standard whose rules it takes.")),
  seed: optional({ ...seed, description: "For a benchmark of one's own: its people follow from it." }),
  secretHash: optional(text("For a contest: the SHA-256 of its `secret`, as text.")),
  isClosed: optional(Type.Boolean({ description: "For a contest: whether it has closed." })),
  secret: optional(text("For a contest that has closed: the 32 hexadecimal digits from which its people follow.")),
  practice: optional(text("For a contest: the benchmark on which its entrants may practise.")),
  rules: BenchmarkRules,
  instanceCount: whole("People for each problem and value function."),
  earlierCounts: optional(
    list(whole("An `instanceCount`."), "For a benchmark that has grown: its earlier sizes, in order."),
  ),
  runCount,
  digest,
};
export const BenchmarkHeading = response("BenchmarkHeading", "A benchmark in a list.", benchmarkFields);
export type BenchmarkHeading = Static<typeof BenchmarkHeading>;

export const Benchmark = response("Benchmark", "Fixed rules, problems and people, which give each method one score.", {
  ...benchmarkFields,
  problems: list(BenchmarkProblem, "In order. Under the black-box rules, a token sees none."),
  entries: list(EntryProgress, "By name. A token sees only its own."),
  warnings: list(Notice, "About this request."),
});
export type Benchmark = Static<typeof Benchmark>;

export const BenchmarkList = response("BenchmarkList", "A page of benchmarks.", {
  benchmarks: list(BenchmarkHeading, "The standard ones, and then the newest first."),
  total,
});
export type BenchmarkList = Static<typeof BenchmarkList>;

const entrantFields = { benchmark: text("The contest."), entry: text("The entry that the token plays.") };

export const Entrant = response("Entrant", "What a token is for.", {
  ...entrantFields,
  practice: benchmarkFields.practice,
});

export const EntryToken = response("EntryToken", "A new token. The server keeps only its hash.", {
  ...entrantFields,
  token: text("The entrant sends it as `Authorization: Bearer <token>`."),
});
export type EntryToken = Static<typeof EntryToken>;

const BenchmarkInstance = response(
  "BenchmarkInstance",
  "The problem and the person of one run. It has a `decisionMaker` where the rules list `decisionMakers`.",
  {
    run,
    problem: text("The problem's name."),
    objectiveCount,
    valueFunction: sharedFields.valueFunction,
    decisionMaker: optional(sharedFields.decisionMaker),
    optimum: real("u*: the best value on the front, or its logarithm for `cobb-douglas` and `ces`."),
    median: real("The median of u over a sample of the front."),
  },
);
export type BenchmarkInstance = Static<typeof BenchmarkInstance>;

export const BenchmarkInstanceList = response("BenchmarkInstanceList", "A benchmark's runs.", {
  instances: list(BenchmarkInstance, "In order."),
});
