import { findBenchmark } from "../../benchmarks/stored.js";
import { regretsOf, targetScore } from "../../indicators/regret.js";
import { builtInProblem } from "../../problems/catalogue.js";
import type { Solvable } from "../../problems/problem.js";
import type { StoredEntry } from "../../store/benchmarks.js";
import type { StoredSession } from "../../store/sessions.js";
import type { Tables } from "../../store/store.js";
import { namedProblem } from "../../studies/instances.js";
import { findStudy } from "../../studies/views.js";
import { fixed, rounded } from "../../text/numbers.js";
import { type Choices, queryOf, type RunListing } from "../choices.js";
import { type Content, html } from "../html.js";
import { benchmarkAddress, studyAddress } from "../parts.js";
import { studyTitle, suiteLinks } from "../study/place.js";

/** Where a session belongs. */
export interface Place {
  title: string;
  /** Links to the pages above it, from the top. */
  trail: Content[];
  /** Its method's place among the study's, which sets its colour. */
  pen: number;
  facts?: Record<string, Content>;
  /** Where it is a built-in one. */
  problem?: Solvable;
}

/** `view` is what the reader had chosen on the way here. */
export function placeOf(tables: Tables, session: StoredSession, view: Choices & RunListing): Place {
  const { id, run, inEntry, settings } = session;
  const entry = inEntry && tables.entries.byKey(inEntry.entry);
  if (inEntry && entry) return placeInEntry(tables, entry, { key: session.key, run: inEntry.run }, view);
  if (!run) return { title: settings.label?.trim().slice(0, 200) || `Session ${id.slice(0, 8)}`, trail: [], pen: 0 };
  const study = findStudy(tables, run.study);
  const suites = tables.suites.holding(study.key);
  const title = studyTitle(study.name, study.shared, suites);
  return {
    title: `${run.method}, instance ${run.instance}`,
    trail: [suiteLinks(suites, view), html`<a href="${studyAddress(study.name)}${queryOf(view)}#runs">${title}</a>`],
    pen: tables.studies.progress(study).findIndex(({ method }) => method === run.method),
    problem: namedProblem(study.shared),
  };
}

/** A run has a page only once it has ended, so its regrets are final. */
function placeInEntry(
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
