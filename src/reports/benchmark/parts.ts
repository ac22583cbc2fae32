import type { Dimension, PartKeys } from "../../analysis/benchmark/parts.js";
import type { EntryComparison } from "../../api/benchmark-summary.js";
import { counted } from "../../text/words.js";

/** How a part of a benchmark is named: as a heading, and after a verb. */
const WORDS: Record<Dimension, (key: string | number) => [title: string, phrase: string]> = {
  problem: (name) => [`${name}`, `on ${name}`],
  objectiveCount: (count) => [counted(+count, "objective"), `with ${counted(+count, "objective")}`],
  valueFunction: (kind) => [`${kind}`, `with the value function ${kind}`],
  model: (kind) => [`${kind}`, `with the model ${kind}`],
  noise: (level) => [`noise ${level}`, `at noise ${level}`],
};

export function partTitle(dimension: Dimension, key: string | number): string {
  return WORDS[dimension](key)[0];
}

export function partPhrase(dimension: Dimension, key: string | number): string {
  return WORDS[dimension](key)[1];
}

/** The titles of the parts that a run belongs to. */
export function partTitles(keys: PartKeys): string[] {
  return Object.entries(keys).map(([dimension, key]) => partTitle(dimension as Dimension, key));
}

/** The titles of a pair's `leadsByPeople`. */
export function leadTitles({ byModel = [], byNoise = [] }: EntryComparison): string[] {
  return [
    ...byModel.map(({ model }) => partTitle("model", model)),
    ...byNoise.map(({ noise }) => partTitle("noise", noise)),
  ];
}
