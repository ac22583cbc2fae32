import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Command, Option } from "commander";
import { TWIN_COUNT } from "../analysis/habits/twins.js";
import { type HabitsRequest, type HabitsSummary, LOG_OPTIONS, type LogOptions } from "../api/habits.js";
import { keysOf } from "../api/parts.js";
import { Refusal } from "../api/refusal.js";
import { type HabitsJob, habitsJobOf } from "../habits/request.js";
import { Habits } from "../habits/service.js";
import { Twins } from "../habits/twins.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { listed } from "../text/words.js";
import { Workers } from "../threads/workers.js";
import { NEVER_ABORTED } from "../work/work.js";
import { commaList, number, numbers, UsageError } from "./options.js";
import { inFolder, remark } from "./output.js";
import { ProgressBar } from "./progress.js";
import { FRONT_HELP, objectiveCount } from "./study-flags.js";
import { frontIn } from "./study-plan.js";

interface HabitsFlags extends LogOptions, Pick<HabitsRequest, "problem" | "ideal" | "nadir" | "method" | "seed"> {
  objectives?: number;
  front?: string;
  frontColumns?: string;
  header?: boolean;
  senses?: string;
  names?: string[];
  out: string;
}

/** Where standard error is no terminal, a line of progress comes this often, in seconds. */
const PACE = { terminal: 0.2, log: 10 };

export function habitsCommand(): Command {
  return new Command("habits")
    .description("Measure how people set their aspirations in a log, and which model they resemble.")
    .argument("<log>", "a table with a row for each aspiration or solution, or both in one row")
    .optionsGroup("The problem:")
    .addOption(
      new Option("--problem <name>", "a built-in problem")
        .choices(PROBLEM_NAMES)
        .conflicts(["front", "ideal", "nadir", "senses"]),
    )
    .option("--objectives <number>", "how many, where the problem lets you choose (default: 3)", objectiveCount)
    .option("--front <file>", FRONT_HELP)
    .option("--front-columns <list>", "the front's columns that hold objectives (default: detected)")
    .option("--header", "read the front's first row of numbers as a header")
    .option("--no-header", "read the front's first row of numbers as a solution")
    .option("--ideal <levels>", "each objective's best level (default: the front's)", numbers)
    .option("--nadir <levels>", "each objective's worst level (default: the front's)", numbers)
    .option("--senses <list>", "min or max, for all objectives or for each (default: min)")
    .option("--names <list>", "the objectives' names in the log (default: the problem's or the front's)", commaList)
    .optionsGroup("The twins, who are simulated people of each model:")
    .option("--method <name>", "the baseline that they meet, such as rpm; without it, none are played")
    .option("--seed <number>", "the seed of their draws (default: 1)", number)
    .optionsGroup("The log, where its header does not show it:")
    .option("--person <column>", "the column that says who it was")
    .option("--session <column>", "the column that tells one person's sessions apart")
    .option("--iteration <column>", "the column with the iteration's number")
    .option("--kind <column>", "the column that says whether a row is an aspiration or a solution")
    .option("--columns <list>", "with a column of kinds: the objectives' columns")
    .option("--aspiration <list>", "where a row has both: the aspiration's columns, such as 3-5 or ref_*")
    .option("--solution <list>", "where a row has both: the solution's columns")
    .option("--only <method>", "read only the rows with this in the column called method")
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]))
    .optionsGroup("The result:")
    .option("--out <folder>", "the folder to write the report to", "adm-habits")
    .action(habits);
}

async function habits(log: string, flags: HabitsFlags): Promise<void> {
  const job = jobFrom(log, flags);
  inFolder(flags.out, () => mkdirSync(flags.out, { recursive: true }));
  const { files = [], ...summary } = await summaryOf(job);
  console.log(files.find(({ name }) => name === "summary.txt")?.text);
  const written = [
    { name: "summary.json", text: `${JSON.stringify(summary, undefined, 2)}\n` },
    ...files.filter(({ name }) => name !== "summary.txt"),
  ];
  for (const { name, text } of written) inFolder(flags.out, () => writeFileSync(join(flags.out, name), text));
  remark(`Wrote ${listed(written.map(({ name }) => name))} into ${flags.out}.`);
}

function jobFrom(log: string, flags: HabitsFlags): HabitsJob {
  const { problem, method, seed, senses, names } = flags;
  const table = flags.front === undefined ? undefined : frontFrom(flags.front, flags);
  const { ideal = table?.front.ideal, nadir = table?.front.nadir } = flags;
  if (problem === undefined && !(ideal && nadir))
    throw new UsageError(
      "Habits are shares of each objective's range. Give --problem, --front, or --ideal and --nadir.",
    );
  const given = senses === undefined ? [] : commaList(senses);
  const count = ideal?.length ?? names?.length ?? 0;
  for (const [flag, list] of Object.entries({ names, senses: given.length > 1 ? given : undefined }))
    if (list && list.length !== count)
      throw new UsageError(`--${flag} needs an entry for each of the ${count} objectives.`);
  const objectives = Array.from({ length: count }, (_, axis) => ({
    name: names?.[axis] ?? table?.front.objectives[axis]?.name,
    sense: table?.front.objectives[axis]?.sense ?? given[axis % given.length],
  }));
  const logOptions = Object.fromEntries(keysOf(LOG_OPTIONS).map((option) => [option, flags[option]]));
  const space = { problem, objectiveCount: flags.objectives, objectives, ideal, nadir };
  const request = { ...space, paretoFront: table?.front.paretoFront, method, seed, logOptions, files: true };
  try {
    const job = habitsJobOf(request, readFileSync(log));
    const unsaid = table?.frontWarnings?.filter(({ code }) => job.warnings.every((known) => known.code !== code));
    return { ...job, warnings: [...job.warnings, ...(unsaid ?? [])] };
  } catch (error) {
    if (error instanceof Error && "syscall" in error) throw new UsageError(`Cannot read ${log}: ${error.message}.`);
    if (!(error instanceof Refusal)) throw error;
    const message = error.message
      .replace(/[Tt]he option "(\w+)"/g, "--$1")
      .replace('give it "sense": "max" in objectives', "say so with --senses");
    throw new UsageError(error.code === "invalid-table" ? `${basename(log)}: ${message}` : message);
  }
}

/** In this command --columns belongs to the log, so messages about the front name --front-columns. */
function frontFrom(file: string, { frontColumns, senses, header, decimal }: HabitsFlags): ReturnType<typeof frontIn> {
  try {
    return frontIn(file, { columns: frontColumns, senses, header, decimal });
  } catch (error) {
    throw error instanceof UsageError
      ? new UsageError(error.message.replaceAll("--columns", "--front-columns"))
      : error;
  }
}

async function summaryOf(job: HabitsJob): Promise<HabitsSummary> {
  const workers = new Workers(undefined);
  const service = new Habits(workers.for("habits"), new Twins(workers.for("twins")));
  const bar = job.twins && new ProgressBar(TWIN_COUNT, 0);
  try {
    for (;;) {
      const answer = await service.summary(job, NEVER_ABORTED, process.stderr.isTTY ? PACE.terminal : PACE.log);
      if (typeof answer === "string") return JSON.parse(answer);
      if (process.stderr.isTTY) bar?.show(answer.played);
      else remark(`${answer.played} of ${answer.total} twins have been played.`);
    }
  } finally {
    bar?.clear();
    await workers.close();
  }
}
