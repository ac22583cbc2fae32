import { Command } from "commander";
import type { ModelName } from "../adm/models/kinds.js";
import type { Suite } from "../api/suites.js";
import { sum } from "../lists.js";
import { counted, listed, quoted } from "../text/words.js";
import type { Backend } from "./backend.js";
import { withBackend } from "./backend.js";
import { UsageError } from "./options.js";
import { remark, warn } from "./output.js";
import { assign, playAll, writeExports } from "./playing.js";
import { hasSettings, methodsFor } from "./study-plan.js";
import { type SuiteFlags, withSuiteFlags } from "./suite-flags.js";
import { type SuitePlan, sharedFlags, suitePlanFrom } from "./suite-plan.js";

export function suiteCommand(): Command {
  const description = "Compare the built-in methods over many problems, in one table. Run it again to resume.";
  return withSuiteFlags(new Command("suite").description(description)).action(suite);
}

function suite(flags: SuiteFlags): Promise<void> {
  const plan = suitePlanFrom(flags);
  const isBare =
    !hasSettings(sharedFlags(flags)) &&
    (flags.objectives ?? flags.decisionMakers ?? flags.valueFunctions ?? flags.independent) === undefined;
  if (!plan && (flags.name === undefined || !isBare))
    throw new UsageError("Say what to solve: --problems with names such as dtlz1,dtlz2, or --front with a file.");
  return withBackend(flags, (backend) => runOn(backend, plan, flags));
}

async function runOn(backend: Backend, plan: SuitePlan | undefined, flags: SuiteFlags): Promise<void> {
  const subject = { kind: "suite", name: plan?.name ?? (flags.name as string) } as const;
  const suite = await (plan ? backend.put<Suite>(subject, plan.request, flags.grow) : backend.get<Suite>(subject));
  if (!suite)
    throw new UsageError(`There is no suite ${quoted(subject.name)}. Say what to solve with --problems or --front.`);
  const assignments = suite.studies.flatMap((study) => {
    // A model's name starts with its kind.
    const methods = methodsFor(flags.methods, study.decisionMaker.split(" ")[0] as ModelName);
    return methods.map((method) => assign({ kind: "study", name: study.name }, study, method));
  });
  const methods = [...new Set(assignments.map(({ method }) => method))];
  const { indicator, reference } = flags;
  const known = [...new Set([...methods, ...suite.progress.map(({ method }) => method)])];
  if (reference !== undefined && !known.includes(reference))
    throw new UsageError(`--reference must be ${listed(known, "or")}, but is ${quoted(reference)}.`);

  const models = listed([...new Set(suite.studies.map(({ decisionMaker }) => decisionMaker))]);
  const size = `${counted(sum(assignments.map(({ runs }) => runs)), "run")} in ${counted(suite.studies.length, "study")}`;
  for (const line of [`Suite ${suite.name}: ${listed(methods)} under ${models}; ${size}.`, ...(plan?.remarks ?? [])])
    remark(line);
  for (const { message } of suite.warnings) warn(message);
  await playAll(backend, assignments);
  await writeExports(backend, subject, flags.out, { indicator, reference });
}
