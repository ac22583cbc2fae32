import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { MODELS, type ModelName, type ModelParameters } from "../adm/models/kinds.js";
import { IMPERFECTIONS, type Imperfections } from "../adm/perception.js";
import { type FormulaParameters, VALUE_KINDS, type ValueKindName } from "../adm/values/kinds.js";
import { LIMITS } from "../api/limits.js";
import { type Described, ofAll, ofKinds } from "../api/parameters.js";
import { DISTRIBUTIONS, type StudyRequest } from "../api/studies.js";
import { DEFAULT_INDICATOR } from "../api/suite-summary.js";
import { RANKED_INDICATORS } from "../api/summary.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { suggestion } from "../input/path.js";
import type { TableOptions } from "../input/table/table.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { SUITE_DEFAULTS } from "../suites/request.js";
import { flagOf, quoted } from "../text/words.js";
import { commaList, number, numberRows, numbers, wholeBetween } from "./options.js";

type Numbers<Name extends string> = Partial<Record<Name, number>>;

export interface StudyFlags
  extends TableOptions,
    Numbers<
      | "objectives"
      | "instances"
      | "seed"
      | "horizon"
      | "target"
      | "maxIterations"
      | "tolerance"
      | "maxSolutions"
      | "maxQueries"
      | "maxEvaluations"
    >,
    FormulaParameters,
    ModelParameters,
    Imperfections {
  problem?: string;
  front?: string;
  senses?: string;
  methods?: string[];
  distribution?: (typeof DISTRIBUTIONS)[number];
  weightRange?: number[];
  weights?: number[][];
  grid?: number[][];
  stopAtTarget?: boolean;
  indicator?: string;
  valueFunction?: ValueKindName;
  decisionMaker?: ModelName;
  name?: string;
  out: string;
  db?: string;
  url?: string;
  workers: number;
}

const PARAMETERS = { model: ofKinds(MODELS), value: ofKinds(VALUE_KINDS), imperfections: ofAll(IMPERFECTIONS) };

function optionFor({ name, type, help }: Described): Option {
  const words = help.replaceAll("`", "");
  return type === "points"
    ? new Option(`${flagOf(name)} <rows>`, `${words} Write 1,2/3,4.`).argParser(numberRows)
    : new Option(`${flagOf(name)} <number>`, words).argParser(number);
}

const DEFAULTS = {
  study: { instances: 100, distribution: "range", iterations: 25, model: "potential-region", indicator: "accuracy" },
  suite: {
    instances: SUITE_DEFAULTS.instances,
    distribution: "simplex",
    iterations: `the horizon, or ${SUITE_DEFAULTS.iterations}`,
    model: "see --decision-makers",
    indicator: DEFAULT_INDICATOR,
  },
};

export function oneOf(known: string[]): (name: string) => string {
  return (name) => {
    if (known.includes(name)) return name;
    throw new InvalidArgumentError(`There is no ${quoted(name)}. ${suggestion(name, known)}`);
  };
}

export const objectiveCount = wholeBetween(LIMITS.fewestObjectives, LIMITS.objectives);
export const FRONT_HELP = "your own problem: a table of its Pareto front, with a row for each solution";

export function withStudyFlags(command: Command): Command {
  return withSharedFlags(withOneProblemFlags(command), "study");
}

export function withOneProblemFlags(command: Command): Command {
  return command
    .optionsGroup("The problem:")
    .addOption(new Option("--problem <name>", "a built-in problem").choices(PROBLEM_NAMES).conflicts("front"))
    .addOption(
      new Option("--objectives <number>", "the number of objectives, where the problem lets you choose (default: 3)")
        .argParser(objectiveCount)
        .conflicts("front"),
    )
    .option("--front <file>", FRONT_HELP);
}

/**
 * Those that follow --front, for a study and a suite alike. The server checks the values, so the flags and the API refuse
 * the same things in the same words.
 */
export function withSharedFlags(command: Command, noun: keyof typeof DEFAULTS): Command {
  const { instances, distribution, iterations, model, indicator } = DEFAULTS[noun];
  withTableFlags(command)
    .optionsGroup("The study:")
    .option(
      "--methods <list>",
      `the built-in methods to play: any of ${[...METHODS.keys()].join(", ")} (default: rpm, and nimbus where the model allows)`,
      commaList,
    )
    .option("--instances <number>", `how many simulated people to draw (default: ${instances})`, number)
    .addOption(
      new Option(
        "--distribution <name>",
        `how their weights are drawn; simplex gives more varied people (default: ${distribution})`,
      ).choices(DISTRIBUTIONS),
    )
    .option(
      "--weight-range <low,high>",
      "the limits of each weight, for the distribution range (default: 1,2)",
      numbers,
    )
    .option("--weights <rows>", "list each person's weights instead, such as 1,1,1/1,2,1", numberRows)
    .option(
      "--grid <levels>",
      "or take every combination of these levels of each weight, such as 0.5,1/0.5,1/1",
      numberRows,
    )
    .option("--seed <number>", "the seed of all random draws (default: 1)", number)
    .option("--horizon <number>", "judge the methods on this many iterations (default: 10)", number)
    .option("--target <share>", "the share of the optimum's value that counts as success (default: 0.95)", number)
    .option("--max-iterations <number>", `the length of a run (default: ${iterations})`, number)
    .option("--max-solutions <number>", "the most solutions that a method may show at once", number)
    .option("--max-queries <number>", "the most queries that a method may ask in a run", number)
    .option(
      "--max-evaluations <number>",
      "the most evaluations that your own method may report in an iteration",
      number,
    )
    .option("--stop-at-target", "end a run once it has reached both the target and the horizon")
    .option(
      "--indicator <name>",
      `the figure to judge by: one of ${RANKED_INDICATORS.join(", ")} (default: ${indicator})`,
      oneOf(RANKED_INDICATORS),
    )
    .optionsGroup("The decision maker:")
    .addOption(
      new Option(
        "--decision-maker <kind>",
        `the model of how a person answers; use smooth-front to compare methods (default: ${model})`,
      ).choices(Object.keys(MODELS)),
    )
    .addOption(
      new Option("--value-function <kind>", "how a person values a solution (default: cobb-douglas)").choices(
        Object.keys(VALUE_KINDS),
      ),
    )
    .option(
      "--tolerance <share>",
      "two levels of an objective count as equal within this share of its range (default: 1e-6)",
      number,
    );
  for (const parameter of Object.values(PARAMETERS).flat()) command.addOption(optionFor(parameter));
  return withBackendFlags(command).option(
    "--name <name>",
    `the ${noun}'s name; with no other settings, continue the existing ${noun} of that name`,
  );
}

/** How to read the table of --front. */
export function withTableFlags(command: Command): Command {
  return command
    .option(
      "--columns <list>",
      "the table's columns that hold objectives: names, numbers from 1, or ranges (default: detected)",
    )
    .option("--senses <list>", "min or max, for all objectives or for each (default: min)")
    .option("--header", "read the table's first row of numbers as a header")
    .option("--no-header", "read the table's first row of numbers as a solution")
    .addOption(
      new Option("--decimal <mark>", "the table's decimal mark, where it cannot be detected").choices([
        "point",
        "comma",
      ]),
    );
}

export function withBackendFlags(command: Command): Command {
  return command
    .optionsGroup("Where it runs:")
    .option("--out <folder>", "the folder to write the results to", "adm-results")
    .addOption(new Option("--db <file>", "the database (default: study.sqlite in the results folder)").conflicts("url"))
    .option("--url <url>", "use a running server instead of a database; its key comes from ADM_API_KEY")
    .option(
      "--workers <number>",
      "how many threads play the runs; with --url, the server plays them",
      wholeBetween(1, 256),
      availableParallelism(),
    );
}

/** The study's definition as far as the flags give it, without the problem. Unset flags are left undefined. */
export function definitionFrom(flags: StudyFlags): StudyRequest {
  const { weightRange, weights, grid, seed, horizon, tolerance, maxIterations } = flags;
  const given = (parameters: Described[]): object =>
    Object.fromEntries(parameters.map(({ name }) => [name, flags[name as keyof StudyFlags]]));
  return {
    instances: { count: flags.instances, distribution: flags.distribution, weightRange, weights, grid },
    seed,
    horizon,
    targetValue: flags.target,
    tolerance,
    stop: { maxIterations },
    maxSolutions: flags.maxSolutions,
    maxQueries: flags.maxQueries,
    maxEvaluations: flags.maxEvaluations,
    valueFunction: { kind: flags.valueFunction, ...given(PARAMETERS.value) },
    decisionMaker: {
      kind: flags.decisionMaker,
      ...given(PARAMETERS.model),
      imperfections: given(PARAMETERS.imperfections),
    },
  };
}
