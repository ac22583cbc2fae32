import { findBenchmark } from "../../benchmarks/stored.js";
import { regretsOf, targetScore } from "../../indicators/regret.js";
import { builtInProblem } from "../../problems/catalogue.js";
import type { StoredEntry } from "../../store/benchmarks.js";
import type { Tables } from "../../store/store.js";
import { fixed, rounded } from "../../text/numbers.js";
import { queryOf, type RunListing } from "../choices.js";
import { html } from "../html.js";
import { benchmarkAddress } from "../parts.js";
import type { Place } from "../session/place.js";

/** A run has a page only once it has ended, so its regrets are final. */
export function placeInEntry(
  tables: Tables,
  entry: StoredEntry,
  { key, run }: { key: number; run: number },
  { part, within, runs }: RunListing,
): Place {
  const benchmark = findBenchmark(tables, entry.benchmark, true);
  const { name, ideal, paretoFront } = benchmark.problems[benchmark.runs[run - 1].problem];
  const scores = tables.iterations.steps(key, ideal.length).map(({ score }) => score ?? undefined);
  const regrets = regretsOf(scores, benchmark.runs[run - 1], benchmark.rules.maxIterations);
  const address = benchmarkAddress(benchmark.name) + queryOf({ entry: entry.name, part, within, runs });
  return {
    title: `${entry.name}, run ${run}`,
    trail: [html`<a href="${address}#runs">${benchmark.name}</a>`],
    pen: 0,
    facts: {
      Problem: `${name}, ${ideal.length} objectives`,
      Score: fixed(100 * targetScore(regrets)),
      "Regret after each iteration": regrets.map((regret) => rounded(regret, 2)).join(", "),
    },
    problem: paretoFront ? undefined : builtInProblem(name, ideal.length),
  };
}
