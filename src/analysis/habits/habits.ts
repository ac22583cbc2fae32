import type { Habits } from "../../api/habits.js";
import { average } from "../../lists.js";

export const HABITS = ["step", "changed", "reach", "hope"] as const;
export type Habit = (typeof HABITS)[number];

/** What a person asked for and was then shown, in the user's units and signs. */
export interface Exchange {
  aspiration: number[];
  solutions: number[][];
}

export interface Box {
  ideal: number[];
  nadir: number[];
}

/** A level has changed if it moved by more than 0.01 of its range. One that moved by just that may round to more. */
const LEAST_CHANGE = 0.01 + 1e-9;

/** With the ideal at 0 and the nadir at 1, whichever way each objective is better. */
export function scaled(point: readonly number[], { ideal, nadir }: Box): number[] {
  return point.map((level, axis) => (level - ideal[axis]) / (nadir[axis] - ideal[axis]));
}

/** The mean habits of the aspirations that follow a solution; undefined if none does. */
export function habitsOf(session: readonly Exchange[], box: Box): Habits | undefined {
  const aspirations = session.map(({ aspiration }) => scaled(aspiration, box));
  const shown: number[][] = [];
  const each: Habits[] = [];
  for (let index = 1; index < session.length; index++) {
    for (const solution of session[index - 1].solutions) shown.push(scaled(solution, box));
    if (shown.length > 0) each.push(habitsAt(aspirations[index], aspirations[index - 1], shown));
  }
  return each.length > 0 ? meanHabits(each) : undefined;
}

function habitsAt(aspiration: number[], previous: number[], shown: number[][]): Habits {
  let [nearest, reach] = [shown[0], Infinity];
  for (const solution of shown) {
    const gap = distance(aspiration, solution);
    if (gap < reach) [nearest, reach] = [solution, gap];
  }
  return {
    step: distance(aspiration, previous),
    changed: average(aspiration.map((level, axis) => Number(Math.abs(level - previous[axis]) > LEAST_CHANGE))),
    reach,
    hope: average(aspiration.map((level, axis) => nearest[axis] - level)),
  };
}

/** The root of the mean squared difference. */
function distance(a: number[], b: number[]): number {
  return Math.sqrt(a.reduce((squares, level, axis) => squares + (level - b[axis]) ** 2, 0) / a.length);
}

export function byHabit(figureOf: (habit: Habit) => number): Habits {
  return Object.fromEntries(HABITS.map((habit) => [habit, figureOf(habit)])) as Habits;
}

export function meanHabits(group: readonly Habits[]): Habits {
  return byHabit((habit) => average(group.map((habits) => habits[habit])));
}
