import type { Question, TrialDefinition } from "../../api/trials.js";
import { regretOf, regretsOf, targetScore } from "../../indicators/regret.js";
import { sum } from "../../lists.js";
import type { Interval } from "../../statistics/interval.js";
import { iterationCountOf, type Person, type Scored, type Task } from "./results.js";

/** Something that is measured of each finished task. */
export interface Outcome {
  id: string;
  /** Where it is a rating. */
  question?: Question;
  lowerIsBetter: boolean;
  /** The figures that it can have. */
  range: Interval;
  /** Undefined where the task lacks it. */
  of(task: Task, person: Person): number | undefined;
}

const POSITIVE = { low: 0, high: Infinity };

/** The outcomes that the trial measures, the primary one first. */
export function outcomesOf(definition: TrialDefinition): Outcome[] {
  const { questions, valueFunction, design, methods, maxIterations, primary } = definition;
  const assigned: Outcome[] = [
    {
      id: "score",
      lowerIsBetter: false,
      range: { low: 0, high: 100 },
      of: ({ assigned }) => assigned && scoreOf(assigned, maxIterations),
    },
    { id: "regret", lowerIsBetter: true, range: POSITIVE, of: finalRegretOf },
  ];
  const ratings = questions
    .filter(({ kind }) => kind === "rating")
    .map((question): Outcome => {
      const { id, lowerIsBetter = false } = question;
      const of = ({ responses }: Task) => (Object.hasOwn(responses, id) ? Number(responses[id]) : undefined);
      return { id, question, lowerIsBetter, range: { low: 1, high: 7 }, of };
    });
  const hasFinalChoice = !valueFunction && design === "within" && methods.length > 1;
  const choice: Outcome = { id: "final-choice", lowerIsBetter: false, range: { low: 0, high: 1 }, of: shareOfChoice };
  const all: Outcome[] = [
    ...(valueFunction ? assigned : []),
    ...ratings,
    ...(hasFinalChoice ? [choice] : []),
    { id: "iterations", lowerIsBetter: true, range: { low: 1, high: maxIterations }, of: iterationCountOf },
    { id: "thinking", lowerIsBetter: true, range: POSITIVE, of: secondsThinking },
    { id: "waiting", lowerIsBetter: true, range: POSITIVE, of: ({ secondsWaited }) => secondsWaited },
  ];
  return all.sort((a, b) => Number(b.id === primary) - Number(a.id === primary));
}

/** A person's figure with a method, if they finished that task. */
export function figureOf(outcome: Outcome, person: Person, method: string): number | undefined {
  const task = person.tasks.find((candidate) => candidate.method === method);
  return task?.status === "finished" ? outcome.of(task, person) : undefined;
}

/** From 0 to 100, as in a benchmark. A run that ended early keeps its last regret. */
export function scoreOf({ scores, scale }: Scored, maxIterations: number): number {
  return 100 * targetScore(regretsOf(scores, scale, maxIterations));
}

export function finalRegretOf({ assigned }: Task): number | undefined {
  return assigned?.finalScore === undefined ? undefined : regretOf(assigned.finalScore, assigned.scale);
}

/** Methods whose final solutions were the same share the choice. */
export function shareOfChoice({ method, status }: Task, { finalChoice }: Person): number | undefined {
  if (!finalChoice || status !== "finished") return undefined;
  return finalChoice.methods.includes(method) ? 1 / finalChoice.methods.length : 0;
}

/** Without the time spent on the questions. */
export function secondsThinking({ steps }: Task): number {
  return sum(steps.filter(({ kind }) => kind !== "questions").map(({ seconds }) => seconds));
}
