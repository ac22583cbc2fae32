import type { Exchange } from "../analysis/habits/habits.js";
import type { Twin } from "../analysis/habits/twins.js";
import type { Definition } from "../api/studies.js";
import { playRun, studyPlayer } from "../baselines/play.js";
import { keptSolver } from "../baselines/solver.js";
import { errorScaleOf } from "../run/error-scale.js";
import { unflatten } from "../run/rows.js";
import { Run } from "../run/run.js";
import type { IterationRecord, QueryRecord } from "../run/state.js";
import { drawnInstance, instanceSettings } from "../studies/instances.js";
import { proposalOf } from "../studies/request.js";
import type { TwinPlan, TwinStudy } from "./twin-studies.js";

/** A baseline before the twins of a plan. `front` is row after row. */
export interface TwinOrder {
  plan: TwinPlan;
  method: string;
  front?: Float64Array;
}

/** Plays one study's twins in memory. Nothing is stored. */
export function playTwins({ plan, method, front, study }: TwinOrder & { study: TwinStudy }): Twin[] {
  const { problem, objectives, ideal, nadir, paretoFrontDigest } = plan;
  const solver = keptSolver(JSON.stringify([problem ?? paretoFrontDigest, ideal, nadir]), () =>
    front
      ? { front: { objectives, ideal, nadir, paretoFront: unflatten(front, ideal.length) } }
      : { problem: problem as string, objectiveCount: ideal.length },
  );
  const { definition } = proposalOf(study.request);
  return study.indices.map((index, instance) => {
    const drawn = drawnInstance(definition, instance);
    const settings = instanceSettings(definition, drawn);
    const run = Run.open({ settings: { ...settings, errorScale: errorScaleOf(settings) } });
    return twinOf(definition, index, drawn.weights, playRun(run, studyPlayer(run, method, solver)));
  });
}

/** A run as a twin. A twin has seen the points of its queries too. */
export function twinOf(
  { decisionMaker, ideal }: Pick<Definition, "decisionMaker" | "ideal">,
  index: number,
  weights: number[],
  run: { iterations: IterationRecord[]; queries: QueryRecord[] },
): Twin {
  const iterations = run.iterations.map(({ number, preference, solutions }): Exchange => {
    const asked = run.queries.filter(({ iteration, kind }) => iteration === number && kind !== "aspiration");
    const shown = [solutions, ...asked.map(({ points }) => points)];
    return { aspiration: preference.aspiration, solutions: shown.flatMap((rows) => unflatten(rows, ideal.length)) };
  });
  return { model: decisionMaker.kind, noise: decisionMaker.imperfections?.noise ?? 0, index, weights, iterations };
}
