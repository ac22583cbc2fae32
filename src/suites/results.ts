import { invalid, Refusal } from "../api/refusal.js";
import type { Definition } from "../api/studies.js";
import { DEFAULT_INDICATOR, RANKED_INDICATORS, type SuiteFindings, type SuiteOptions } from "../api/suite-summary.js";
import type { Suite, SuiteStudy } from "../api/suites.js";
import { type Findings, inForce } from "../api/summary.js";
import { quoted } from "../api/words.js";
import { FIGURES, type FigureName } from "../indicators/table.js";
import { worthOf } from "../indicators/track.js";
import { suggestion } from "../input/place.js";
import { highest } from "../run/rows.js";
import type { Sample } from "../statistics/paired.js";
import { readSnapshot, type Tables } from "../store/store.js";
import { orderOf, unitOf } from "../studies/comparisons.js";
import { methodsIn } from "../studies/given.js";
import { byMethod, loadResults, type ResultOptions, type Results, sampleOf } from "../studies/results.js";
import { summarise } from "../studies/summary.js";
import { findSuite, suiteView } from "./views.js";

/** How a task names a suite's results. The route has had the slow figures computed for the same options. */
export interface OfSuite {
  file: string;
  name: string;
  options: SuiteOptions;
  /** The names of the built-in methods. */
  baselines: string[];
}

/** What a suite needs of one study. It is small, so that only one study at a time is held whole. */
export interface Entry {
  study: SuiteStudy;
  definition: Definition;
  findings: Findings;
  /** By method: its mean on the instances that all have, as a share of the indicator's unit. Higher is better. */
  scores: Map<string, number>;
  /** By method: the same for each instance, from 0. */
  samples: Map<string, Sample>;
  /** By method and instance: a finished run's relative value in each iteration within the horizon. */
  worths: Map<string, Map<number, number[]>>;
  /** By instance, where the optimum is merely the best value found. */
  bestFound?: Map<number, number | undefined>;
}

/** Everything that is reported about a suite, from one state of the database. */
export interface SuiteResults {
  suite: Suite;
  indicator: FigureName;
  given: SuiteFindings["given"];
  methods: string[];
  baselines: string[];
  entries: Entry[];
}

function indicatorIn({ indicator = DEFAULT_INDICATOR }: SuiteOptions): FigureName {
  const known = RANKED_INDICATORS.find((name) => name === indicator);
  if (known) return known;
  throw invalid(
    "/indicator",
    `Methods cannot be ranked by ${quoted(indicator)}. ${suggestion(indicator, RANKED_INDICATORS)}`,
  );
}

/** Volumes and closeness are slow, so they are computed only where they are the indicator. */
export function resultOptions(options: SuiteOptions, volumes: "horizon" | "all" = "horizon"): ResultOptions {
  const { needs } = FIGURES[indicatorIn(options)];
  const { horizon, targetValue } = options;
  return {
    volumes: needs === "volume" ? volumes : "none",
    closeness: needs === "closeness",
    given: { horizon, targetValue },
  };
}

/** Gives `read` each study's results in turn, for the chosen methods. */
export function readStudies<Part>(
  tables: Tables,
  { name, options }: Pick<OfSuite, "name" | "options">,
  volumes: "horizon" | "all",
  read: (results: Results, study: SuiteStudy, suite: Suite) => Part,
): { suite: Suite; methods: string[]; parts: Part[] } {
  const suite = suiteView(tables, findSuite(tables, name));
  const methods = chosenIn(suite, options);
  const shared = resultOptions(options, volumes);
  const parts = suite.studies.map((study) => {
    const own = study.progress.map(({ method }) => method).filter((method) => methods.includes(method));
    const given = { ...shared.given, methods: own.length < study.progress.length ? own.join(",") : undefined };
    return read(loadResults(tables, study.name, { ...shared, given }), study, suite);
  });
  return { suite, methods, parts };
}

export function suiteResultsOf({ file, ...input }: OfSuite): SuiteResults {
  return readSnapshot(file, (tables) => loadSuiteResults(tables, input));
}

export function loadSuiteResults(tables: Tables, { baselines, ...input }: Omit<OfSuite, "file">): SuiteResults {
  const { options } = input;
  const indicator = indicatorIn(options);
  const { suite, methods, parts } = readStudies(tables, input, "horizon", (results, study) =>
    entryOf(results, study, indicator),
  );
  const isGiven = Object.values(options).some((option) => option !== undefined);
  const given = isGiven ? { ...options, methods: options.methods === undefined ? undefined : methods } : undefined;
  return { suite, indicator, given, methods, baselines, entries: parts };
}

function entryOf(results: Results, study: SuiteStudy, indicator: FigureName): Entry {
  const { definition, optimumSource } = results.study;
  const findings = summarise(results, indicator);
  const { horizon } = inForce(findings);
  const finished = results.runs.filter(({ status }) => status === "finished");
  const groups = [...byMethod(finished)];
  const scale = FIGURES[indicator].better / (unitOf(indicator, results.runs) || 1);
  const bestFound = new Map<number, number | undefined>();
  for (const { instance, steps } of optimumSource === "best-found" ? finished : [])
    bestFound.set(instance, highest([bestFound.get(instance) ?? [], ...steps.map(({ value }) => value ?? [])].flat()));
  return {
    study,
    definition,
    findings: { ...findings, grid: undefined },
    scores: new Map(orderOf(groups, indicator)?.methods.map(({ name, mean }) => [name, scale * mean])),
    samples: new Map(
      groups.map(([method, runs]) => [method, sampleOf(runs, indicator).map((figure) => figure && scale * figure)]),
    ),
    worths: new Map(
      groups.map(([method, runs]) => [
        method,
        new Map(runs.map(({ instance, steps }) => [instance, steps.slice(0, horizon).map(worthOf)])),
      ]),
    ),
    bestFound: optimumSource === "best-found" ? bestFound : undefined,
  };
}

/** The methods that the options leave in. */
function chosenIn({ name, progress }: Suite, { methods, reference }: SuiteOptions): string[] {
  const known = progress.map(({ method }) => method);
  const unknown = (method: string): Refusal => {
    const mend = known.length > 0 ? suggestion(method, known) : "No method has opened a run yet.";
    return new Refusal(404, "method-not-found", `The suite ${quoted(name)} has no runs of ${quoted(method)}. ${mend}`);
  };
  const chosen = methods === undefined ? known : methodsIn(methods, known, unknown);
  if (reference !== undefined && !known.includes(reference)) throw unknown(reference);
  if (reference !== undefined && !chosen.includes(reference))
    throw invalid("/reference", `The reference ${quoted(reference)} is not among the methods. Add it to them.`);
  return chosen;
}
