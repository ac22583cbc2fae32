import { modelOf } from "../../adm/models/kinds.js";
import type { Definition, Progress } from "../../api/studies.js";
import type { SuiteStudy } from "../../api/suites.js";
import { groupedBy } from "../../lists.js";

/** What the studies that are ranked together have in common. `valueFunction` is named only where a suite has several. */
export type PersonModel = Pick<SuiteStudy, "decisionMaker" | "valueFunction">;

export function personModelOf({ decisionMaker, valueFunction }: PersonModel): PersonModel {
  return { decisionMaker, valueFunction };
}

export function isSameModel(first: PersonModel, second: PersonModel): boolean {
  return first.decisionMaker === second.decisionMaker && first.valueFunction === second.valueFunction;
}

export function byPersonModel<Item extends PersonModel>(items: Item[]): Item[][] {
  return [...groupedBy(items, (item) => JSON.stringify(personModelOf(item))).values()];
}

export function isPlacebo({ definition }: { definition: Definition }): boolean {
  return modelOf(definition.decisionMaker).isPlacebo === true;
}

/** The groups of studies that each get a ranking. The placebo is a control, and gets none. */
export function rankedGroups<Item extends PersonModel & { definition: Definition }>(studies: Item[]): Item[][] {
  return byPersonModel(studies.filter((study) => !isPlacebo(study)));
}

/** Each method's runs over several studies. */
export function progressOver(studies: SuiteStudy[], methods: string[]): Progress[] {
  const totals = new Map(methods.map((method) => [method, { method, finished: 0, failed: 0, active: 0, missing: 0 }]));
  for (const { progress, instanceCount } of studies) {
    const byMethod = new Map(progress.map((runs) => [runs.method, runs]));
    for (const total of totals.values()) {
      const { finished = 0, failed = 0, active = 0, missing = instanceCount } = byMethod.get(total.method) ?? {};
      total.finished += finished;
      total.failed += failed;
      total.active += active;
      total.missing += missing;
    }
  }
  return [...totals.values()];
}
