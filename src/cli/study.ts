import { Command } from "commander";
import type { Study } from "../api/studies.js";
import { counted, listed, quoted } from "../text/words.js";
import type { Backend } from "./backend.js";
import { withBackend } from "./backend.js";
import { UsageError } from "./options.js";
import { remark, warn } from "./output.js";
import { assign, playAll, writeExports } from "./playing.js";
import { type StudyFlags, withStudyFlags } from "./study-flags.js";
import type { Plan } from "./study-plan.js";
import { extentOf, hasSettings, methodsFor, noProblem, objectivesOf, planFrom, sourceFor } from "./study-plan.js";

export function studyCommand(): Command {
  const description =
    "Compare the built-in methods on one problem, with the same simulated people. Run it again to resume.";
  return withStudyFlags(new Command("study").description(description)).action(study);
}

function study(flags: StudyFlags): Promise<void> {
  const plan = planFrom(flags);
  if (!plan && (flags.name === undefined || hasSettings(flags))) throw noProblem();
  methodsFor(flags.methods, flags.decisionMaker ?? "potential-region");
  return withBackend(flags, (backend) => runOn(backend, plan, flags));
}

async function runOn(backend: Backend, plan: Plan | undefined, flags: StudyFlags): Promise<void> {
  const subject = { kind: "study", name: plan?.name ?? (flags.name as string) } as const;
  // A name with no settings joins the study of that name as it is, if there is one.
  const isBare = flags.name !== undefined && !hasSettings(flags) && flags.objectives === undefined;
  const joined = isBare ? await backend.get<Study>(subject) : undefined;
  const study = joined ?? (plan && (await backend.put<Study>(subject, plan.request)));
  if (!study) throw new UsageError(`There is no study ${quoted(subject.name)}. ${noProblem().message}`);
  const { definition, instanceCount } = study;
  const source = joined && plan && sourceFor(definition, plan);
  if (!source && (definition.problem ?? definition.paretoFrontDigest) === undefined)
    throw new UsageError("That study names no built-in problem. Say what to solve with --problem or --front.");

  const methods = methodsFor(flags.methods, definition.decisionMaker.kind);
  const size = `${listed(methods)} with ${counted(instanceCount, "decision maker")}`;
  remark(`Study ${study.name}: ${size}, on ${objectivesOf(definition)}.`);
  remark(extentOf(definition, plan?.request.paretoFront));
  for (const { message } of study.warnings) warn(message);
  await playAll(
    backend,
    methods.map((method) => ({ ...assign(subject, study, method), source })),
  );
  await writeExports(backend, subject, flags.out, { indicator: flags.indicator });
}
