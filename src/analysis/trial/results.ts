import type { Stage } from "../../api/participants.js";
import type { MethodTwins } from "../../api/trial-summary.js";
import type { TrialDefinition, TrialHeading } from "../../api/trials.js";
import type { RegretScale } from "../../indicators/regret.js";
import type { Twin } from "../habits/twins.js";

/** All that a trial has recorded, as plain data. It has no preview, and nobody who has withdrawn. */
export interface TrialResults {
  heading: TrialHeading;
  definition: TrialDefinition;
  /** How the number of people departs from the plan that stood when the first joined. */
  endedEarly: boolean;
  wasEnlarged: boolean;
  /** The design's orders of methods. */
  orders: string[][];
  people: Person[];
  /** For each method that needs twins. */
  twins: PlayedTwins[];
}

export interface Person {
  number: number;
  /** An index into the orders. */
  order: number;
  isFinished: boolean;
  isIdle: boolean;
  stage: Stage;
  /** In order. */
  tasks: Task[];
  /** The methods whose final solution the person chose: several, if theirs were the same. */
  finalChoice?: { methods: string[]; step: number; seconds: number };
  /** Loaded only where they are asked for. */
  externalId?: string;
  completionCode?: string;
}

export type TaskStatus = "finished" | "failed" | "unfinished" | "not-reached";

export interface Task {
  method: string;
  /** From 1. */
  position: number;
  status: TaskStatus;
  isRestarted: boolean;
  failure?: string;
  /** The last may be a wish that got no answer. */
  iterations: { aspiration?: number[]; solutions?: number[][]; options?: { points: number[][]; ranks?: number[] } }[];
  steps: Step[];
  secondsWaited: number;
  responses: Record<string, number | string>;
  finalSolution?: number[];
  /** With assigned preferences. */
  assigned?: Scored & { weights: number[]; finalScore?: number };
}

/** What a run's regrets follow from. `scores` has the best true score of each iteration that showed a solution. */
export interface Scored {
  scale: RegretScale;
  scores: (number | undefined)[];
}

/** What a person did at one moment of a task. */
export interface Step {
  number: number;
  kind: "aspiration" | "classification" | "choice" | "ranking" | "finish" | "questions";
  /** The iteration that it belongs to. The last two kinds have none. */
  iteration?: number;
  /** An index into the task's solutions. */
  favourite?: number;
  classes?: string[];
  seconds: number;
}

export interface PlayedTwins extends MethodTwins {
  /** Once all have been played, and without those whose run failed. */
  twins?: (Twin & Partial<Scored>)[];
}

export function isOver({ heading }: Pick<TrialResults, "heading">): boolean {
  return heading.status !== "open";
}

export function tasksOf({ people }: Pick<TrialResults, "people">, method: string): { person: Person; task: Task }[] {
  return people.flatMap((person) =>
    person.tasks.filter((task) => task.method === method).map((task) => ({ person, task })),
  );
}

/** How many iterations have shown the person their result. */
export function iterationCountOf({ iterations }: Task): number {
  return iterations.filter(({ solutions }) => solutions).length;
}
