import { Command } from "commander";
import { sum } from "../adm/values/formula.js";
import type { Study } from "../api/studies.js";
import type { SuiteFindings } from "../api/suite-summary.js";
import type { Suite } from "../api/suites.js";
import { counted, listed, quoted } from "../api/words.js";
import { Client, type Server, studyPath } from "../baselines/client.js";
import { runStudies, type StudyRuns } from "../baselines/run-all.js";
import { printable, type Report } from "../reports/report.js";
import { suiteReport } from "../reports/suite/report.js";
import { UsageError } from "./options.js";
import { ProgressBar } from "./progress.js";
import { ordersFor, ownSource, putSparingly, withServer, writeExports } from "./running.js";
import { hasSettings, methodsFor, type Source, warn } from "./study-plan.js";
import { type SuiteFlags, withSuiteFlags } from "./suite-flags.js";
import { type SuitePlan, sharedFlags, suitePlanFrom } from "./suite-plan.js";

export function suiteCommand(): Command {
  const description = "Compare the built-in methods over many problems, in one table. Run it again to resume.";
  return withSuiteFlags(new Command("suite").description(description)).action(suite);
}

function suitePath(name: string): string {
  return `/v1/suites/${encodeURIComponent(name)}`;
}

function suite(flags: SuiteFlags): Promise<void> {
  const plan = suitePlanFrom(flags);
  const isBare = !hasSettings(sharedFlags(flags)) && (flags.objectives ?? flags.decisionMakers) === undefined;
  if (!plan && (flags.name === undefined || !isBare))
    throw new UsageError("Say what to solve: --problems with names such as dtlz1,dtlz2, or --front with a file.");
  return withServer(flags, plan?.fronts ?? new Map(), (server) => runOn(server, plan, flags));
}

async function runOn(server: Server, plan: SuitePlan | undefined, flags: SuiteFlags): Promise<void> {
  const client = new Client(server);
  const suite = plan ? await putSuite(client, plan) : await client.json<Suite>("GET", suitePath(flags.name ?? ""));
  const studies = await runsOf(client, server, suite, flags);
  const methods = [...new Set(studies.flatMap(({ methods }) => methods))];
  const { indicator, reference } = flags;
  const known = [...new Set([...methods, ...suite.progress.map(({ method }) => method)])];
  if (reference !== undefined && !known.includes(reference))
    throw new UsageError(`--reference must be ${listed(known, "or")}, but is ${quoted(reference)}.`);

  const [total, ended] = [sum(studies.map(({ orders }) => orders.length)), sum(studies.map((own) => own.ended))];
  const models = listed([...new Set(suite.studies.map(({ decisionMaker }) => decisionMaker))]);
  const size = `${counted(total, "run")} in ${counted(studies.length, "study")}`;
  for (const line of [`Suite ${suite.name}: ${listed(methods)} under ${models}; ${size}.`, ...(plan?.remarks ?? [])])
    console.error(printable(line));
  for (const { message } of suite.warnings) warn(message);
  if (ended > 0) console.error(`Resuming: ${ended} of ${total} runs have ended already.`);

  const bar = new ProgressBar(total, ended);
  try {
    const open = studies.filter((own) => own.ended < own.orders.length);
    await runStudies(open, flags.workers, () => bar.tick());
  } finally {
    bar.clear();
  }
  const query = new URLSearchParams({ ...(indicator && { indicator }), ...(reference && { reference }) });
  await writeExports(client, suitePath(suite.name), flags.out, plainReport, `?${query}`);
}

/** A terminal shows nothing in bold. */
function plainReport(summary: SuiteFindings): Report {
  const report = suiteReport(summary);
  for (const table of [...report.tables, ...report.sections.flatMap(({ tables }) => tables)])
    table.caption = table.caption.replace(/ [^.]* in bold\./, "");
  return report;
}

function putSuite(client: Client, { name, request, shortRequest, fronts }: SuitePlan): Promise<Suite> {
  return putSparingly(client, suitePath(name), request, fronts.size > 0 ? shortRequest : undefined);
}

async function runsOf(
  client: Client,
  server: Server,
  suite: Suite,
  flags: SuiteFlags,
): Promise<(StudyRuns & { methods: string[]; ended: number })[]> {
  // A front is fetched and held once, however many decision makers meet it.
  const sources = new Map<string, Source>();
  const studies = [];
  for (const { name } of suite.studies) {
    const study = await client.json<Study>("GET", studyPath(name));
    const { problem, paretoFrontDigest, ideal, nadir, objectives, decisionMaker } = study.definition;
    if ((problem ?? paretoFrontDigest) === undefined)
      throw new UsageError(
        `The study ${quoted(name)} has no problem and no front, so no built-in method can run in it.`,
      );
    const key = JSON.stringify([problem, paretoFrontDigest, ideal, nadir, objectives]);
    const source = sources.get(key) ?? (await ownSource(client, study));
    sources.set(key, source);
    const methods = methodsFor(flags.methods, decisionMaker.kind);
    studies.push({ assignment: { server, study: name, source }, methods, ...ordersFor(study, methods) });
  }
  return studies;
}
