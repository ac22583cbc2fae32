import { SYMBOLS } from "../adm/classification.js";
import type { DecisionMaker } from "../adm/decision-maker.js";
import type { Question } from "../adm/models/model.js";
import type { Pool } from "../adm/pool.js";
import type { Space } from "../adm/space.js";
import type { Notice, Preference, Solution } from "../api/sessions.js";
import type { Setup } from "./state.js";

export const TRUNCATED: Notice = {
  code: "search-truncated",
  message: "The search reached its limit of work. The answer is the best that it found, and a better one may exist.",
};

export function solutionAt(
  { space, truth }: DecisionMaker,
  { optimumScore }: Setup,
  pool: Pool,
  member: number,
): Solution {
  const score = truth.score(pool.records, pool.sentOffset(member));
  const { iteration, index } = pool.origin(member);
  return {
    objectives: space.flip(pool.records, pool.sentOffset(member)),
    value: truth.value(score),
    relativeValue: truth.relative(score, optimumScore),
    iteration,
    index,
  };
}

/** A model's question in the user's own signs. */
export function preferenceOf(
  decisionMaker: DecisionMaker,
  setup: Setup,
  iteration: number,
  pool: Pool,
  question: Question,
): Preference {
  const { space } = decisionMaker;
  const { classification, ...levels } = formsOf(space, question);
  const [best, worst] = question.ranges ? [space.flip(question.ranges.lo), space.flip(question.ranges.hi)] : [];
  return {
    iteration,
    ...levels,
    current: question.current === undefined ? undefined : solutionAt(decisionMaker, setup, pool, question.current),
    classification,
    phase: question.phase,
    ranges: worst && best?.map((level, axis) => ({ best: level, worst: worst[axis] })),
    preferredSolutions: question.preferred?.map((member) => space.flip(pool.sent(member))),
    truncated: question.truncated || undefined,
  };
}

/** The forms of preference that any person's wish has, from minimised levels into the user's own signs. */
export function formsOf(
  space: Space,
  wish: Pick<Question, "aspiration" | "reservation" | "actions">,
): Pick<Preference, "aspiration" | "reservation" | "weights" | "classification"> {
  const aspiration = space.flip(wish.aspiration);
  const reservation = wish.reservation && space.flip(wish.reservation);
  // With no tolerance a box can be so thin that its point rounds onto its side.
  const thinnest = (axis: number): number =>
    (Number.EPSILON / 2) * Math.max(Math.abs(aspiration[axis]), space.range[axis]);
  return {
    aspiration,
    reservation,
    weights: reservation?.map((level, axis) => {
      const gap = Math.abs(level - aspiration[axis]);
      return 1 / (gap > 1e-300 ? gap : thinnest(axis));
    }),
    classification: wish.actions?.map((action, axis) => ({
      action,
      symbol: SYMBOLS[action],
      level: action.endsWith("-until") ? aspiration[axis] : undefined,
    })),
  };
}
