import { type BenchmarkResults, type EntryResults, isAbsent } from "../analysis/benchmark/results.js";
import type { BenchmarkOptions } from "../api/benchmark-summary.js";
import { Refusal } from "../api/refusal.js";
import { suggestion } from "../input/path.js";
import { methodsIn } from "../studies/summary-options.js";
import { quoted } from "../text/words.js";
import { type BenchmarkDefinition, headingOf, instanceViews } from "./definition.js";
import { referenceEntries, referencesOf } from "./references.js";
import { hiddenStandard } from "./standard.js";

/** What a summary is made from. `entries` are those that were played; a standard adds its reference entries. */
export function benchmarkResults(benchmark: BenchmarkDefinition, entries: EntryResults[]): BenchmarkResults {
  const references = referencesOf(benchmark);
  return {
    benchmark: headingOf(benchmark),
    instances: instanceViews(benchmark),
    hiddenStandard: hiddenStandard(benchmark)[0],
    frontWarnings: benchmark.problems.flatMap(({ name, frontWarnings = [] }) =>
      frontWarnings.map((warning) => ({ ...warning, problem: name })),
    ),
    entries: [...entries.map((entry) => described(entry, benchmark)), ...references],
    names: [
      ...new Set([...references, ...entries.toSorted((a, b) => +isAbsent(a) - +isAbsent(b))].map(({ name }) => name)),
    ],
  };
}

/**
 * Gives a baseline the description of the standard's reference entry. A client that plays one of those methods itself,
 * as the Python package does, is known by declaring the same `about`. A contest's entrants are never taken for baselines.
 */
function described(entry: EntryResults, { name, like = name, contest }: BenchmarkDefinition): EntryResults {
  const reference = referenceEntries(like).find((other) =>
    entry.isBaseline ? other.name === entry.name : !contest && other.about === entry.about,
  );
  if (!reference) return entry;
  const { about, title, citation } = reference;
  return { ...entry, isBaseline: true, about, title, citation };
}

/** The names that a request limits the result to, or undefined if it asks for all. Refuses a name that is not an entry's. */
export function chosenEntries({ names }: BenchmarkResults, { entry, entries }: BenchmarkOptions): string[] | undefined {
  const unknown = (name: string): Refusal =>
    new Refusal(404, "entry-not-found", `There is no entry ${quoted(name)}. ${suggestion(name, names)}`);
  if (entry !== undefined && !names.includes(entry)) throw unknown(entry);
  if (entries === undefined) return undefined;
  const chosen = methodsIn(entries, names, unknown);
  return names.filter((name) => name === entry || chosen.includes(name));
}

export function limitedTo(results: BenchmarkResults, names: string[] | undefined): BenchmarkResults {
  return names ? { ...results, entries: results.entries.filter(({ name }) => names.includes(name)) } : results;
}
