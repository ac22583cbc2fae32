import { modelOf } from "../adm/models/kinds.js";
import { shares, sum } from "../adm/values/formula.js";
import type { Valuation } from "../adm/values/valuation.js";
import { worthOf } from "../indicators/track.js";
import { highest, unflatten } from "../run/rows.js";
import type { Tables } from "../store/store.js";
import type { StoredInstance, StoredStudy } from "../store/studies.js";
import { problemOf } from "./instances.js";

/** The optima of this many instances are tried: those whose weights are the most ordinary. */
const TRIED = 3;

interface Field {
  instances: StoredInstance[];
  truths: Valuation[];
  optima: (number | undefined)[];
  methods: { method: string }[];
}

/**
 * The mean relative value that one solution, shown to every decision maker, would get. Where it is high, a method can
 * score well without listening. Undefined where there is nothing to try, or accuracy is not what the model is for.
 */
export function fixedSolutionScore(tables: Tables, study: StoredStudy, field: Field): number | undefined {
  const { instances, truths, optima, methods } = field;
  const judged = [...instances.keys()].filter((index) => optima[index] !== undefined);
  if (judged.length < 2 || methods.length === 0 || modelOf(study.shared.decisionMaker).ignoresValue) return undefined;
  const { space } = truths[0];
  const weights = instances.map((instance) => shares(instance.weights));
  const centre = weights[0].map((_, axis) => sum(weights.map((own) => own[axis])) / weights.length);
  const distances = weights.map((own) => Math.hypot(...own.map((weight, axis) => weight - centre[axis])));

  const stored = tables.studies.front(study);
  const front = stored && unflatten(stored, space.k).map((row) => space.flip(row));
  const problem = problemOf(study.shared);
  const optimumOf = (index: number): number[] | undefined => {
    const score = (point: number[]): number => truths[index].score(point);
    if (problem && !front) return problem.optimum(score, instances[index].weights);
    const found = ({ method }: { method: string }): number[][] => {
      const best = tables.studies.bestSolution(study.key, method, index + 1);
      return best ? [space.flip(best.objectives)] : [];
    };
    const points = front ?? methods.flatMap(found);
    const scores = points.map(score);
    return points[scores.indexOf(highest(scores) ?? 0)];
  };
  const meanWorth = (point: number[]): number =>
    sum(
      judged.map((index) =>
        worthOf({ relativeValue: truths[index].relative(truths[index].score(point), optima[index]) }),
      ),
    ) / judged.length;
  const tried = judged
    .toSorted((a, b) => distances[a] - distances[b])
    .slice(0, TRIED)
    .map(optimumOf);
  return highest(tried.filter((point) => point !== undefined).map(meanWorth));
}
