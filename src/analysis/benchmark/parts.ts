import type { RankedEntry, Score } from "../../api/benchmark-summary.js";
import type { BenchmarkInstance, BenchmarkRules } from "../../api/benchmarks.js";
import { groupedBy } from "../../lists.js";
import type { BenchmarkResults } from "./results.js";

/** The ways in which a benchmark's runs are divided into parts, each with what names a part. */
export interface PartKeys {
  problem: string;
  objectiveCount: number;
  valueFunction: string;
  model: string;
  noise: number;
}

export type Dimension = keyof PartKeys;

/** For each dimension, its parts in the order of a summary. `runs` are indices, from 0. */
export type Parts = { [Name in Dimension]: { key: PartKeys[Name]; runs: number[] }[] };

export function partKeysOf(instance: BenchmarkInstance, rules: BenchmarkRules): PartKeys {
  const { problem, objectiveCount, valueFunction, decisionMaker = rules.decisionMaker } = instance;
  const noise = decisionMaker.imperfections?.noise ?? 0;
  return { problem, objectiveCount, valueFunction: valueFunction.kind, model: decisionMaker.kind, noise };
}

export function partsOf({ benchmark: { rules }, instances }: BenchmarkResults): Parts {
  const keys = instances.map((instance) => partKeysOf(instance, rules));
  const by = <Name extends Dimension>(dimension: Name, order: string[] = []) =>
    [...groupedBy([...keys.keys()], (index) => keys[index][dimension])]
      .map(([key, runs]) => ({ key, runs, position: order.indexOf(String(key)) }))
      .sort((a, b) => a.position - b.position || (a.key < b.key ? -1 : 1));
  return {
    problem: by("problem"),
    objectiveCount: by("objectiveCount"),
    valueFunction: by(
      "valueFunction",
      rules.valueFunctions.map(({ kind }) => kind),
    ),
    model: by(
      "model",
      rules.decisionMakers?.map(({ kind }) => kind),
    ),
    noise: by("noise"),
  };
}

/** An entry's score in each part of one dimension. Every entry has the same parts, in the same order. */
export function scoresBy(entry: RankedEntry, dimension: Dimension): (Score & { key: string | number })[] {
  const lists: Record<Dimension, (Score & Partial<PartKeys>)[]> = {
    problem: entry.byProblem,
    objectiveCount: entry.byObjectiveCount,
    valueFunction: entry.byValueFunction,
    model: entry.byModel,
    noise: entry.byNoise,
  };
  return lists[dimension].map((part) => ({ ...part, key: part[dimension] as string | number }));
}
