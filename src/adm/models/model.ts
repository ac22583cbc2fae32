import type { Box } from "../box.js";
import type { Action } from "../classification.js";
import type { Context } from "../context.js";
import type { Objection, ParameterDeclarations } from "../parameters.js";
import type { Random } from "../random.js";
import type { Valuation } from "../values/valuation.js";

/** What a model carries from one question to the next. It is stored as JSON, and a model adds its own fields. */
export interface Memo {
  /** The box asked about. The context marks it as explored if no solution cuts it. */
  box?: Box;
}

/** All that a model may base a question on. Every point is minimised. */
export interface Situation<Parameters = object, OwnMemo = object> {
  parameters: Parameters;
  iteration: number;
  context: Context;
  memo: Memo & Partial<OwnMemo>;
  /** The value function as it is perceived in this iteration. */
  perceived: Valuation;
  /** The current solution's place in the pool; undefined while the pool is empty. */
  current?: number;
  /** The place of the oldest solution that it remembers, and so may take as its current one. */
  oldest: number;
  random: () => Random;
  /** The work allowed; see `searchBudget`. */
  budget: number;
}

export type Phase = "opening" | "learning" | "decision";

export interface Question<OwnMemo = object> {
  aspiration: number[];
  reservation?: number[];
  /** The current solution's place in the pool, if the model picks its own. */
  current?: number;
  /** The NIMBUS classes. Unless the model gives them, they follow from the aspiration. */
  actions?: Action[];
  phase?: Phase;
  ranges?: Box;
  /** The preferred solutions' places in the pool. */
  preferred?: number[];
  memo: Memo & Partial<OwnMemo>;
  /** The budget ran out, and the question is the best found by then. */
  truncated?: boolean;
}

/** What is on record of a question. Its points are minimised. */
export interface PastQuestion {
  perceived: Valuation;
  aspiration: number[];
  current?: number[];
}

/** A question that was asked, as a run's page knows it. */
export interface ExplanationInput<Parameters = object> {
  parameters: Parameters;
  iteration: number;
  context: Context;
  /** The objectives' names. */
  names: string[];
  said: PastQuestion;
  earlier: PastQuestion[];
  phase?: Phase;
  truncated?: boolean;
  /** The perceived scores of the most promising boxes. */
  boxScores: number[];
  printValue(score: number): string;
}

/** The forms of preference, beyond the aspiration, that a method may depend on. */
export type PreferenceForm = "reservation" | "weights" | "classification" | "ranges" | "preferredSolutions";

/** A model of a person: a pure function from a situation to the next question. */
export interface Model<Parameters = Record<never, never>, OwnMemo = object> {
  parameters: ParameterDeclarations<Parameters>;
  /** The forms that it gives whenever the pool is not empty. */
  gives: PreferenceForm[];
  /** Whether its work keeps to the budget or is small at any size, so that the main thread may try an iteration. */
  isQuick?: boolean;
  /** Whether it asks about the most promising box of the potential region. */
  asksAboutBoxes?: boolean;
  /** Whether it is the control: all that it says is drawn at random, its answers to queries too. */
  isPlacebo?: boolean;
  /** Whether its aspirations are meant to follow something other than the value function, so that accuracy is no fair test. */
  ignoresValue?: boolean;
  /** Whether its questions have a `phase`. */
  hasPhases?: boolean;
  /** The number of iterations after which it stops by itself, if it does. */
  length?(parameters: Parameters): number;
  /** Why these parameters cannot be used with k objectives, if they cannot. */
  refuse?(parameters: Parameters, k: number): Objection | undefined;
  /** Undefined when there is nothing left to ask. */
  ask(situation: Situation<Parameters, OwnMemo>): Question<OwnMemo> | undefined;
  /** Why it asked a question, for a newcomer. */
  explain(asked: ExplanationInput<Parameters>): string;
}
