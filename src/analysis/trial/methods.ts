import { tidyResponse } from "../../api/participants.js";
import type { OutcomeFigures, TrialMethodSummary } from "../../api/trial-summary.js";
import type { TrialMethod } from "../../api/trials.js";
import { average } from "../../lists.js";
import { describe } from "../../statistics/describe.js";
import { figureOf, type Outcome } from "./outcomes.js";
import { type TaskStatus, type TrialResults, tasksOf } from "./results.js";

export function summariseMethod(method: TrialMethod, outcomes: Outcome[], results: TrialResults): TrialMethodSummary {
  const tasks = tasksOf(results, method.name).map(({ task }) => task);
  const count = (status: TaskStatus): number => tasks.filter((task) => task.status === status).length;
  return {
    ...method,
    finished: count("finished"),
    failed: count("failed"),
    unfinished: count("unfinished"),
    notReached: count("not-reached"),
    restarted: tasks.filter(({ isRestarted }) => isRestarted).length,
    outcomes: outcomes.map((outcome) => figuresOf(outcome, method.name, results)),
    options: results.definition.questions.flatMap(({ id, options = [] }) =>
      options.map((option) => ({
        question: id,
        option,
        count: tasks.filter(({ responses }) => responses[id] === tidyResponse(option)).length,
      })),
    ),
  };
}

function figuresOf(outcome: Outcome, method: string, { people, orders }: TrialResults): OutcomeFigures {
  const byOrder = [...orders.keys()]
    .filter((order) => orders[order].includes(method))
    .map((order) =>
      people.flatMap((person) => (person.order === order ? (figureOf(outcome, person, method) ?? []) : [])),
    );
  const hasAll = byOrder.every(({ length }) => length > 0);
  const adjustedMean = hasAll ? average(byOrder.map((figures) => average(figures))) : undefined;
  return { outcome: outcome.id, ...describe(byOrder.flat()), adjustedMean };
}

/** The mean that a report shows. */
export function shownMean({ outcomes }: TrialMethodSummary, id: string): number | undefined {
  const figures = outcomes.find(({ outcome }) => outcome === id);
  return figures?.adjustedMean ?? figures?.mean;
}
