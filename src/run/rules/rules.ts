import type { BenchmarkRun } from "../../api/runs.js";
import type { IterationRequest, Notice } from "../../api/sessions.js";
import type { RawBody } from "../../input/raw-body.js";
import type { QueryContent } from "../query.js";
import type { IterationRecord, Progress } from "../state.js";

/** An iteration as a step takes it. */
export interface IterationInput extends Pick<IterationRecord, "solutions" | "evaluations"> {
  /** The rows as they were offered, where some of them are not shown. The rules apply to all. */
  offered?: Float64Array;
  /** From reading the request. The answer repeats them. */
  warnings?: Notice[];
}

/** An iteration's request: what the step takes, and what is only stored. */
export type IterationContent = { input: IterationInput } & Pick<IterationRequest, "variables" | "attributes">;

/** Points that a black box has evaluated. */
export interface Batch {
  size: number;
  digest: string;
  /** The best true score among the feasible points; −∞ if there are none. */
  bestScore: number;
  /** The fields `objectives` and `constraints` as JSON, so that the main thread only passes them on. */
  values: string;
}

/** How a run reads a method's move, and which moves it refuses. No refusal depends on the person. */
interface MoveRules {
  readIteration(raw: RawBody): IterationContent;
  /** A rough estimate of `readIteration`, in ms. */
  timeToRead(raw: RawBody): number;
  /** Whether the checks are quick enough for the main thread. */
  isQuick: boolean;
  checkSolutions(state: Progress, input: IterationInput): void;
  checkQuery(state: Progress, content: QueryContent): void;
  /** Whether a request that has the same solutions as a stored iteration is the same in all else. */
  isRepeat(first: Pick<IterationRecord, "evaluations" | "answer">, input: IterationInput): boolean;
}

/** What a method sees of a run under a benchmark's rules: only what a person would reveal. */
export type BlindView = Omit<BenchmarkRun, "id" | "run">;

/** A session's: a method may send anything, and sees everything. */
export interface OpenRules extends MoveRules {
  kind: "open";
}

/** A method sends objective vectors, which must be attainable. */
export interface ExactRules extends MoveRules {
  kind: "exact";
  view(state: Progress, warnings: Notice[]): BlindView;
}

/** A method sends variables, which the server evaluates and counts. */
export interface BlackBoxRules extends MoveRules {
  kind: "black-box";
  /** The budget of an iteration. */
  maxEvaluations: number;
  readBatch(state: Progress, raw: RawBody): Batch;
  /** For an archive: refuses an iteration whose variables do not give its solutions, or that is over the budget. */
  checkRecord(request: IterationRequest): void;
  view(state: Progress, warnings: Notice[]): BlindView;
}

export type Rules = OpenRules | ExactRules | BlackBoxRules;
