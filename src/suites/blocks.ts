import { modelOf } from "../adm/models/kinds.js";
import type { Stratum } from "../statistics/pooled.js";
import { problemOf } from "../studies/instances.js";
import { groupedBy } from "./keys.js";
import type { Entry, SuiteResults } from "./results.js";

/** An exact solver's means on one front, scaled in two ways, differ by less than this. */
const SAME = 1e-6;

export function isPlacebo({ definition }: Entry): boolean {
  return modelOf(definition.decisionMaker).isPlacebo === true;
}

/** The studies under each decision maker but the placebo. */
export function byDecisionMaker(entries: Entry[]): Map<string, Entry[]> {
  return groupedBy(
    entries.filter((entry) => !isPlacebo(entry)),
    ({ study }) => study.decisionMaker,
  );
}

/** Equal for runs that had the same weights and the same draws, whatever their problem. */
export function subjectOf({ definition }: Entry, instance: number): string {
  return `${definition.seed} ${instance}`;
}

/** Blocks weigh alike, and so do the studies in one. */
export function strataOf(blocks: Entry[][], differencesIn: (entry: Entry) => Stratum["differences"]): Stratum[] {
  return blocks.flatMap((block) =>
    block.map((entry) => ({ weight: 1 / block.length, differences: differencesIn(entry) })),
  );
}

/** Equal for studies of one problem. With no front and no label, nothing says that two studies are. */
function problemKey({ study, definition: { problem, paretoFrontDigest, label, ideal, nadir } }: Entry): string {
  if (problem !== undefined) return JSON.stringify([problem, ideal.length]);
  return JSON.stringify([paretoFrontDigest ?? [ideal, nadir], label ?? (paretoFrontDigest ? "" : study.name)]);
}

/** Equal for studies whose fronts are one once they are scaled. */
function frontKey(entry: Entry): string {
  const { definition } = entry;
  const shape = problemOf(definition)?.shape ?? definition.paretoFrontDigest;
  return shape === undefined ? problemKey(entry) : JSON.stringify([shape, definition.ideal.length]);
}

/**
 * One decision maker's studies, in groups that each count as one piece of evidence: those of one problem, and those of
 * one front where two methods see nothing but the front, so that their comparison would merely be repeated.
 */
export function blocksOf(
  entries: Entry[],
  { methods, baselines }: Pick<SuiteResults, "methods" | "baselines">,
): Entry[][] {
  return [...groupedBy(entries, frontKey).values()].flatMap((kin) => {
    const present = methods.filter((method) => kin.some(({ scores }) => scores.has(method)));
    const blind = present.filter((method) => {
      const scores = kin.map((entry) => entry.scores.get(method) ?? Number.NaN);
      return baselines.includes(method) || Math.max(...scores) - Math.min(...scores) < SAME;
    });
    const isRepeat = blind.length >= Math.min(2, Math.max(1, present.length));
    return isRepeat ? [kin] : [...groupedBy(kin, problemKey).values()];
  });
}
