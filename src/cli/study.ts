import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import type { Study, Summary } from "../api/studies.js";
import { counted, listed } from "../api/words.js";
import { Client, ClientError, type Server, studyPath } from "../baselines/client.js";
import { runAll } from "../baselines/run-all.js";
import { startServer } from "../http/server.js";
import { printable, summaryText } from "../reports/terminal.js";
import { apiKey, UsageError } from "./options.js";
import { ProgressBar } from "./progress.js";
import { type StudyFlags, withStudyFlags } from "./study-flags.js";
import { hasSettings, methodsFor, noProblem, type Plan, planFrom, sourceFor } from "./study-plan.js";

const EXPORTS = {
  "summary.json": "summary",
  "summary.md": "summary.md",
  "summary.tex": "summary.tex",
  "results.csv": "results.csv",
  "report.html": "report.html",
};

export function studyCommand(): Command {
  const description = "Compare the built-in methods on the same decision makers. Run it again to resume.";
  return withStudyFlags(new Command("study").description(description)).action(study);
}

async function study(flags: StudyFlags): Promise<void> {
  const plan = planFrom(flags);
  if (!plan && (flags.name === undefined || hasSettings(flags))) throw noProblem();
  methodsFor(flags.methods, flags.decisionMaker ?? "potential-region");
  if (flags.url !== undefined && !/^https?:\/\/./.test(flags.url))
    throw new UsageError("--url must start with http:// or https://.");
  inFolder(flags.out, () => mkdirSync(flags.out, { recursive: true }));
  for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.once(signal, () => {
      // Every acknowledged iteration is already on disk.
      console.error("\nStopped. Run the same command again to resume.");
      process.exit(code);
    });
  }
  if (flags.url !== undefined) return runOn({ url: flags.url, apiKey: apiKey() }, plan, flags);

  const db = flags.db ?? join(flags.out, "study.sqlite");
  const key = crypto.randomUUID();
  const server = await startServer({
    host: "127.0.0.1",
    port: 0,
    db,
    threads: flags.workers,
    queue: 10_000,
    apiKey: key,
  });
  try {
    await runOn({ url: server.url, apiKey: key }, plan, flags);
    console.error(printable(`To see each run: adm serve --db ${db}`));
  } finally {
    await server.close();
  }
}

async function runOn(server: Server, plan: Plan | undefined, flags: StudyFlags): Promise<void> {
  const client = new Client(server);
  const { name, definition, instanceCount, progress } = await openStudy(client, plan, flags);
  const source = sourceFor(definition, plan?.source);
  const methods = methodsFor(flags.methods, definition.decisionMaker.kind);
  const objectives = definition.objectives.map((objective) => `${objective.name} (${objective.sense})`);
  console.error(
    printable(
      `Study ${name}: ${listed(methods)} with ${counted(instanceCount, "decision maker")}, on ${listed(objectives)}.`,
    ),
  );

  const orders = Array.from({ length: instanceCount }, (_, index) =>
    methods.map((method) => ({ method, instance: index + 1 })),
  ).flat();
  const ended = progress
    .filter(({ method }) => methods.includes(method))
    .reduce((sum, { finished, failed }) => sum + finished + failed, 0);
  if (ended > 0) console.error(`Resuming: ${ended} of ${orders.length} runs have ended already.`);
  const bar = new ProgressBar(orders.length, ended);
  try {
    await runAll({ server, study: name, source }, orders, flags.workers, () => bar.tick());
  } finally {
    bar.clear();
  }

  for (const [file, route] of Object.entries(EXPORTS)) {
    let text = await client.text("GET", `${studyPath(name)}/${route}`);
    if (route === "summary") {
      const summary = JSON.parse(text) as Summary;
      console.log(`\n${summaryText(summary)}`);
      text = `${JSON.stringify(summary, undefined, 2)}\n`;
    }
    inFolder(flags.out, () => writeFileSync(join(flags.out, file), text));
  }
  console.error(printable(`Wrote ${listed(Object.keys(EXPORTS))} into ${flags.out}.`));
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
  return client.json<Study>("PUT", studyPath(plan.name), plan.request);
}

function inFolder(folder: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`Cannot write into ${folder}: ${(error as Error).message}. Choose another folder with --out.`);
  }
}
