import { benchmarkResults } from "../../src/benchmarks/results.js";
import { benchmarkWriter } from "../../src/exports/tasks.js";
import { times } from "./numbers.js";

/** A regret that reaches exactly this many targets. */
const reaching = (targets) => 0.9 * 10 ** (-0.25 - targets / 4);

/** Each run is a number of targets, for all its iterations or for each. */
export function entry(name, runs, more = {}) {
  const regretsOf = (run) => (Array.isArray(run) ? run : times(10, () => run)).map(reaching);
  const ended = runs.map((run, index) => ({ run: index + 1, regrets: regretsOf(run) }));
  return { name, answers: "aspirations", isReference: false, restarts: 0, runs: ended, ...more };
}

export async function filesOf(benchmark, entries, options, files) {
  const write = benchmarkWriter(benchmarkResults(benchmark, entries), options);
  return Object.fromEntries(await Promise.all(files.map(async (file) => [file, await write(file)])));
}

export async function summaryOf(benchmark, entries, options = {}) {
  return JSON.parse((await filesOf(benchmark, entries, options, ["summary"])).summary);
}

export const codesOf = (notes) => notes.map(({ code }) => code);
