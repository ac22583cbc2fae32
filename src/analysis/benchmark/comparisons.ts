import type { EntryComparison, Lead, Outcome } from "../../api/benchmark-summary.js";
import { allPairs } from "../../lists.js";
import { holm } from "../../statistics/holm.js";
import { floorOnP, SIGNIFICANCE } from "../../statistics/paired.js";
import { studentTail } from "../../statistics/student.js";
import type { Parts } from "./parts.js";
import { estimate, type Reached, runScores, TIE } from "./scores.js";

/** With this many runs that differ, their signs alone could show a lead among the most entries that a benchmark holds. */
const MANY_RUNS = 20;

/** Entries that stand further apart than this are compared only overall, or a large contest's summary would take 35 MB. */
const MOST_POSITIONS_APART = 20;

const ALIKE: Pick<Parts, "model" | "noise"> = { model: [], noise: [] };

export interface Contender {
  name: string;
  reached: Reached;
}

function differencesOf(first: number[], second: number[]): number[] {
  return first.map((score, run) => score - second[run]);
}

function countNonZero(differences: number[]): number {
  return differences.filter((difference) => difference !== 0).length;
}

/** In how many runs two entries' scores differ. */
export function differingRuns(first: Contender, second: Contender): number {
  return countNonZero(differencesOf(runScores(first.reached), runScores(second.reached)));
}

/** The score is a mean, so the test is Student's, and not one of ranks. It takes at least two runs. */
function testOf(differences: number[]): Pick<EntryComparison, "meanDifference" | "interval" | "pValue"> {
  const { mean, error, interval } = estimate(differences, -100);
  const differing = countNonZero(differences);
  const hasSpread = error > TIE;
  const student = hasSpread ? studentTail(Math.abs(mean) / error, differences.length - 1) : 0;
  // A few runs that differ by much the same amount are no more evidence than their signs.
  const floor = differing < MANY_RUNS || !hasSpread ? floorOnP(differing) : 0;
  return { meanDifference: mean, interval, pValue: Math.max(student, floor) };
}

/** The lead in each part of one dimension. Holm's family is these parts, so no other entry changes an outcome. */
function leadsIn<Key>(parts: { key: Key; runs: number[] }[], differences: number[]): [Key, Lead][] | undefined {
  if (parts.length < 2) return undefined;
  const tests = parts.map(({ runs }) =>
    runs.length > 1 ? testOf(runs.map((run) => differences[run])) : { meanDifference: differences[runs[0]], pValue: 1 },
  );
  const adjusted = holm(tests.map(({ pValue }) => pValue));
  return tests.map((test, index) => {
    const { key, runs } = parts[index];
    const outcome: Outcome =
      adjusted[index] >= SIGNIFICANCE ? "undecided" : test.meanDifference > 0 ? "shown" : "reversed";
    return [key, { runCount: runs.length, ...test, adjustedPValue: adjusted[index], outcome }];
  });
}

/** Every pair of the entries, which come best first. */
export function compareAll(contenders: Contender[], people = ALIKE): EntryComparison[] {
  const scored = contenders.map(({ name, reached }, position) => ({ name, position, scores: runScores(reached) }));
  const pairs = allPairs(scored).map(([first, second]) => {
    const differences = differencesOf(first.scores, second.scores);
    const { model, noise } = second.position - first.position <= MOST_POSITIONS_APART ? people : ALIKE;
    return {
      overall: { entries: [first.name, second.name], ...testOf(differences) },
      byModel: leadsIn(model, differences)?.map(([key, lead]) => ({ model: key, ...lead })),
      byNoise: leadsIn(noise, differences)?.map(([key, lead]) => ({ noise: key, ...lead })),
    };
  });
  const adjusted = holm(pairs.map(({ overall }) => overall.pValue));
  return pairs.map(({ overall, byModel, byNoise }, index) => {
    const isShown = adjusted[index] < SIGNIFICANCE;
    const holds = (leads: Lead[]): boolean => isShown && leads.every(({ outcome }) => outcome === "shown");
    return {
      ...overall,
      adjustedPValue: adjusted[index],
      ahead: isShown ? overall.entries[0] : undefined,
      byModel,
      holdsWithEveryModel: byModel && holds(byModel),
      byNoise,
      holdsAtEveryNoise: byNoise && holds(byNoise),
    };
  });
}

/** A pair's leads with each model, and then at each level of noise. There are none where all people are alike. */
export function leadsByPeople({ byModel = [], byNoise = [] }: EntryComparison): Lead[] {
  return [...byModel, ...byNoise];
}

export interface HeadStart {
  lead: number;
  firstIterationLead: number;
  /** With each of the leader's iterations set against the other's next one. */
  shiftedLead: number;
}

/** Where a lead comes from the first iteration: half of it is there already, and half goes if the other gets one more. */
export function headStartOf({ reached: leader }: Contender, { reached: other }: Contender): HeadStart | undefined {
  const lead = testOf(differencesOf(runScores(leader), runScores(other))).meanDifference;
  const first = testOf(differencesOf(runScores(leader, 0, 1), runScores(other, 0, 1)));
  const shiftedLead = testOf(differencesOf(runScores(leader, 0, -1), runScores(other, 1))).meanDifference;
  const isHeadStart = first.pValue < SIGNIFICANCE && first.meanDifference >= lead / 2 && shiftedLead <= lead / 2;
  return isHeadStart ? { lead, firstIterationLead: first.meanDifference, shiftedLead } : undefined;
}
