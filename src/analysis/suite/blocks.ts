import type { FigureName } from "../../indicators/table.js";
import { groupedBy } from "../../lists.js";
import { builtInProblem } from "../../problems/catalogue.js";
import { knowsFrontIn, meanIn, type ScoredStudy, scaledMeanIn } from "./results.js";

/** An exact solver's means on one front, scaled in two ways, differ by less than this. */
const SAME = 1e-6;

/** Studies that count as one problem. */
export type Block = ScoredStudy[];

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
 * One group's studies, in blocks that each count as one piece of evidence: those of one problem, and those of one front
 * where two ranked methods see nothing but the front, so that their comparison would merely be repeated.
 */
export function blocksOf(studies: ScoredStudy[], indicator: FigureName): Block[] {
  return [...groupedBy(studies, frontKey).values()].flatMap((alike) => {
    const present = alike[0].ranked.filter((method) =>
      alike.some((study) => meanIn(study, method, indicator) !== undefined),
    );
    const frontOnly = present.filter((method) => {
      const means = alike.map((study) => scaledMeanIn(study, method, indicator) ?? Number.NaN);
      return alike.every((study) => knowsFrontIn(study, method)) || Math.max(...means) - Math.min(...means) < SAME;
    });
    const isRepeat = frontOnly.length >= Math.min(2, Math.max(1, present.length));
    return isRepeat ? [alike] : [...groupedBy(alike, problemKey).values()];
  });
}

/** The ranked methods that have a figure in one group's studies, and the blocks in which all of them have one. */
export function rankable(studies: ScoredStudy[], indicator: FigureName): { methods: string[]; blocks: Block[] } {
  const has = (study: ScoredStudy, method: string): boolean => meanIn(study, method, indicator) !== undefined;
  const methods = studies[0].ranked.filter((method) => studies.some((study) => has(study, method)));
  const whole = studies.filter((study) => methods.length > 0 && methods.every((method) => has(study, method)));
  return { methods, blocks: blocksOf(whole, indicator) };
}
