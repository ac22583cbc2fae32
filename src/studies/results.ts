import { DecisionMaker } from "../adm/decision-maker.js";
import { Space } from "../adm/space.js";
import { inUserUnits, type RegionShare } from "../adm/volume/volume.js";
import type { Iteration, Status } from "../api/sessions.js";
import type { Study } from "../api/studies.js";
import { highest } from "../sessions/rows.js";
import { reaches } from "../sessions/turn.js";
import { computeShares, findSession, volumeFields } from "../sessions/views.js";
import type { StoredStep } from "../store/iterations.js";
import { readSnapshot, type Tables } from "../store/store.js";
import type { StoredRun } from "../store/studies.js";
import { settingsOf } from "./instances.js";
import { findStudy, studyView } from "./service.js";

export interface Step
  extends Pick<Iteration, "value" | "relativeValue" | "poolSize" | "evaluations">,
    Partial<Pick<Iteration, "volume" | "volumeError" | "relativeVolume">> {
  /** Whether its preference came from a truncated search. */
  truncated: boolean;
  isVolumeEstimated: boolean;
}

export const INDICATORS = ["accuracy", "iterationsToTarget", "volume", "poolSize", "evaluations"] as const;
export type Indicator = (typeof INDICATORS)[number];

export interface Run {
  id: string;
  method: string;
  instance: number;
  status: Status;
  failure?: string;
  steps: Step[];
  /** Only a finished run has any. */
  indicators: Partial<Record<Indicator, number>>;
}

/** Everything that is reported about a study, from one state of the database. */
export interface Results {
  study: Study;
  runs: Run[];
}

/** How a task names a study: it reads the database through a connection of its own. */
export interface OfStudy {
  file: string;
  name: string;
}

export function resultsOf({ file, name }: OfStudy, volumes: "horizon" | "all"): Results {
  return readSnapshot(file, (tables) => loadResults(tables, name, volumes));
}

/** With `volumes: "horizon"`, only the volumes that the summary needs are sure to be there. */
export function loadResults(tables: Tables, name: string, volumes: "horizon" | "all"): Results {
  const stored = findStudy(tables, name);
  const study = studyView(tables, stored);
  const { definition } = study;
  const space = new Space(definition);
  const instances = tables.studies.instances(stored.key);
  const runs = tables.studies
    .runs(stored.key)
    .map((run) => ({ ...run, steps: tables.iterations.steps(run.key, space.k) }));

  const optima = instances.map(({ optimumScore }) => optimumScore);
  if (study.optimumSource === "best-found") {
    for (const { instance, steps } of runs) {
      optima[instance - 1] = highest(
        [optima[instance - 1], ...steps.map(({ score }) => score)].filter((score) => typeof score === "number"),
      );
    }
  }
  const truths = instances.map((instance) => new DecisionMaker(settingsOf(definition, instance)).truth);

  return {
    study,
    runs: runs.map((run) => {
      const { id, method, instance, status } = run;
      const atHorizon = status === "finished" ? Math.min(definition.horizon, run.steps.length) : 0;
      const shares = sharesOf(tables, run, (iteration) => volumes === "all" || iteration === atHorizon);
      const steps = run.steps.map(({ score, poolSize, evaluations, truncated }, index): Step => {
        const share = shares[index];
        return {
          value: score === null ? undefined : truths[instance - 1].value(score),
          relativeValue: score === null ? undefined : truths[instance - 1].relative(score, optima[instance - 1]),
          poolSize,
          evaluations: evaluations ?? undefined,
          truncated: truncated === 1,
          isVolumeEstimated: share?.error !== undefined,
          ...(share && volumeFields(space, share)),
        };
      });
      const indicators = status === "finished" ? indicatorsOf(steps, definition, inUserUnits(space, 1)) : {};
      return { id, method, instance, status, failure: run.failure ?? undefined, steps, indicators };
    }),
  };
}

/** The stored shares, and those that are needed but arrived since volumes were last computed. */
function sharesOf(
  tables: Tables,
  run: StoredRun & { steps: StoredStep[] },
  isNeeded: (iteration: number) => boolean,
): (RegionShare | undefined)[] {
  const shares = run.steps.map(({ share, error }) =>
    share === null ? undefined : { share, error: error ?? undefined },
  );
  const missing = shares.flatMap((share, index) => (!share && isNeeded(index + 1) ? [index + 1] : []));
  if (missing.length === 0) return shares;
  for (const [iteration, { share, error }] of computeShares(tables, findSession(tables, run.id), missing)) {
    shares[iteration - 1] = { share, error };
  }
  return shares;
}

/** A run that ended before the horizon keeps its last figures. One that found nothing has an accuracy of 0. */
function indicatorsOf(
  steps: Step[],
  { horizon, targetValue }: Study["definition"],
  wholeVolume: number | undefined,
): Run["indicators"] {
  const early = steps.slice(0, horizon);
  const last = early.at(-1);
  const reached = steps.findIndex(({ relativeValue }) => reaches(relativeValue, targetValue));
  const costs = early.flatMap(({ evaluations }) => evaluations ?? []);
  return {
    accuracy: highest(early.flatMap(({ relativeValue }) => relativeValue ?? [])) ?? 0,
    iterationsToTarget: reached < 0 ? undefined : reached + 1,
    volume: last ? last.volume : wholeVolume,
    poolSize: last?.poolSize ?? 0,
    evaluations: costs.length > 0 ? costs.reduce((a, b) => a + b) : undefined,
  };
}

/** Each method's runs, with the methods in the order of their names. */
export function byMethod(runs: Run[]): Map<string, Run[]> {
  const groups = new Map<string, Run[]>();
  for (const run of runs) {
    if (!groups.has(run.method)) groups.set(run.method, []);
    groups.get(run.method)?.push(run);
  }
  return groups;
}

/** The first method's indicator less the second's, on each instance where both have it. */
export function pairedDifferences(first: Run[], second: Run[], indicator: Indicator): number[] {
  const others = new Map(second.map(({ instance, indicators }) => [instance, indicators[indicator]]));
  return first.flatMap(({ instance, indicators }) => {
    const [own, other] = [indicators[indicator], others.get(instance)];
    return own === undefined || other === undefined ? [] : [own - other];
  });
}
