import type { EntryComparison } from "../../api/benchmark-summary.js";
import { allPairs } from "../../lists.js";
import { holm } from "../../statistics/holm.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import { studentTail } from "../../statistics/student.js";
import { estimate, type Reached, runScores } from "./scores.js";

export interface Contender {
  name: string;
  reached: Reached;
}

type Difference = Pick<EntryComparison, "meanDifference" | "interval" | "pValue">;

/** The score is a mean, so the test is Student's, and not one of ranks. */
function differenceOf(first: number[], second: number[]): Difference {
  const differences = first.map((score, run) => score - second[run]);
  const { mean, error, interval } = estimate(differences, -100);
  // A few runs that differ by much the same amount are no more evidence than their signs.
  const least = Math.min(1, 2 / 2 ** differences.filter((difference) => difference !== 0).length);
  const student = error > 0 ? studentTail(Math.abs(mean) / error, differences.length - 1) : 0;
  return { meanDifference: mean, interval, pValue: Math.max(student, least) };
}

/** Every pair of the entries, which come best first. */
export function compareAll(contenders: Contender[]): EntryComparison[] {
  const scored = contenders.map(({ name, reached }) => ({ name, scores: runScores(reached) }));
  const pairs = allPairs(scored).map(([first, second]) => ({
    entries: [first.name, second.name],
    ...differenceOf(first.scores, second.scores),
  }));
  const adjusted = holm(pairs.map(({ pValue }) => pValue));
  return pairs.map((pair, index) => ({
    ...pair,
    adjustedPValue: adjusted[index],
    ahead: adjusted[index] < SIGNIFICANCE ? pair.entries[0] : undefined,
  }));
}

export interface HeadStart {
  lead: number;
  firstIterationLead: number;
  /** With each of the leader's iterations set against the other's next one. */
  shiftedLead: number;
}

/** Where a lead comes from the first iteration: half of it is there already, and half goes if the other gets one more. */
export function headStartOf({ reached: leader }: Contender, { reached: other }: Contender): HeadStart | undefined {
  const lead = differenceOf(runScores(leader), runScores(other)).meanDifference;
  const first = differenceOf(runScores(leader, 0, 1), runScores(other, 0, 1));
  const shiftedLead = differenceOf(runScores(leader, 0, -1), runScores(other, 1)).meanDifference;
  const isHeadStart = first.pValue < SIGNIFICANCE && first.meanDifference >= lead / 2 && shiftedLead <= lead / 2;
  return isHeadStart ? { lead, firstIterationLead: first.meanDifference, shiftedLead } : undefined;
}
