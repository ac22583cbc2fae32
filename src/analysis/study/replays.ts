import { applyChanges, type Change, emptyContext } from "../../adm/context.js";
import type { DecisionMaker } from "../../adm/decision-maker.js";

/** Figures that follow from all of a run so far, and not from one iteration. */

/** After each iteration, the true score of the solution that the person would take; null while there is none. */
export function chosenScores(decisionMaker: DecisionMaker, changes: readonly Change[]): (number | null)[] {
  let context = emptyContext(decisionMaker.space.k);
  return changes.map((change, index) => {
    context = applyChanges(context, [change]);
    // The person looks at an iteration's solutions when the next one opens.
    const chosen = decisionMaker.favourite(index + 2, context.pool);
    return chosen === undefined ? null : decisionMaker.truth.score(context.pool.sent(chosen));
  });
}

/** What one iteration put before the person. */
interface Shown {
  asked: number[][];
  sent: number[][];
}

/**
 * For each iteration, how many of its points add nothing to the person's effort: points in queries that the run has shown
 * before, and rows that were asked about and are now sent for the first time.
 */
export function repeatedPoints(iterations: readonly Shown[]): number[] {
  const keyOf = (point: number[]): string => point.map((level) => level.toPrecision(12)).join();
  const [seen, unsent] = [new Set<string>(), new Set<string>()];
  return iterations.map(({ asked, sent }) => {
    let repeats = 0;
    for (const key of asked.map(keyOf)) {
      if (seen.has(key)) repeats++;
      else unsent.add(key);
      seen.add(key);
    }
    for (const key of sent.map(keyOf)) {
      if (unsent.delete(key)) repeats++;
      seen.add(key);
    }
    return repeats;
  });
}
