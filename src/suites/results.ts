import type { Results } from "../analysis/study/results.js";
import type { SuiteResults } from "../analysis/suite/results.js";
import { scoreStudies } from "../analysis/suite/results.js";
import { invalid, Refusal } from "../api/refusal.js";
import type { SuiteOptions } from "../api/suite-summary.js";
import { DEFAULT_INDICATOR } from "../api/suite-summary.js";
import type { Suite, SuiteStudy } from "../api/suites.js";
import { FIGURES } from "../indicators/table.js";
import { suggestion } from "../input/path.js";
import { suiteCsvHead, suiteCsvLines } from "../reports/suite/csv.js";
import type { Tables } from "../store/store.js";
import type { ResultOptions } from "../studies/results.js";
import { loadResults } from "../studies/results.js";
import { indicatorNamed, methodsIn } from "../studies/summary-options.js";
import { quoted } from "../text/words.js";
import { runsElsewhere } from "./shared-optima.js";
import { findSuite, suiteView } from "./views.js";

interface SuiteQuery {
  name: string;
  options: SuiteOptions;
}

/** Volumes, closeness and regret are slow, so they are computed only where they are the indicator. */
export function resultOptions(options: SuiteOptions, volumes: "horizon" | "all" = "horizon"): ResultOptions {
  const { needs } = FIGURES[indicatorNamed(options.indicator ?? DEFAULT_INDICATOR)];
  const { indicator, horizon, targetValue } = options;
  return {
    volumes: needs === "volume" ? volumes : "none",
    closeness: needs === "closeness",
    regret: needs === "regret",
    given: { indicator, horizon, targetValue },
  };
}

/** `readWhole` is given each study's results in turn, with every iteration's volume where volumes are needed at all. */
export function loadSuiteResults(
  tables: Tables,
  { name, options }: SuiteQuery,
  readWhole?: (results: Results, study: SuiteStudy, suite: Suite) => void,
): SuiteResults {
  const indicator = indicatorNamed(options.indicator ?? DEFAULT_INDICATOR);
  const suite = suiteView(tables, findSuite(tables, name));
  const methods = chosenIn(suite, options);
  const shared = resultOptions(options, readWhole ? "all" : "horizon");
  const elsewhere = runsElsewhere(tables, suite, methods);
  const studies = scoreStudies({ suite, methods, indicator }, (study, ranked) => {
    const ofSuite = { methods, ranked, elsewhere: elsewhere.get(study.name) ?? [] };
    const results = loadResults(tables, study.name, { ...shared, ofSuite });
    readWhole?.(results, study, suite);
    return results;
  });
  const isGiven = Object.values(options).some((option) => option !== undefined);
  const given = isGiven ? { ...options, methods: options.methods === undefined ? undefined : methods } : undefined;
  return { suite, indicator, given, methods, studies };
}

/** All that a suite's exports need, from one reading of its runs. */
export function loadSuiteWithCsv(tables: Tables, query: SuiteQuery): { results: SuiteResults; csv: string } {
  const parts: string[] = [];
  const results = loadSuiteResults(tables, query, (...study) => parts.push(suiteCsvLines(...study)));
  return { results, csv: suiteCsvHead(results.suite) + parts.join("") };
}

/** The methods that the options leave in. */
function chosenIn({ name, progress }: Suite, { methods, reference }: SuiteOptions): string[] {
  const known = progress.map(({ method }) => method);
  const unknown = (method: string): Refusal => {
    const hint = known.length > 0 ? suggestion(method, known) : "No method has opened a run yet.";
    return new Refusal(404, "method-not-found", `The suite ${quoted(name)} has no runs of ${quoted(method)}. ${hint}`);
  };
  const chosen = methods === undefined ? known : methodsIn(methods, known, unknown);
  if (reference !== undefined && !known.includes(reference)) throw unknown(reference);
  if (reference !== undefined && !chosen.includes(reference))
    throw invalid("/reference", `The reference ${quoted(reference)} is not among the methods. Add it to them.`);
  return chosen;
}
