import { canonicalJson } from "../analysis/canonical-json.js";
import { progressOver } from "../analysis/suite/groups.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Suite, SuiteList } from "../api/suites.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import type { StoredSuite } from "../store/suites.js";
import { instancesIn } from "../studies/views.js";
import { quoted, withParameters } from "../text/words.js";

export function findSuite(tables: Tables, name: string): StoredSuite {
  const suite = tables.suites.byName(name);
  if (suite) return suite;
  const hint = "PUT its definition first; GET /v1/suites lists those that exist.";
  throw new Refusal(404, "suite-not-found", `There is no suite ${quoted(name)}. ${hint}`);
}

/** The suite's studies that have not been deleted. */
export function studiesOf({ members }: StoredSuite): StoredStudy[] {
  return members.flatMap(({ study }) => study ?? []);
}

export function suiteView(tables: Tables, suite: StoredSuite, warnings: Notice[] = []): Suite {
  const stored = studiesOf(suite);
  const models = distinctNames(stored.map(({ shared }) => shared.decisionMaker));
  const values = distinctNames(stored.map(({ shared }) => shared.valueFunction));
  const studies = stored.map((study, index) => ({
    name: study.name,
    problem: study.shared.problem,
    label: study.shared.label,
    objectiveCount: study.shared.ideal.length,
    decisionMaker: models[index],
    valueFunction: new Set(values).size > 1 ? values[index] : undefined,
    instanceCount: study.instanceCount,
    progress: tables.studies.progress(study),
    variableCount: study.shared.variableCount,
  }));
  const names = new Set(studies.flatMap(({ progress }) => progress.map(({ method }) => method)));
  // As SQLite orders a study's methods.
  const methods = [...names].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));

  return {
    name: suite.name,
    createdAt: suite.createdAt,
    label: suite.label,
    studyCount: studies.length,
    instanceCount: instancesIn(stored),
    progress: progressOver(studies, methods),
    studies,
    deletedStudies: suite.members.filter(({ study }) => !study).map(({ name }) => name),
    warnings,
  };
}

export function suiteListView(tables: Tables, page: Page): SuiteList {
  const { suites, total } = tables.suites.list(page);
  return {
    suites: suites.map((suite) => {
      const { name, createdAt, label, studyCount, instanceCount, progress } = suiteView(tables, suite);
      return { name, createdAt, label, studyCount, instanceCount, progress };
    }),
    total,
  };
}

/** Each one's kind, with the settings that tell it from the others of that kind. Equal models get one name. */
function distinctNames(models: { kind: string; imperfections?: object }[]): string[] {
  const keys = models.map(canonicalJson);
  const distinct = [...new Map(keys.map((key, index) => [key, models[index]]))];
  const settings = distinct.map(([, { imperfections, ...rest }]) => Object.entries({ ...rest, ...imperfections }));
  const marks = settings.map((entries) => entries.map(canonicalJson));
  const words = distinct.map(([, { kind }], index) => {
    const alike = marks.filter((_, other) => distinct[other][1].kind === kind);
    const telling = settings[index].filter((_, at) => alike.some((other) => !other.includes(marks[index][at])));
    return withParameters({ kind, ...Object.fromEntries(telling) });
  });
  // Two scripts of one length read alike.
  const names = new Map(
    words.map((text, index) => [distinct[index][0], words.indexOf(text) < index ? `${text} ${index + 1}` : text]),
  );
  return keys.map((key) => names.get(key) ?? "");
}
