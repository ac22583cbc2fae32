import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Summarised } from "../api/archive.js";
import type { BaselineRequest } from "../api/baselines.js";
import type { Study } from "../api/studies.js";
import type { Charts } from "../api/summary.js";
import type { ExportFile, ExportOptions } from "../exports/tasks.js";
import { sum } from "../lists.js";
import { counted, listed } from "../text/words.js";
import { inParallel } from "../work/work.js";
import type { Backend } from "./backend.js";
import { inFolder, remark } from "./output.js";
import { ProgressBar } from "./progress.js";

/** What `adm study`, `adm suite` and `adm benchmark` do alike, once their subject exists. */

const FILES = ["summary", "summary.md", "summary.tex", "results.csv", "report.html"] as const;

/** A baseline, what to play it in, and how many of its runs there have ended. */
export interface Assignment {
  subject: Summarised;
  method: string;
  runs: number;
  ended: number;
  source?: BaselineRequest;
}

export function assign(
  subject: Summarised,
  { instanceCount, progress }: Pick<Study, "instanceCount" | "progress">,
  method: string,
): Assignment {
  const { finished = 0, failed = 0 } = progress.find((entry) => entry.method === method) ?? {};
  return { subject, method, runs: instanceCount, ended: finished + failed };
}

/** A few are under way at once, so that the threads have work while runs are being stored. */
export async function playAll(backend: Backend, assignments: Assignment[]): Promise<void> {
  const total = sum(assignments.map(({ runs }) => runs));
  const ended = assignments.map((assignment) => assignment.ended);
  if (sum(ended) > 0) console.error(`Resuming: ${sum(ended)} of ${total} runs have ended already.`);
  const bar = new ProgressBar(total, sum(ended));
  const play = async (index: number): Promise<void> => {
    const { subject, method, source } = assignments[index];
    for (let isDone = false; !isDone; ) {
      const { done, finished, failed } = await backend.runBaseline(subject, method, source);
      isDone = done;
      ended[index] = finished + failed;
      bar.show(sum(ended));
    }
  };
  await inParallel([...assignments.keys()], 4, play).finally(() => bar.clear());
}

export function writeExports(
  backend: Backend,
  subject: Summarised,
  folder: string,
  options: ExportOptions = {},
): Promise<void> {
  return saveExports((files) => backend.render(subject, options, files as ExportFile[]), folder);
}

/** Saves the exports, and prints the report. `render` gives the text of each file. */
export async function saveExports(
  render: (files: string[]) => Promise<string[]>,
  folder: string,
  furtherFiles: string[] = [],
): Promise<void> {
  const [report, drawn, summary, ...others] = await render(["summary.txt", "charts", ...FILES, ...furtherFiles]);
  console.log(`\n${report}`);
  const names = ["summary.json", ...FILES.slice(1), ...furtherFiles];
  const texts = [`${JSON.stringify(JSON.parse(summary), undefined, 2)}\n`, ...others];
  for (const [index, name] of names.entries()) inFolder(folder, () => writeFileSync(join(folder, name), texts[index]));
  const { charts } = JSON.parse(drawn) as Charts;
  for (const { name, svg } of charts) inFolder(folder, () => writeFileSync(join(folder, `${basename(name)}.svg`), svg));
  remark(`Wrote ${listed([...names, `${counted(charts.length, "chart")} as SVG`])} into ${folder}.`);
}
