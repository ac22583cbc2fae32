import { isSameModel } from "../../analysis/suite/groups.js";
import type { SuiteResults } from "../../analysis/suite/results.js";
import { analyseSuite } from "../../analysis/suite/summary.js";
import type { Definition } from "../../api/studies.js";
import type { Ranking, SuiteFindings } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { indicatorOf } from "../../indicators/table.js";
import { exactPercent } from "../../text/numbers.js";
import { counted, grouped, listed, withParameters } from "../../text/words.js";
import { cautionMessages, noticesOf, remarkMessages } from "../notes.js";
import type { Report } from "../report.js";
import { asGiven, limitsInWords, weightsInWords } from "../study/report.js";
import { findingsOf } from "../study/verdict.js";
import { suiteNotice } from "./notes.js";
import { groupsOf } from "./parts.js";
import { listeningTable, pairTable, signTable } from "./tables.js";
import { suiteVerdict } from "./verdict.js";

export const LISTENING = "The gain from listening";

/** The values that a setting has in the suite's studies. */
function distinctSettings(
  { studyDefinitions }: SuiteFindings,
  of: (definition: Definition, index: number) => string,
): string[] {
  return [...new Set(studyDefinitions.map(of))];
}

function suiteSetup(summary: SuiteFindings): Record<string, string> {
  const { label, rows, given, indicator } = summary;
  if (rows.length === 0) return {};
  const either = (of: Parameters<typeof distinctSettings>[1]): string => listed(distinctSettings(summary, of), "or", 6);
  const limits = either((definition) => limitsInWords(definition) ?? "no limit");
  return {
    ...(label && { Label: label }),
    Studies: grouped(rows.length),
    "Decision makers": listed(distinctSettings(summary, ({ decisionMaker }) => withParameters(decisionMaker))),
    "Value function": either(({ valueFunction }) => withParameters(valueFunction)),
    "Instances a study": either(
      ({ instances }, index) =>
        `${grouped(rows[index].instanceCount)}, with ${weightsInWords(instances)}${instances.independent ? ", drawn anew for each problem" : ""}`,
    ),
    Indicator: indicatorOf(indicator).label,
    Horizon:
      either((definition) => counted(inForce({ definition, given }).horizon, "iteration")) + asGiven(given?.horizon),
    Target:
      either((definition) => exactPercent(inForce({ definition, given }).targetValue)) + asGiven(given?.targetValue),
    ...(summary.studyDefinitions.some(({ approximateFront }) => approximateFront) && {
      Optimum: "on an approximate front, the best of that front and of all finished runs in this suite",
    }),
    ...(limits !== "no limit" && { "At most": limits }),
  };
}

/** A suite's summary, with its notes in words. */
export function summariseSuite(results: SuiteResults): SuiteFindings {
  const { figures, notes } = analyseSuite(results);
  const studyDefinitions = results.studies.map(({ definition }) => definition);
  const rankings = figures.rankings.map((ranking) => ({ ...ranking, studyVerdict: studyVerdictOf(ranking, results) }));
  return { ...figures, rankings, ...noticesOf(notes, suiteNotice), studyDefinitions };
}

/** A single study gives its own verdict, by the suite's indicator. A suite has no table of the speed to the target. */
function studyVerdictOf(ranking: Ranking, { studies }: SuiteResults): string[] | undefined {
  const [{ figures }, other] = studies.filter((study) => isSameModel(study, ranking));
  return other ? undefined : findingsOf(figures, { withSpeed: false });
}

export function suiteReport(summary: SuiteFindings): Report {
  const { name, version, rankings, listening } = summary;
  const groups = groupsOf(summary).filter(({ rows }) => rows.some(({ methods }) => methods.length > 0));
  const tablesOf = (isPlacebo: boolean): Report["tables"] =>
    groups.filter(({ model }) => (model.isPlacebo ?? false) === isPlacebo).map((group) => signTable(group, summary));
  const seeds = distinctSettings(summary, ({ seed }) => String(seed));
  return {
    title: `Suite ${name}`,
    setup: suiteSetup(summary),
    cautions: cautionMessages(summary),
    verdict: suiteVerdict(summary),
    tables: tablesOf(false),
    notes: remarkMessages(summary),
    sections: [
      { heading: LISTENING, tables: listening.length > 0 ? [listeningTable(summary)] : [] },
      {
        heading: "The tests across problems",
        tables: rankings.filter(({ pairs }) => pairs.length > 0).map((ranking) => pairTable(ranking, summary)),
        isReference: true,
      },
      { heading: "Under the placebo", tables: tablesOf(true), isReference: rankings.length > 0 },
    ].filter(({ tables }) => tables.length > 0),
    origin: `Computed by adm ${version}${seeds.length > 0 ? ` with seed ${listed(seeds, "or")}` : ""}.`,
  };
}
