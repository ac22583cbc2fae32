import type { Twin } from "../analysis/habits/twins.js";
import type { TrialOptions } from "../api/trial-summary.js";
import type { Trial, TrialMethod } from "../api/trials.js";
import { chartsJson, summaryAs } from "../exports/formats.js";
import type { TwinPlan } from "../habits/twin-studies.js";
import { highest } from "../lists.js";
import { isTrialCsv, type TrialCsv, trialCsv } from "../reports/trial/csv.js";
import { type TrialFindings, trialFindings } from "../reports/trial/report.js";
import type { Tables } from "../store/store.js";
import type { SuiteProposal } from "../suites/request.js";
import { findTrial } from "../trials/status.js";
import { loadTrial } from "./load.js";
import { loadTwins, methodsWithTwins, twinPlanOf, twinSuiteOf } from "./twins.js";

export type TrialFile = TrialCsv | "summary" | `summary.${"md" | "tex" | "txt"}` | "report.html" | "charts" | "page";

export interface TrialExport {
  name: string;
  files: TrialFile[];
  options?: TrialOptions;
  /** For the page: the trial with its links and workers. */
  view?: Trial;
}

/** Which methods need twins, and what those meet. */
export interface TwinNeeds {
  methods: TrialMethod[];
  plan: TwinPlan;
  /** The most iterations of any task. A baseline's twins need play no more. */
  longest: number;
  front?: Float64Array;
}

export const trialResultTasks = {
  twinNeeds({ name }: { name: string }, tables: Tables): TwinNeeds {
    const trial = findTrial(tables, name);
    const results = loadTrial(tables, trial);
    const longest = highest(results.people.flatMap(({ tasks }) => tasks.map((task) => task.iterations.length))) ?? 1;
    const front = tables.trials.front(trial.key);
    return { methods: methodsWithTwins(results), plan: twinPlanOf(results), longest, front };
  },

  twinSuite: ({ name, plan, front }: TwinNeeds & { name: string }, tables: Tables): SuiteProposal =>
    twinSuiteOf(findTrial(tables, name), plan, front),

  /** The text of each file, all from one reading. `twins` are those of the baselines, by method. */
  async render({ twins, ...request }: TrialExport & { twins: Map<string, Twin[]> }, tables: Tables): Promise<string[]> {
    const { name, files, options: { externalId = false } = {}, view } = request;
    const trial = findTrial(tables, name);
    const loaded = loadTrial(tables, trial, externalId);
    let findings: TrialFindings | undefined;
    const write = async (file: TrialFile): Promise<string> => {
      if (isTrialCsv(file)) return trialCsv(file, loaded, externalId);
      findings ??= trialFindings({ ...loaded, twins: loadTwins(tables, trial, loaded, twins) });
      if (file.startsWith("summary")) return summaryAs(file, findings.summary, findings.report);
      // The library that draws takes half a second to load.
      const { outcomeCharts, twinCharts } = await import("../pages/trial-report/charts.js");
      if (file === "charts")
        return chartsJson({ outcomes: outcomeCharts(loaded, findings), twins: twinCharts(findings) });
      const { trialPage } = await import("../pages/trial-report/page.js");
      return trialPage(loaded, findings, file === "page" ? view : undefined);
    };
    const texts: string[] = [];
    for (const file of files) texts.push(await write(file));
    return texts;
  },
};
