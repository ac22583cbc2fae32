import { Command } from "commander";
import { BENCHMARK_MODELS, type Benchmark } from "../api/benchmarks.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { planOf } from "../benchmarks/request.js";
import { RESERVED_NAMES, STANDARD_NAMES } from "../benchmarks/standard.js";
import { counted, flagOf, listed, quoted } from "../text/words.js";
import { type Backend, withBackend } from "./backend.js";
import { commaList, number, UsageError } from "./options.js";
import { remark, warn } from "./output.js";
import { assign, playAll, writeExports } from "./playing.js";
import { oneOf, withBackendFlags, withTableFlags } from "./study-flags.js";
import { methodsFor } from "./study-plan.js";
import { listOf, type SuiteFlags, withFrontFlag, withProblemFlags } from "./suite-flags.js";
import { problemsFrom } from "./suite-plan.js";

export interface BenchmarkFlags extends Omit<SuiteFlags, "noise"> {
  models?: string[];
  noise?: number[];
  like?: string;
  entry?: string;
  entries?: string;
}

const DEFINITION_FLAGS = [
  "seed",
  "instances",
  "models",
  "noise",
  "maxEvaluations",
  "problems",
  "problem",
  "objectives",
  "front",
] as const;

export function benchmarkCommand(): Command {
  const command = new Command("benchmark")
    .description("Score the built-in methods on a benchmark, and write its summary. Run it again to resume.")
    .argument("[name]", `${listed(STANDARD_NAMES, "or")}, or a benchmark of your own`, STANDARD_NAMES[0])
    .option("--methods <list>", `to play, of ${listed([...METHODS.keys()])} (default: none)`, commaList)
    .option("--entry <name>", "the entry that the verdict is about")
    .option("--entries <list>", "compare only these entries, so that others do not move a p-value")
    .optionsGroup("A benchmark of your own:")
    .option("--like <name>", "make it, with this standard's rules and other people", oneOf([...STANDARD_NAMES]))
    .option("--seed <number>", "of its people (default: 1)", number);
  withPeopleFlags(command).option("--grow", "add people until it has --instances, and play only the new runs");
  return withBackendFlags(withTableFlags(withFrontFlag(withProblemFlags(command)))).action(benchmark);
}

/** What a benchmark of one's own and a contest may set otherwise than their standard. */
export function withPeopleFlags(command: Command): Command {
  const byDefault = "(default: the standard's)";
  return command
    .option("--instances <number>", `people for each problem and value function ${byDefault}`, number)
    .option("--models <list>", `any of ${listed(BENCHMARK_MODELS)} ${byDefault}`, listOf(oneOf([...BENCHMARK_MODELS])))
    .option("--noise <list>", `the levels of noise ${byDefault}`, listOf(number))
    .option("--max-evaluations <number>", `in an iteration, under the black-box rules ${byDefault}`, number);
}

function benchmark(name: string, flags: BenchmarkFlags): Promise<void> {
  const growTo = flags.grow ? flags.instances : undefined;
  if (flags.grow && growTo === undefined) throw new UsageError("--grow needs the new number of --instances.");
  // A name is enough to grow a benchmark, so --instances does not then call for --like.
  const { request, remarks } = requestFrom(
    name,
    flags.grow && !flags.like ? { ...flags, instances: undefined } : flags,
  );
  const methods = flags.methods ? methodsFor(flags.methods, "smooth-front") : [];
  return withBackend(flags, async (backend) => {
    const subject = { kind: "benchmark", name } as const;
    let found = await backend.get<Benchmark>(subject);
    // Joining at the present size refuses flags that describe another benchmark, before anything grows.
    const size = growTo !== undefined && found && { instanceCount: found.instanceCount };
    if (request) found = await backend.put<Benchmark>(subject, { ...request, ...size });
    if (!found) {
      const advice = `Name ${listed(STANDARD_NAMES, "or")}, or make it with --like.`;
      throw new UsageError(`There is no benchmark ${quoted(name)}. ${advice}`);
    }
    if (growTo !== undefined) found = await backend.growBenchmark(name, growTo);
    for (const line of remarks) remark(line);
    for (const { message } of found.warnings) warn(message);
    if (methods.length > 0) await play(backend, found, methods);
    await writeExports(backend, subject, flags.out, { entry: flags.entry, entries: flags.entries });
  });
}

/** The definition of a benchmark of one's own, checked before any file is made. Without --like there is none. */
export function requestFrom(name: string, flags: BenchmarkFlags): { request?: object; remarks: string[] } {
  const { like, seed, instances: instanceCount, models, noise, maxEvaluations } = flags;
  const { problems, remarks } = problemsFrom({ ...flags, noise: undefined });
  const defining = DEFINITION_FLAGS.find((flag) => flags[flag] !== undefined);
  const example = `adm benchmark tuning --like exact-2`;
  if (like === undefined ? defining : RESERVED_NAMES.includes(name))
    throw new UsageError(
      `${flagOf(defining ?? "like")} makes a benchmark of your own. Give a name and --like: ${example}`,
    );
  if (flags.objectives && problems.length === 0)
    throw new UsageError("--objectives gives the sizes of the problems. Use it with --problems.");
  if (like === undefined) return { remarks };
  const request = {
    like,
    seed,
    instanceCount,
    models,
    noise,
    maxEvaluations,
    problems: problems.length > 0 ? problems : undefined,
  };
  planOf(request);
  return { request, remarks };
}

function play(backend: Backend, { name, runCount, entries }: Benchmark, methods: string[]): Promise<void> {
  remark(`Benchmark ${name}: ${listed(methods)}; ${counted(methods.length * runCount, "run")}.`);
  const progress = entries.filter(({ isReference }) => !isReference).map((entry) => ({ ...entry, method: entry.name }));
  const assignments = methods.map((method) =>
    assign({ kind: "benchmark", name }, { instanceCount: runCount, progress }, method),
  );
  return playAll(backend, assignments);
}
