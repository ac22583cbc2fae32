import { readFileSync } from "node:fs";
import { type Command, Option } from "commander";
import { VALUE_KINDS } from "../adm/values/kinds.js";
import { Refusal } from "../api/refusal.js";
import { OUTCOMES } from "../api/trials.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { decodeText } from "../input/decode.js";
import { parseJson } from "../input/json.js";
import { isRecord } from "../input/json-schema.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { listed, quoted } from "../text/words.js";
import { trialProposalOf } from "../trials/definition.js";
import { commaList, number, UsageError } from "./options.js";
import { remark, warn } from "./output.js";
import { withOneProblemFlags, withTableFlags } from "./study-flags.js";
import { extentOf, objectivesOf, type TableFlags, tableFrom } from "./study-plan.js";

/** The flags of `adm trial` that define the trial, and the request that they make. */

/** Flags that are fields as they stand, and flags that name a file of plain text. */
const PLAIN_FIELDS = [
  "problem",
  "design",
  "participants",
  "maxIterations",
  "maxSolutions",
  "idleMinutes",
  "title",
  "primary",
  "completionUrl",
] as const;
const TEXT_FIELDS = ["story", "consent", "instructions"] as const;

export interface DefinitionFlags
  extends TableFlags,
    Partial<Record<(typeof PLAIN_FIELDS)[number], unknown>>,
    Partial<Record<(typeof TEXT_FIELDS)[number] | "questions" | "definition" | "valueFunction", string>> {
  objectives?: number;
  methods?: string[];
  answers?: string[];
}

type Fields = Record<string, unknown>;

export function withDefinitionFlags(command: Command): Command {
  return withTableFlags(withOneProblemFlags(command))
    .optionsGroup("The trial:")
    .option("--methods <list>", `any of ${listed([...METHODS.keys()])} (default: rpm,nimbus)`, commaList)
    .option(
      "--answers <list>",
      "what people give a method, where not its usual: such as rpm=classifications",
      commaList,
    )
    .addOption(
      new Option("--design <name>", "within: everyone meets every method; between: one (default: within)").choices([
        "within",
        "between",
      ]),
    )
    .option("--participants <number>", "how many people are wanted (default: 20)", number)
    .option("--max-iterations <number>", "the most iterations of a task (default: 10)", number)
    .option("--max-solutions <number>", "the most solutions shown in an iteration (default: 5)", number)
    .option(
      "--idle-minutes <number>",
      "after this long without a step, a person frees their place (default: 30)",
      number,
    )
    .addOption(
      new Option(
        "--value-function <kind>",
        "assign preferences of this kind (default: people follow their own)",
      ).choices(Object.keys(VALUE_KINDS)),
    )
    .option("--primary <outcome>", `what the verdict rests on: a rating's id, or ${listed([...OUTCOMES], "or")}`)
    .optionsGroup("What people read:")
    .option("--title <text>", "the heading of their pages")
    .option("--story <file>", "the problem in plain words")
    .option("--consent <file>", "what they agree to, as plain text")
    .option("--instructions <file>", "what they read before their first task, as plain text")
    .option("--questions <file>", "what they are asked after each task: a JSON list, each with id, text and kind")
    .option("--completion-url <url>", "where they go on to at the end")
    .option(
      "--definition <file>",
      "any fields of the definition as JSON, such as the objectives' units; flags come first",
    );
}

/** Checked before any file is made. Undefined if the flags define nothing, so that the name alone says which trial. */
export function requestFrom(flags: DefinitionFlags): Fields | undefined {
  const base = flags.definition === undefined ? {} : jsonIn(flags.definition);
  if (!isRecord(base))
    throw new UsageError(`${flags.definition} must hold a JSON object, such as {"participants": 20}.`);
  const table = tableFrom(flags)?.front;
  const given = Object.entries({
    ...Object.fromEntries(PLAIN_FIELDS.map((field) => [field, flags[field]])),
    ...Object.fromEntries(TEXT_FIELDS.map((field) => [field, flags[field] && textIn(flags[field])])),
    ...(table && { ...table, objectives: described(table.objectives, base.objectives) }),
    objectiveCount: flags.objectives,
    questions: flags.questions && jsonIn(flags.questions),
    valueFunction: flags.valueFunction && {
      ...(isRecord(base.valueFunction) && base.valueFunction),
      kind: flags.valueFunction,
    },
    methods: flags.methods || flags.answers ? methodsFrom(flags) : undefined,
  }).filter(([, value]) => value !== undefined);
  if (given.length === 0 && flags.definition === undefined) return undefined;
  const request: Fields = { methods: methodsFrom({}), ...base, ...Object.fromEntries(given) };
  if (request.problem === undefined && request.ideal === undefined)
    throw new UsageError(
      `Say what people are to solve: --front with a file, or --problem with ${listed(PROBLEM_NAMES, "or")}. To change a trial, repeat its whole command.`,
    );
  for (const { message } of trialProposalOf(request).warnings) warn(message);
  if (table) remark(`The objectives are ${objectivesOf(table)}. ${extentOf(table, table.paretoFront)}`);
  return request;
}

function methodsFrom({ methods = ["rpm", "nimbus"], answers = [] }: DefinitionFlags): Fields[] {
  const pairs = answers.map((pair) => pair.split("=").map((part) => part.trim()));
  const stray = pairs.find((pair) => pair.length !== 2 || !methods.includes(pair[0]));
  if (stray)
    throw new UsageError(
      `--answers takes one of the methods and what it is given, such as ${methods[0]}=classifications, and not ${quoted(stray.join("="))}.`,
    );
  return methods.map((name) => ({ name, baseline: true, answers: Object.fromEntries(pairs)[name] }));
}

/** The table's objectives, with what the definition says of each: by name if it names a column, and otherwise in order. */
function described(columns: { name?: string }[], descriptions: unknown): unknown {
  if (descriptions === undefined) return columns;
  if (!Array.isArray(descriptions) || !descriptions.every(isRecord) || descriptions.length !== columns.length)
    throw new UsageError(`The definition's objectives must be a list of ${columns.length} objects, as the front has.`);
  const byName = columns.map(({ name }) => descriptions.find((entry) => entry.name === name));
  if (byName.every(Boolean)) return columns.map((column, axis) => ({ ...column, ...byName[axis] }));
  if (byName.some((entry, axis) => entry && entry !== descriptions[axis]))
    throw new UsageError(
      `Give the definition's objectives the front's names, or its order: ${listed(columns.map(({ name }) => String(name)))}.`,
    );
  return columns.map((column, axis) => ({ ...column, ...descriptions[axis] }));
}

/** The same whichever editor saved it, since a definition that differs cannot resume a trial. */
function textIn(file: string): string {
  try {
    return decodeText(readFileSync(file))
      .replace(/[ \t]*(\r\n?|\n)/g, "\n")
      .normalize("NFC")
      .trim();
  } catch (error) {
    if (error instanceof Refusal)
      throw new UsageError(`${file} cannot be read as text. Save it as plain text, in UTF-8.`);
    throw new UsageError(`Cannot read ${file}: ${(error as Error).message}.`);
  }
}

function jsonIn(file: string): unknown {
  const text = textIn(file);
  if (!/^[[{]/.test(text)) throw new UsageError(`${file} must hold JSON, which starts with [ or {.`);
  return parseJson(text, file);
}
