import { finalRegretOf, scoreOf, secondsThinking, shareOfChoice } from "../../analysis/trial/outcomes.js";
import {
  iterationCountOf,
  type Person,
  type Step,
  type Task,
  type TrialResults,
} from "../../analysis/trial/results.js";
import { namesOf } from "../../api/settings.js";
import { asText, type CsvCell, csvLines } from "../csv.js";

/** A trial's tidy tables. Each row starts with its participant. */

/** The columns after the participant's, and one person's rows of them. */
interface TidyTable {
  head: string[];
  rowsOf(person: Person): CsvCell[][];
}

const TABLES = {
  "steps.csv": stepsTable,
  "responses.csv": responsesTable,
  "results.csv": tasksTable,
  "participants.csv": participantsTable,
};
export type TrialCsv = keyof typeof TABLES;

export function isTrialCsv(file: string): file is TrialCsv {
  return Object.hasOwn(TABLES, file);
}

export function trialCsv(file: TrialCsv, results: TrialResults, hasExternalId: boolean): string {
  const { head, rowsOf } = TABLES[file](results, hasExternalId);
  const columns = ["participant", ...(hasExternalId ? ["externalId"] : []), ...head];
  const rows = results.people.flatMap((person) => {
    const who = [person.number, ...(hasExternalId ? [person.externalId] : [])];
    return rowsOf(person).map((row) => [...who, ...head.map((_, column) => row[column])]);
  });
  const safe = (cell: CsvCell): CsvCell => (typeof cell === "string" ? asText(cell) : cell);
  return csvLines([columns, ...rows].map((row) => row.map(safe)));
}

function participantsTable({ orders }: TrialResults, hasExternalId: boolean): TidyTable {
  return {
    head: [
      "order",
      "finished",
      ...(hasExternalId ? ["completionCode"] : []),
      ...orders[0].map((_, at) => `method${at + 1}`),
    ],
    rowsOf: ({ order, isFinished, completionCode }) => [
      [order + 1, String(isFinished), ...(hasExternalId ? [completionCode] : []), ...orders[order]],
    ],
  };
}

function responsesTable({ definition: { questions } }: TrialResults): TidyTable {
  return {
    head: ["task", "method", "question", "kind", "rating", "text"],
    rowsOf: ({ tasks }) =>
      tasks.flatMap(({ position, method, responses }) =>
        questions
          .filter(({ id }) => Object.hasOwn(responses, id))
          .map(({ id, kind }) => [
            position,
            method,
            id,
            kind,
            ...(kind === "rating" ? [] : [undefined]),
            responses[id],
          ]),
      ),
  };
}

function tasksTable({ definition }: TrialResults): TidyTable {
  const names = namesOf(definition);
  const ratings = definition.questions.filter(({ kind }) => kind === "rating").map(({ id }) => id);
  const rowOf = (task: Task, person: Person): CsvCell[] => {
    const { position, method, status, isRestarted, secondsWaited, assigned, responses, finalSolution, failure } = task;
    const targetScore =
      assigned && status === "finished" ? scoreOf(assigned, definition.maxIterations) / 100 : undefined;
    return [
      ...[person.order + 1, position, method, status, String(isRestarted), iterationCountOf(task)],
      ...[secondsThinking(task), secondsWaited, shareOfChoice(task, person), targetScore, finalRegretOf(task), failure],
      ...ratings.map((id) => (Object.hasOwn(responses, id) ? responses[id] : undefined)),
      ...names.map((_, axis) => finalSolution?.[axis]),
      ...(assigned?.weights ?? []),
    ];
  };
  return {
    head: [
      ...["order", "task", "method", "taskStatus", "restarted", "iterations"],
      ...["secondsThinking", "secondsWaiting", "finalChoice", "targetScore", "regret", "failure"],
      ...ratings.map((id) => `rating_${id}`),
      ...names.map((name) => `final_${name}`),
      ...(definition.valueFunction ? names.map((name) => `weight_${name}`) : []),
    ],
    rowsOf: (person) => person.tasks.map((task) => rowOf(task, person)),
  };
}

/** A step, or a point that the person was shown. Only a step has a `step` and `seconds`. */
interface Happening {
  kind: string;
  iteration?: number;
  step?: Pick<Step, "number" | "seconds" | "favourite" | "classes">;
  /** A solution's number in its task, from 1. */
  solution?: number;
  rank?: number;
  levels?: number[];
}

/** A row for each step and each point shown. `adm habits` can read this table as a log. */
function stepsTable({ definition }: TrialResults): TidyTable {
  const names = namesOf(definition);
  const hasClasses = definition.methods.some(({ answers }) => answers === "classifications");
  const rowOf = (task: Task | undefined, { kind, iteration, step, solution, rank, levels }: Happening): CsvCell[] => [
    ...[task?.position, task?.method, task?.status, iteration, kind, step?.number, step?.seconds],
    ...[step?.favourite === undefined ? undefined : step.favourite + 1, solution, rank],
    ...names.map((_, axis) => levels?.[axis]),
    ...(step?.classes ?? []),
  ];
  return {
    head: [
      ...["task", "method", "taskStatus", "iteration", "kind", "step", "secondsThinking"],
      ...["favouriteNumber", "solutionNumber", "optionRank"],
      ...names,
      ...(hasClasses ? names.map((name) => `class_${name}`) : []),
    ],
    rowsOf({ tasks, finalChoice }) {
      const rows = tasks.flatMap((task) => happeningsIn(task).map((happening) => rowOf(task, happening)));
      if (!finalChoice) return rows;
      const chosen = tasks.filter(({ method }) => finalChoice.methods.includes(method));
      const step = { number: finalChoice.step, seconds: finalChoice.seconds };
      const happening = { kind: "final-choice", step, levels: chosen[0].finalSolution };
      return [...rows, rowOf(chosen.length === 1 ? chosen[0] : undefined, happening)];
    },
  };
}

function happeningsIn({ iterations, steps, finalSolution }: Task): Happening[] {
  let shown = 0;
  const during = iterations.flatMap(({ aspiration, options, solutions = [] }, index): Happening[] => {
    const stepsOf = (kinds: Step["kind"][], levels?: number[]): Happening[] =>
      steps
        .filter((step) => step.iteration === index + 1 && kinds.includes(step.kind))
        .map((step) => ({ kind: step.kind, step, levels }));
    const { points = [], ranks } = options ?? {};
    const happenings = [
      ...stepsOf(["aspiration", "classification"], aspiration),
      ...points.map((levels, at) => ({ kind: "option", levels, rank: ranks?.[at] })),
      ...stepsOf(["choice", "ranking"]),
      ...solutions.map((levels) => ({ kind: "solution", levels, solution: ++shown })),
    ];
    return happenings.map((happening) => ({ ...happening, iteration: index + 1 }));
  });
  const after = steps
    .filter(({ iteration }) => iteration === undefined)
    .map((step) => ({ kind: step.kind, step, levels: step.kind === "finish" ? finalSolution : undefined }));
  return [...during, ...after];
}
