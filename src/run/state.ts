import type { Change } from "../adm/context.js";
import type { Memo } from "../adm/models/model.js";
import { ROUNDING } from "../adm/space.js";
import type { QueryAnswer, QueryRequest } from "../api/queries.js";
import type { IterationRequest, Notice, Preference, Session } from "../api/sessions.js";
import type { Settings } from "../api/settings.js";

/** What stays the same throughout a run. */
export interface Setup {
  settings: Settings;
  optimumScore?: number;
}

/** What a method is told of its run. */
export interface RunStatus extends Pick<Session, "status" | "stopReason" | "failure" | "preference" | "best"> {
  /** Some detail of it is too large to be read with every request, and is only among the stored details. */
  omitsLargeFields?: true;
}

/** A run between two requests. The pool is kept apart, in a `Context`, since it can be large. */
export interface RunState extends Setup {
  completed: number;
  solutionsSent: number;
  queries: number;
  pointsAsked: number;
  standing: RunStatus;
  /** What the model carries to its next question. */
  memo: Memo;
}

export interface IterationRecord extends Pick<IterationRequest, "variables" | "attributes" | "evaluations"> {
  number: number;
  /** The one that it answers. */
  preference: Preference;
  /** As sent, row after row. */
  solutions: Float64Array;
  /** Of its best row. */
  score?: number;
  poolSize: number;
  change: Change;
  answer: { standing: RunStatus; warnings: Notice[] };
}

export interface QueryRecord {
  number: number;
  /** The one that was open. */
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
