import type { Outcome } from "../../analysis/trial/outcomes.js";
import { ABSENT, fixed, rounded } from "../../text/numbers.js";

/** How an outcome is put into words. */
export interface OutcomeWords {
  /** For a table's row or a chart's axis. */
  label: string;
  /** What it is, after "The verdict rests on". */
  meaning: string;
  /** After a difference, such as "points". */
  unit: string;
  /** Figures are multiplied by this for display. */
  factor: number;
  /** Absent where three significant digits are shown. */
  decimals?: number;
}

const MEASURED: Record<string, OutcomeWords> = {
  score: {
    label: "Score",
    meaning:
      "the score, from 0 to 100, which says how soon and how closely a person was shown the best solution for their assigned preferences",
    unit: " points",
    factor: 1,
    decimals: 1,
  },
  regret: {
    label: "Regret of the final solution",
    meaning: "the regret of the final solution, which is 0 at the best solution and 1 at a typical one",
    unit: "",
    factor: 1,
  },
  "final-choice": {
    label: "Final choices (%)",
    meaning: "the percentage of people who chose each method's final solution",
    unit: " percentage points",
    factor: 100,
    decimals: 0,
  },
  iterations: {
    label: "Iterations",
    meaning: "the number of iterations, where fewer is better",
    unit: " iterations",
    factor: 1,
    decimals: 1,
  },
  thinking: {
    label: "Thinking (s)",
    meaning: "the seconds spent thinking, where fewer is better",
    unit: " seconds",
    factor: 1,
    decimals: 1,
  },
  waiting: {
    label: "Waiting (s)",
    meaning: "the seconds spent waiting, where fewer is better",
    unit: " seconds",
    factor: 1,
    decimals: 2,
  },
};

export function wordsFor({ id, question, lowerIsBetter }: Outcome): OutcomeWords {
  if (!question) return MEASURED[id];
  return {
    label: id,
    meaning: `${id}: “${question.text}”, from 1 to 7, where ${lowerIsBetter ? "lower" : "higher"} is better`,
    unit: " points",
    factor: 1,
    decimals: 2,
  };
}

export function figureInWords(outcome: Outcome, figure: number | undefined): string {
  if (figure === undefined) return ABSENT;
  const { factor, decimals } = wordsFor(outcome);
  return decimals === undefined ? rounded(factor * figure, 3) : fixed(factor * figure, decimals);
}
