import { modelOf } from "../../adm/models/kinds.js";
import { builtInProblem } from "../../problems/catalogue.js";
import type { Stratum } from "../../statistics/pooled.js";
import { groupedBy } from "../keys.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

/** An exact solver's means on one front, scaled in two ways, differ by less than this. */
const SAME = 1e-6;

export function isPlacebo({ definition }: ScoredStudy): boolean {
  return modelOf(definition.decisionMaker).isPlacebo === true;
}

/** The studies under each decision maker but the placebo. */
export function byDecisionMaker(studies: ScoredStudy[]): Map<string, ScoredStudy[]> {
  return groupedBy(
    studies.filter((study) => !isPlacebo(study)),
    ({ decisionMaker }) => decisionMaker,
  );
}

/** Equal for runs that had the same weights and the same draws, whatever their problem. */
export function personOf({ definition }: ScoredStudy, instance: number): string {
  return `${definition.seed} ${instance}`;
}

/** Blocks weigh alike, and so do the studies in one. */
export function strataOf(
  blocks: ScoredStudy[][],
  differencesIn: (study: ScoredStudy) => Stratum["differences"],
): Stratum[] {
  return blocks.flatMap((block) =>
    block.map((study) => ({ weight: 1 / block.length, differences: differencesIn(study) })),
  );
}

/** Equal for studies of one problem. With no front and no label, nothing says that two studies are. */
function problemKey({ name, definition: { problem, paretoFrontDigest, label, ideal, nadir } }: ScoredStudy): string {
  if (problem !== undefined) return JSON.stringify([problem, ideal.length]);
  return JSON.stringify([paretoFrontDigest ?? [ideal, nadir], label ?? (paretoFrontDigest ? "" : name)]);
}

/** Equal for studies whose fronts are one once they are scaled. */
function frontKey(study: ScoredStudy): string {
  const { problem, paretoFrontDigest, ideal } = study.definition;
  const shape = (problem && builtInProblem(problem, ideal.length)?.shape) ?? paretoFrontDigest;
  return shape === undefined ? problemKey(study) : JSON.stringify([shape, ideal.length]);
}

/**
 * One decision maker's studies, in groups that each count as one piece of evidence: those of one problem, and those of
 * one front where two methods see nothing but the front, so that their comparison would merely be repeated.
 */
export function blocksOf(
  studies: ScoredStudy[],
  { methods, baselines }: Pick<SuiteResults, "methods" | "baselines">,
): ScoredStudy[][] {
  return [...groupedBy(studies, frontKey).values()].flatMap((alike) => {
    const present = methods.filter((method) => alike.some(({ scores }) => scores.has(method)));
    const blind = present.filter((method) => {
      const scores = alike.map((study) => study.scores.get(method) ?? Number.NaN);
      return baselines.includes(method) || Math.max(...scores) - Math.min(...scores) < SAME;
    });
    const isRepeat = blind.length >= Math.min(2, Math.max(1, present.length));
    return isRepeat ? [alike] : [...groupedBy(alike, problemKey).values()];
  });
}
