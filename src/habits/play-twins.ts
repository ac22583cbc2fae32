import type { Twin } from "../analysis/habits/twins.js";
import type { Settings } from "../api/settings.js";
import { playRun, studyPlayer } from "../baselines/play.js";
import { keptProblem, solverFor } from "../baselines/solver.js";
import { errorScaleOf } from "../run/error-scale.js";
import { unflatten } from "../run/rows.js";
import { Run } from "../run/run.js";
import type { IterationRecord } from "../run/state.js";
import { drawnInstance, instanceSettings } from "../studies/instances.js";
import { proposalOf } from "../studies/request.js";
import type { TwinPlan, TwinStudy } from "./twin-studies.js";

/** A baseline before the twins of a plan. `front` is row after row. */
export interface TwinJob {
  plan: TwinPlan;
  method: string;
  front?: Float64Array;
}

/** Plays one study's twins in memory. Nothing is stored. */
export function playTwins({ plan, method, front, study }: TwinJob & { study: TwinStudy }): Twin[] {
  const solver = solverFor(keptProblem(plan, () => front));
  const { definition } = proposalOf(study.request);
  return study.indices.map((index, instance) => {
    const settings = instanceSettings(definition, drawnInstance(definition, instance));
    const run = Run.open({ settings: { ...settings, errorScale: errorScaleOf(settings) } });
    const { iterations, queries } = playRun(run, studyPlayer(run, method, solver));
    // In a study, a baseline that compares sends only the chosen point. In a trial it shows all that it offered.
    const shown = iterations.map(({ number, preference, solutions }) => ({
      preference,
      solutions: queries.find(({ iteration }) => iteration === number)?.points ?? solutions,
    }));
    return twinOf(settings, index, shown);
  });
}

export function twinOf(
  { decisionMaker, valueFunction: { weights } }: Settings,
  index: number,
  run: Pick<IterationRecord, "preference" | "solutions">[],
): Twin {
  const iterations = run.map(({ preference: { aspiration }, solutions }) => ({
    aspiration,
    solutions: unflatten(solutions, weights.length),
  }));
  return { model: decisionMaker.kind, noise: decisionMaker.imperfections?.noise ?? 0, index, weights, iterations };
}
