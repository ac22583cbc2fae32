import type { TrialSummary } from "../../api/trial-summary.js";
import type { Resemblance } from "../habits/resemblance.js";
import { compareOn } from "./comparisons.js";
import { summariseMethod } from "./methods.js";
import { type TrialNote, trialNotes } from "./notes.js";
import { type Outcome, outcomesOf } from "./outcomes.js";
import { isOver, type TrialResults } from "./results.js";
import { habitsByMethod, modelScoresOf } from "./twins.js";

export interface TrialAnalysis {
  figures: Omit<TrialSummary, "verdict" | "version" | "habits" | "cautions" | "notes">;
  /** The primary one first. */
  outcomes: Outcome[];
  habits: Map<string, Resemblance>;
  notes: TrialNote[];
}

export function analyseTrial(results: TrialResults): TrialAnalysis {
  const { heading, definition, people } = results;
  const outcomes = outcomesOf(definition);
  const methods = definition.methods.map((method) => summariseMethod(method, outcomes, results));
  // Someone who stops at the first low p finds a lead between equal methods far too often, so none is computed before the end.
  const comparisons = isOver(results) ? outcomes.flatMap((outcome) => compareOn(outcome, results)) : [];
  const orders = results.orders.map((order, index) => {
    const given = people.filter((person) => person.order === index);
    return { methods: order, joined: given.length, finished: given.filter(({ isFinished }) => isFinished).length };
  });
  const figures = {
    ...heading,
    isOver: isOver(results),
    primary: definition.primary,
    orders,
    methods,
    comparisons: comparisons.map(({ leastPValue: _, ...comparison }) => comparison),
    modelScores: modelScoresOf(results, methods),
    twins: results.twins.map(({ twins: _, ...progress }) => progress),
  };
  const primary = comparisons.filter(({ isPrimary }) => isPrimary);
  return { figures, outcomes, habits: habitsByMethod(results), notes: trialNotes(results, methods, primary) };
}
