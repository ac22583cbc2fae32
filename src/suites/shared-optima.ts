import { type FinishedRun, isFinished } from "../analysis/study/results.js";
import { settingKey } from "../analysis/suite/listening.js";
import type { Suite } from "../api/suites.js";
import { groupedBy } from "../lists.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { findStudy } from "../studies/views.js";

/**
 * For each study on an approximate front, the finished runs of its people under the suite's other decision makers. A
 * person has one optimum, or a decision maker who steers badly would be measured against a lower one.
 */
export function runsElsewhere(tables: Tables, suite: Suite, methods: string[]): Map<string, FinishedRun[]> {
  const approximate = suite.studies
    .map(({ name }) => findStudy(tables, name))
    .map((stored) => ({ stored, definition: tables.studies.definition(stored.key) }))
    .filter(({ definition }) => definition.approximateFront)
    .map(({ stored, definition }) => ({ name: stored.name, definition, runs: finishedRuns(tables, stored, methods) }));
  const alike = groupedBy(approximate, (study) => JSON.stringify([settingKey(study), study.definition.label]));
  return new Map(
    [...alike.values()].flatMap((studies) =>
      studies.map((study) => [study.name, studies.flatMap((other) => (other === study ? [] : other.runs))] as const),
    ),
  );
}

function finishedRuns(tables: Tables, study: StoredStudy, methods: string[]): FinishedRun[] {
  return tables.studies
    .runs(study.key)
    .filter((run) => isFinished(run) && methods.includes(run.method))
    .map(({ key, method, instance }) => ({
      method,
      instance,
      steps: tables.iterations.steps(key, study.shared.ideal.length).map(({ score }) => ({ score })),
    }));
}
