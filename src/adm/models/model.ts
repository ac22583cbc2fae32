import type { Box } from "../box.js";
import type { Context } from "../context.js";
import type { Random } from "../random.js";
import type { Valuation } from "../values/valuation.js";

export interface ModelParameters {
  optimism?: number;
  learningIterations?: number;
  decisionIterations?: number;
  resolution?: number;
}

/** What a model carries from one question to the next. It is stored as JSON, and its fields are the model's own. */
export interface Memo {
  /** The box asked about. The context marks it as explored if no solution cuts it. */
  box?: Box;
  hints?: number[][];
  direction?: number[];
  askedPairs?: [number, number][];
}

/** All that a model may base a question on. Every point is minimised. */
export interface Situation {
  parameters: Required<ModelParameters>;
  iteration: number;
  context: Context;
  memo: Memo;
  /** The value function as it is perceived in this iteration. */
  perceived: Valuation;
  /** The current solution's place in the pool; undefined while the pool is empty. */
  current?: number;
  random: () => Random;
  /** The work allowed; see `searchBudget`. */
  budget: number;
}

export type Phase = "opening" | "learning" | "decision";

export interface Question {
  aspiration: number[];
  reservation?: number[];
  phase?: Phase;
  ranges?: Box;
  /** Places in the pool. */
  preferred?: number[];
  memo: Memo;
  /** The budget ran out, and the question is the best found by then. */
  truncated?: boolean;
}

/** The forms of preference, beyond the aspiration, that a method may depend on. */
export type Form = "reservation" | "weights" | "classification" | "ranges" | "preferredSolutions";

/** A model of a person: a pure function from a situation to the next question. */
export interface Model {
  /** The parameters that the model has, with their defaults. */
  parameters: ModelParameters;
  /** The forms that it gives whenever the pool is not empty. */
  gives: Form[];
  /** Whether its work keeps to the budget or is small at any size, so that the main thread may try a turn. */
  isQuick?: boolean;
  /** The number of iterations after which it stops by itself, if it does. */
  length?(parameters: Required<ModelParameters>): number;
  /** Why these parameters cannot be used with k objectives, if they cannot. */
  refuse?(parameters: Required<ModelParameters>, k: number): { parameter: string; detail: string } | undefined;
  /** Undefined when there is nothing left to ask. */
  ask(situation: Situation): Question | undefined;
}
