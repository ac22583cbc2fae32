import { quoted } from "../../text/words.js";
import type { BlindTerms, PointCheck } from "./blind.js";
import { blindView, checkBlindQuery, checkPoints } from "./blind.js";
import { openRules } from "./open.js";
import type { ExactRules } from "./rules.js";

export interface ExactTerms extends BlindTerms {
  /** Whether some point of the front is at least as good as a minimised point. */
  isAttainable(point: number[]): boolean;
  /** Whether that test is quick. A table must first be indexed, and a problem in its variables is slow to solve. */
  isQuick: boolean;
}

export function exactRules(terms: ExactTerms): ExactRules {
  const check: PointCheck = (point) => (terms.isAttainable(point) ? undefined : unattainable(terms.problem.name));
  return {
    ...openRules(terms.problem),
    kind: "exact",
    isQuick: terms.isQuick,
    checkSolutions: (state, { solutions }) => checkPoints(state, terms, "solutions", solutions, check),
    checkQuery: (state, content) => checkBlindQuery(state, terms, content, check),
    view: (state, warnings) => blindView(state, terms, warnings),
  };
}

function unattainable(problem: string): ReturnType<PointCheck> {
  const reason = `no point of the front of ${quoted(problem)} is at least as good on every objective`;
  const advice = "Send solutions with all their digits, in the problem's own signs.";
  return { complaint: `is not attainable: ${reason}. ${advice}`, code: "unattainable" };
}
