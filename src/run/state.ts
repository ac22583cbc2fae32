import type { Change } from "../adm/context.js";
import type { Memo } from "../adm/models/model.js";
import { ROUNDING } from "../adm/space.js";
import type { QueryAnswer, QueryRequest } from "../api/queries.js";
import type { RunPreference } from "../api/runs.js";
import type { IterationRequest, Notice, Preference, Session } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";

/** What every run has, whoever its person is. Only a simulated person has a `decisionMaker`. */
export type RunSettings = Omit<Settings, "valueFunction" | "decisionMaker"> &
  Partial<Pick<Settings, "valueFunction" | "decisionMaker">>;

/** What stays the same throughout a run with a simulated person. */
export interface Setup {
  settings: Settings;
  optimumScore?: number;
}

/** What a method is told of its run with a simulated person. */
export interface RunStatus extends Pick<Session, "status" | "stopReason" | "failure" | "preference" | "best"> {
  /** Some field is too large to be read with every request, and is only among the stored details. */
  omitsLargeFields?: true;
}

/** The latest batch of a black-box run. */
export interface LastBatch {
  iteration: number;
  /** The evaluations of its iteration, this batch's among them. */
  spent: number;
  digest: string;
  /** The best true score among the iteration's feasible points. Null if it has none, and absent in database format 3. */
  bestScore?: number | null;
}

/** A run between two requests, whoever its person is. */
export interface Progress {
  settings: RunSettings;
  optimumScore?: number;
  /** How many iterations, solutions, queries, points in queries and batches of evaluations it has taken. */
  completed: number;
  solutionsSent: number;
  queries: number;
  pointsAsked: number;
  batches: number;
  lastBatch?: LastBatch;
  /** The query of the open iteration, under rules that allow only one. */
  openQuery?: Pick<QueryRecord, "kind" | "points">;
  /** Set while it is the person's turn. A simulated person answers within the request, so that is never stored. */
  waitsFor?: "preference" | "answer";
  standing: Omit<RunStatus, "preference"> & { preference?: RunPreference };
}

/** A run with a simulated person. The pool is kept apart, in a `Context`, since it can be large. */
export interface RunState extends Progress {
  settings: Settings;
  standing: RunStatus;
  /** What the model carries to its next question. */
  memo: Memo;
}

export interface IterationRecord extends Pick<IterationRequest, "variables" | "attributes" | "evaluations"> {
  number: number;
  /** The preference that the solutions answer. */
  preference: Preference;
  /** As sent, row after row. */
  solutions: Float64Array;
  /** The true score of the best row. */
  score?: number;
  /** In a black-box run: the same for all the feasible points that the iteration evaluated; −∞ if there were none. */
  bestEvaluated?: number;
  poolSize: number;
  change: Change;
  answer: { standing: RunStatus; warnings: Notice[] };
}

export interface QueryRecord {
  number: number;
  /** The iteration that was open. */
  iteration: number;
  kind: QueryRequest["kind"];
  /** As sent, row after row. For an aspiration, the best corner and then the worst. */
  points: Float64Array;
  answer: Omit<QueryAnswer, "query" | "iteration">;
  /** Whether the answer goes against the true value function. */
  isWrong: boolean;
}

/** What has happened in a run, or in its latest stretch, and the state that this has led to. */
export interface RunRecord {
  state: RunState;
  iterations: IterationRecord[];
  queries: QueryRecord[];
}

/** A share of the optimum within this of the target reaches it: an optimum's own share may round to just under 1. */
export function reaches(relativeValue: number | undefined, target: number): boolean {
  return relativeValue !== undefined && relativeValue >= target - ROUNDING;
}

/** The points that a run has had evaluated in its open iteration. */
export function evaluationsSpent({ lastBatch, completed }: Progress): number {
  return lastBatch?.iteration === completed + 1 ? lastBatch.spent : 0;
}

/** The best true score among those points: −∞ if none is feasible, and undefined if it was not recorded. */
export function bestEvaluatedScore({ lastBatch, completed }: Progress): number | undefined {
  return lastBatch?.iteration === completed + 1 && lastBatch.bestScore !== null ? lastBatch.bestScore : -Infinity;
}
