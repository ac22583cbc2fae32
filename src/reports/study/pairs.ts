import { familyOf, winnerOf } from "../../analysis/study/comparisons.js";
import { unequalEffort } from "../../analysis/study/effort.js";
import type { StudyFigures } from "../../analysis/study/results.js";
import type { Comparison, Findings, MethodOrder, MethodSummary } from "../../api/summary.js";
import { indicatorOf } from "../../indicators/table.js";
import { hasTooFewPairs, pairsNeeded, SIGNIFICANCE } from "../../statistics/paired.js";
import { fixed, pPhrase } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { leadInWords, onBaselines } from "../estimates.js";

interface Lead {
  winner: string;
  loser: string;
}

/** Who a test shows to be ahead, if anyone. */
export function leadIn({ methods, ahead }: Comparison): Lead | undefined {
  return ahead === undefined ? undefined : { winner: ahead, loser: methods[0] === ahead ? methods[1] : methods[0] };
}

/** For each method, those that it is shown to be ahead of. */
export function leadsIn(
  { comparisons }: Pick<Findings, "comparisons">,
  indicator: string | undefined,
): Map<string, Set<string>> {
  const leads = new Map<string, Set<string>>();
  for (const comparison of comparisons) {
    const lead = comparison.indicator === indicator ? leadIn(comparison) : undefined;
    if (lead) leads.set(lead.winner, (leads.get(lead.winner) ?? new Set<string>()).add(lead.loser));
  }
  return leads;
}

/** "its mean lead is 4.0 percentage points (7 pairs, adjusted p = 0.047), with a 95% interval from 2.0 to 6.0". */
export function sizeOfLead(comparison: Comparison, { winner }: Lead): string {
  const { size, ends: [low, high] = ["0", "0"] } = leadInWords(comparison.indicator, comparison, winner);
  const doubt = Number(low) < 0 ? ", which leaves the mean itself in doubt" : "";
  return `its mean lead is ${size} (${evidence(comparison)}), with a 95% interval from ${low} to ${high}${doubt}`;
}

/** How many runs of each method would let one of `family` show a lead. */
export function runsNeeded(family: Comparison[]): string {
  return `that takes at least ${pairsNeeded(family.filter(({ pairs }) => pairs > 0).length || 1)}`;
}

/** For a comparison with no lead. */
export function undecided(comparison: Comparison, topic: string, summary: StudyFigures): string {
  const { methods, pairs, adjustedPValue = 1, effectSize = 0, meanDifference, sdDifference } = comparison;
  const both = methods.join(" and ");
  if (meanDifference === 0 && sdDifference === 0) return `${both} are identical in ${topic}, in all ${pairs} pairs`;
  if (hasTooFewPairs(comparison))
    return `${both} have ${counted(pairs, "pair")} of runs: too few to judge ${topic}; ${runsNeeded(familyOf(comparison, summary))}`;
  if (adjustedPValue >= SIGNIFICANCE) {
    return `No difference between ${both} is shown in ${topic} (${evidence(comparison)}), which does not show them to be equal`;
  }
  const winner = winnerOf(comparison);
  if (winner) return `No lead in ${topic} is named for ${winner}, since it sent solutions better than the front`;
  const byRanks = methods[effectSize * indicatorOf(comparison.indicator).better > 0 ? 0 : 1];
  return `Neither of ${both} is ahead in ${topic}: the ranks favour ${byRanks} (${evidence(comparison)}), but the mean does not`;
}

/** A clause for a sentence that compares these methods; empty where their effort is much the same. */
export function effortClause(methods: MethodSummary[]): string {
  const effort = unequalEffort(methods);
  if (!effort) return "";
  const [most, least] = effort.methods;
  return `; the effort is unequal, with ${fixed(effort.means[0])} points seen a run for ${most} and ${fixed(effort.means[1])} for ${least}`;
}

/** The sentence that says which of these methods are baselines, if it is needed. */
export function baselinesAmong(methods: MethodSummary[]): string[] {
  const namesOf = (some: MethodSummary[]): string[] => some.map(({ name }) => name);
  const baselines = methods.filter(({ isBaseline }) => isBaseline);
  return onBaselines(namesOf(methods), namesOf(baselines), namesOf(baselines.filter(({ isRival }) => isRival)));
}

/** A clause for an order that leaves out some finished runs, so that its means are not those of the tables. */
export function onShared({ methods: ordered, instances }: MethodOrder, { methods }: StudyFigures): string {
  const hasMore = methods.some(({ name, runs }) => runs > instances && ordered.some((method) => method.name === name));
  return hasMore ? `, on the ${counted(instances, "instance")} that all have` : "";
}

function evidence({ pairs, adjustedPValue }: Comparison): string {
  return `${counted(pairs, "pair")}, adjusted ${pPhrase(adjustedPValue)}`;
}
