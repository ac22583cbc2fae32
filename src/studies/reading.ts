import type { Results } from "../analysis/study/results.js";
import type { SummaryOptions } from "../api/summary.js";
import { readSnapshot } from "../store/store.js";
import type { ResultOptions } from "./results.js";
import { loadResults } from "./results.js";
import type { OfStudy } from "./views.js";

/** How a task names a study's results. The route has had the slow figures computed for the same options. */
export interface OfResults extends OfStudy {
  options: ResultOptions;
}

/** For a summary, or with `volumes: "all"` for what shows every iteration. */
export function allIndicators(given?: SummaryOptions, volumes: "horizon" | "all" = "horizon"): ResultOptions {
  return { volumes, closeness: true, given };
}

export function resultsOf({ file, name, options }: OfResults): Results {
  return readSnapshot(file, (tables) => loadResults(tables, name, options));
}
