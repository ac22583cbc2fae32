import type { Box } from "../adm/box.js";
import { SYMBOLS } from "../adm/classification.js";
import { type Change, type Context, emptyContext, learn } from "../adm/context.js";
import { DecisionMaker, type FullQuestion } from "../adm/decision-maker.js";
import type { Memo } from "../adm/models/model.js";
import { Pool } from "../adm/pool.js";
import type { Notice, Preference, Solution, StopReason } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";
import { askAgain, isStartingAgain, NOTHING_INSIDE } from "../run/nothing-inside.js";
import { highest, minimised, scoresOf, warningsAbout } from "../run/rows.js";
import type { Setup } from "../run/state.js";
import { reaches } from "../run/state.js";
import type { PackedRows } from "../store/details.js";
import type { Standing } from "../store/sessions.js";
import { packed } from "./content.js";

/** One iteration, as plain data that can be sent to a thread. */
export interface TurnInput extends Setup {
  iteration: number;
  pool: Float64Array;
  explored: Box[];
  memo: Memo;
  /** As sent, row after row. */
  solutions: Float64Array;
}

export interface Turn {
  change: Change;
  /** Of the best row. */
  score?: number;
  poolSize: number;
  /** Its solutions have no details yet. */
  standing: Standing;
  /** Those of its preference, where `abridged` has taken them out. */
  preferredSolutions?: PackedRows;
  memo: Memo;
  warnings: Notice[];
}

const FEW_NUMBERS = 10_000;

export const TRUNCATED: Notice = {
  code: "search-truncated",
  message: "The search reached its limit of work. The answer is the best that it found, and a better one may exist.",
};

export function openingTurn(setup: Setup): Pick<Turn, "standing" | "memo"> {
  const decisionMaker = new DecisionMaker(setup.settings);
  return ask(decisionMaker, setup, 1, emptyContext(decisionMaker.space.k), {});
}

/** Takes in an iteration's solutions, applies the stop rules and asks the next question. */
export function takeTurn(input: TurnInput, budget?: number): Turn {
  const { settings, optimumScore, iteration } = input;
  const decisionMaker = new DecisionMaker(settings);
  const { space, truth } = decisionMaker;
  const rows = minimised(decisionMaker, input.solutions);
  const score = highest(scoresOf(truth, rows, "solutions", optimumScore));
  const forgets = isStartingAgain(input.memo);
  const before = { pool: new Pool(space.k, input.pool), explored: forgets ? [] : input.explored };
  const { context, change } = learn(space, before, iteration, rows, input.memo.box);
  if (forgets) change.forgets = true;
  const favourite = truth.favourite(context.pool);
  const best = favourite === undefined ? undefined : solutionAt(decisionMaker, input, context.pool, favourite);
  const relativeValue = score === undefined ? undefined : truth.relative(score, optimumScore);

  const stopReason = reasonToStop(settings, iteration, [relativeValue, best?.relativeValue]);
  const { standing, memo } = stopReason
    ? finished(stopReason)
    : ask(decisionMaker, input, iteration + 1, context, input.memo, budget);
  const warnings = warningsAbout(decisionMaker, settings, rows);
  if (relativeValue !== undefined && relativeValue > 1 + Math.max(1e-4, settings.tolerance)) {
    const message = `A solution has ${relativeValue} times the optimum's value, so the given optimum is too low.`;
    warnings.push({ code: "beyond-optimum", message });
  }
  if (standing.preference?.truncated) warnings.push(TRUNCATED);
  if (isStartingAgain(memo)) warnings.push(NOTHING_INSIDE);
  return { change, score, poolSize: context.pool.size, standing: { ...standing, best }, memo, warnings };
}

/** The same turn, cheap to send between threads and to keep in a standing, however many solutions it prefers. */
export function abridged(turn: Turn): Turn {
  const { preference } = turn.standing;
  const rows = preference?.preferredSolutions;
  if (!rows || rows.length * preference.aspiration.length <= FEW_NUMBERS) return turn;
  const standing = { ...turn.standing, preference: { ...preference, preferredSolutions: undefined } };
  return { ...turn, standing, preferredSolutions: packed([rows]) };
}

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

function reasonToStop(
  { stop }: Settings,
  iteration: number,
  relativeValues: (number | undefined)[],
): StopReason | undefined {
  const { targetValue, minIterations = 0, maxIterations } = stop;
  const isReached = targetValue !== undefined && relativeValues.some((value) => reaches(value, targetValue));
  if (isReached && iteration >= minIterations) return "target-reached";
  return iteration >= maxIterations ? "max-iterations" : undefined;
}

function finished(stopReason: StopReason): Pick<Turn, "standing" | "memo"> {
  return { standing: { status: "finished", stopReason }, memo: {} };
}

function ask(
  decisionMaker: DecisionMaker,
  setup: Setup,
  iteration: number,
  context: Context,
  memo: Memo,
  budget?: number,
): Pick<Turn, "standing" | "memo"> {
  let question = decisionMaker.ask(iteration, context, memo, budget);
  if (!question && !context.pool.beats(decisionMaker.space.nadir))
    question = askAgain(decisionMaker, setup.settings, iteration, context.pool);
  if (!question) return finished("region-exhausted");
  const preference = preferenceOf(decisionMaker, setup, iteration, context.pool, question);
  return { standing: { status: "active", preference }, memo: question.memo };
}

/** The question in the user's own signs. */
function preferenceOf(
  decisionMaker: DecisionMaker,
  setup: Setup,
  iteration: number,
  pool: Pool,
  question: FullQuestion,
): Preference {
  const { space } = decisionMaker;
  const aspiration = space.flip(question.aspiration);
  const reservation = question.reservation && space.flip(question.reservation);
  const [best, worst] = question.ranges ? [space.flip(question.ranges.lo), space.flip(question.ranges.hi)] : [];
  // With no tolerance a box can be so thin that its point rounds onto its side.
  const thinnest = (axis: number): number =>
    (Number.EPSILON / 2) * Math.max(Math.abs(aspiration[axis]), space.range[axis]);
  return {
    iteration,
    aspiration,
    reservation,
    weights: reservation?.map((level, axis) => {
      const gap = Math.abs(level - aspiration[axis]);
      return 1 / (gap > 1e-300 ? gap : thinnest(axis));
    }),
    current: question.current === undefined ? undefined : solutionAt(decisionMaker, setup, pool, question.current),
    classification: question.actions?.map((action, axis) => ({
      action,
      symbol: SYMBOLS[action],
      level: action.endsWith("-until") ? aspiration[axis] : undefined,
    })),
    phase: question.phase,
    ranges: worst && best?.map((level, axis) => ({ best: level, worst: worst[axis] })),
    preferredSolutions: question.preferred?.map((member) => space.flip(pool.sent(member))),
    truncated: question.truncated || undefined,
  };
}
