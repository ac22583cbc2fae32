import { randomFor } from "../../adm/random.js";
import type { Definition } from "../../api/studies.js";
import { sum } from "../../lists.js";
import type { Sample } from "../../statistics/paired.js";
import type { IntervalMethod } from "../../statistics/pooled.js";
import { type PooledMean, pooledMean } from "../../statistics/pooled.js";
import type { Block } from "./blocks.js";
import type { ScoredStudy } from "./results.js";

/** The seed from which a study's people are drawn. With `independent`, each problem has its own. */
export function peopleSeedOf({ seed, instances, label, problem, paretoFrontDigest, ideal }: Definition): number {
  if (!instances.independent) return seed;
  const name = JSON.stringify([label ?? problem ?? paretoFrontDigest, ideal.length]);
  const next = (state: number, letter: string): number =>
    Math.floor(2 ** 31 * randomFor(state, "seeds", -letter.charCodeAt(0))());
  return name.split("").reduce(next, seed);
}

/** Equal for studies with the same people. Weights that are listed are the same whatever the seed. */
function peopleOf({ definition }: ScoredStudy): number | string {
  return definition.instances.count === undefined ? "listed" : peopleSeedOf(definition);
}

/** Whether one person meets several of these problems. */
export function sharesPeople(blocks: Block[]): boolean {
  const samples = blocks.flatMap((block) => [...new Set(block.map(peopleOf))]);
  return new Set(samples).size < samples.length;
}

/**
 * The mean of a figure that people have, with an interval that counts each person once. Blocks weigh alike, and so do the
 * studies in one. Undefined where nobody has the figure.
 */
export function meanOverPeople(
  blocks: Block[],
  sampleIn: (study: ScoredStudy) => Sample,
  method?: IntervalMethod,
): (PooledMean & { problemCount: number; count: number }) | undefined {
  const figuresIn = (study: ScoredStudy): Map<string, number> => {
    const [people, figures] = [peopleOf(study), new Map<string, number>()];
    sampleIn(study).forEach((figure, index) => {
      if (figure !== undefined) figures.set(`${people} ${index}`, figure);
    });
    return figures;
  };
  const all = blocks.map((block) => block.map(figuresIn));
  // A single person has no spread, and so counts only while no study has more.
  const fewest = all.flat().some(({ size }) => size > 1) ? 2 : 1;
  const kept = all.map((block) => block.filter(({ size }) => size >= fewest)).filter(({ length }) => length > 0);
  if (kept.length === 0) return undefined;
  const strata = kept.flatMap((block) => block.map((figures) => ({ weight: 1 / block.length, figures })));
  return {
    ...pooledMean(strata, method),
    problemCount: kept.length,
    count: sum(strata.map(({ figures }) => figures.size)),
  };
}
