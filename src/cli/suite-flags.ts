import { type Command, InvalidArgumentError, Option } from "commander";
import { MODELS, type ModelName } from "../adm/models/kinds.js";
import type { ValueKindName } from "../adm/values/kinds.js";
import { VALUE_KINDS } from "../adm/values/kinds.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { SUITE_DEFAULTS } from "../suites/request.js";
import { listed } from "../text/words.js";
import { commaList } from "./options.js";
import { FRONT_HELP, objectiveCount, oneOf, type StudyFlags, withSharedFlags } from "./study-flags.js";

export interface SuiteFlags extends Omit<StudyFlags, "problem" | "objectives" | "front"> {
  problems?: string[];
  problem?: string[];
  objectives?: number[];
  front?: string[];
  decisionMakers?: ModelName[];
  valueFunctions?: ValueKindName[];
  independent?: boolean;
  reference?: string;
  grow?: boolean;
}

/** A list with commas, whose flag may also be given again. What is repeated counts once. */
export function listOf<Item>(read: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => {
    const items = commaList(text);
    if (items.length === 0) throw new InvalidArgumentError("It must not be empty.");
    return [...new Set([...earlier, ...items.map(read)])];
  };
}

export function withProblemFlags(command: Command): Command {
  const problems = listOf(oneOf(PROBLEM_NAMES));
  return command
    .option("--problems <list>", `built-in problems: any of ${listed(PROBLEM_NAMES, "and", 99)}`, problems)
    .addOption(new Option("--problem <name>").argParser(problems).hideHelp())
    .option(
      "--objectives <list>",
      "the numbers of objectives, for each problem that lets you choose (default: 3)",
      listOf(objectiveCount),
    );
}

export function withFrontFlag(command: Command): Command {
  return command
    .optionsGroup("Your own fronts:")
    .option("--front <file>", `${FRONT_HELP}; give it once for each file`, (file: string, earlier: string[] = []) => [
      ...new Set([...earlier, file]),
    ]);
}

export function withSuiteFlags(command: Command): Command {
  const [models, values] = [Object.keys(MODELS), Object.keys(VALUE_KINDS)];
  withProblemFlags(command.optionsGroup("The suite:"))
    .addOption(
      new Option(
        "--decision-makers <list>",
        `the models of a person: any of ${listed(models)} (default: ${SUITE_DEFAULTS.decisionMakers})`,
      )
        .argParser(listOf(oneOf(models)))
        .conflicts("decisionMaker"),
    )
    .addOption(
      new Option("--value-functions <list>", `any of ${listed(values)}; the methods get a separate ranking under each`)
        .argParser(listOf(oneOf(values)))
        .conflicts("valueFunction"),
    )
    .option("--independent", "draw each problem's people anew, so that a verdict does not rest on one sample of them")
    .option("--reference <method>", "the method that the table compares the others with")
    .option("--grow", "add problems or people to the existing suite --name, and play only the new runs");
  return withSharedFlags(withFrontFlag(command), "suite");
}
