import { Command } from "commander";
import type { Study } from "../api/studies.js";
import { counted, listed } from "../api/words.js";
import { Client, ClientError, type Server, studyPath } from "../baselines/client.js";
import { runAll } from "../baselines/run-all.js";
import { printable } from "../reports/report.js";
import { studyReport } from "../reports/study/report.js";
import { flatten } from "../run/rows.js";
import { ProgressBar } from "./progress.js";
import { ordersFor, ownSource, putSparingly, withServer, writeExports } from "./running.js";
import { type StudyFlags, withStudyFlags } from "./study-flags.js";
import {
  checkSource,
  extentOf,
  hasSettings,
  methodsFor,
  noProblem,
  objectivesOf,
  type Plan,
  planFrom,
  type Source,
  sourceWith,
  warn,
} from "./study-plan.js";

export function studyCommand(): Command {
  const description = "Compare the built-in methods on the same decision makers. Run it again to resume.";
  return withStudyFlags(new Command("study").description(description)).action(study);
}

function study(flags: StudyFlags): Promise<void> {
  const plan = planFrom(flags);
  if (!plan && (flags.name === undefined || hasSettings(flags))) throw noProblem();
  methodsFor(flags.methods, flags.decisionMaker ?? "potential-region");
  const fronts = new Map<string, Float64Array>();
  const { paretoFrontDigest, ideal = [] } = plan?.definition ?? {};
  if (paretoFrontDigest && plan?.request.paretoFront)
    fronts.set(paretoFrontDigest, flatten(plan.request.paretoFront, ideal.length));
  return withServer(flags, fronts, (server) => runOn(server, plan, flags));
}

async function runOn(server: Server, plan: Plan | undefined, flags: StudyFlags): Promise<void> {
  const client = new Client(server);
  const study = await openStudy(client, plan, flags);
  const { name, definition } = study;
  if (plan) checkSource(definition, plan);
  const source = plan ? sourceWith(plan.source, definition) : await ownSource(client, study);
  const methods = methodsFor(flags.methods, definition.decisionMaker.kind);
  for (const line of openingLines(study, source, methods)) console.error(printable(line));
  for (const { message } of study.warnings) warn(message);

  const { orders, ended } = ordersFor(study, methods);
  if (ended > 0) console.error(`Resuming: ${ended} of ${orders.length} runs have ended already.`);
  const bar = new ProgressBar(orders.length, ended);
  try {
    await runAll({ server, study: name, source }, orders, flags.workers, () => bar.tick());
  } finally {
    bar.clear();
  }
  await writeExports(client, studyPath(name), flags.out, studyReport);
}

function openingLines({ name, definition, instanceCount }: Study, source: Source, methods: string[]): string[] {
  return [
    `Study ${name}: ${listed(methods)} with ${counted(instanceCount, "decision maker")}, on ${objectivesOf(definition)}.`,
    extentOf(definition, "front" in source ? source.front.paretoFront : undefined),
  ];
}

/** A name with no settings joins the study of that name as it is, if there is one. */
async function openStudy(client: Client, plan: Plan | undefined, flags: StudyFlags): Promise<Study> {
  if (flags.name !== undefined && !hasSettings(flags) && flags.objectives === undefined) {
    try {
      return await client.json<Study>("GET", studyPath(flags.name));
    } catch (error) {
      if (!(plan && error instanceof ClientError && error.status === 404)) throw error;
    }
  }
  if (!plan) throw noProblem();
  const { paretoFrontDigest } = plan.definition;
  const withDigest = paretoFrontDigest ? { ...plan.request, paretoFront: undefined, paretoFrontDigest } : undefined;
  return putSparingly(client, studyPath(plan.name), plan.request, withDigest);
}
