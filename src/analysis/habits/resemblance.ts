import { randomFor } from "../../adm/random.js";
import type { Habits, ModelHabits, SessionHabits } from "../../api/habits.js";
import { groupedBy } from "../../lists.js";
import { momentsOf } from "../../statistics/describe.js";
import { energyDistance, energyTest } from "../../statistics/energy.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import { type Box, byHabit, type Exchange, HABITS, habitsOf, meanHabits, scaled } from "./habits.js";
import { asLongAs, TWIN_MODELS, TWINS_EACH, type Twin } from "./twins.js";

/** A smaller group is too often matched with a wrong model, or not told from it: see `bench/habits.mjs`. */
export const FEWEST_PEOPLE = 8;
/** In ranges. An estimated nadir leaves solutions a little outside the box; other units or signs leave them far outside. */
const FAR_OUTSIDE = 0.5;

export interface RecordedSession {
  person?: string;
  iterations: Exchange[];
}

export interface Resemblance {
  sessions: SessionHabits[];
  /** The habits of each person's first session that counts. */
  people: Habits[];
  /** With twins. */
  comparison?: Comparison;
  notes: HabitNote[];
}

export interface Comparison {
  /** Nearest first. */
  models: ModelHabits[];
  alike: string[];
  /** By model: the habits of each twin. */
  twins: Map<string, Habits[]>;
  /** Each habit's standard deviation over all the twins. */
  scales: Habits;
}

export type HabitNote = ReturnType<typeof notesOn>[number];

export function resemblanceOf(recorded: readonly RecordedSession[], box: Box, twins?: readonly Twin[]): Resemblance {
  const sessions = recorded.map(({ person, iterations }) => ({
    person,
    iterations: iterations.length,
    ...habitsOf(iterations, box),
  }));
  const counted = sessions.filter((session): session is typeof session & Habits => session.step !== undefined);
  // Two sessions of one person are not two people.
  const people = [...groupedBy(counted, (session) => session.person ?? session).values()].map(([first]) => first);
  const lengths = people.map(({ iterations }) => iterations);
  const comparison = twins && people.length > 0 ? compared(people, asLongAs(lengths, twins), box) : undefined;
  const counts = { all: sessions.length, counted: counted.length, people: people.length };
  const hasEnough = (name: string): boolean =>
    comparison?.models.some((model) => model.model === name && !hasFewTwins(model)) ?? false;
  const scarce = twins && people.length > 0 ? TWIN_MODELS.filter((name) => !hasEnough(name)) : [];
  return { sessions, people, comparison, notes: notesOn(counts, outsideOf(recorded, box), scarce, !!comparison) };
}

function compared(people: readonly Habits[], played: readonly Twin[], box: Box): Comparison | undefined {
  const twins = played.flatMap(({ model, noise, iterations }) => {
    const habits = habitsOf(iterations, box);
    return habits ? [{ model, noise, ...habits }] : [];
  });
  if (twins.length === 0) return undefined;
  const scales = byHabit((habit) => momentsOf(twins.map((twin) => twin[habit])).sd || 1);
  const pointsOf = (group: readonly Habits[]): number[][] =>
    group.map((habits) => HABITS.map((habit) => habits[habit] / scales[habit]));
  const points = pointsOf(people);
  const byModel = groupedBy(twins, ({ model }) => model);
  const models = [...byModel].map(([model, group]): ModelHabits => {
    // People who are all steady, or all typical, still follow the model. To differ from it, they must differ from each.
    const readings = [group, ...groupedBy(group, ({ noise }) => noise).values()];
    const pValues = readings.map((reading) => energyTest(points, pointsOf(reading), randomFor(1, "seeds")));
    const distance = energyDistance(points, pointsOf(group));
    return { model, distance, pValue: Math.max(...pValues), twinCount: group.length, ...meanHabits(group) };
  });
  models.sort((a, b) => a.distance - b.distance);
  const isAlike = (model: ModelHabits): boolean =>
    people.length >= FEWEST_PEOPLE && !hasFewTwins(model) && model.pValue >= SIGNIFICANCE;
  return { models, alike: models.filter(isAlike).map(({ model }) => model), twins: byModel, scales };
}

/** Whether most of its twins ended before a second aspiration, as they may on a tiny front or with a method that fails. */
function hasFewTwins({ twinCount }: ModelHabits): boolean {
  return twinCount < TWINS_EACH;
}

/** The objectives, from 0, on which over a tenth of the aspirations or of the solutions lie far outside the box. */
function outsideOf(recorded: readonly RecordedSession[], box: Box): number[] {
  const exchanges = recorded.flatMap(({ iterations }) => iterations);
  const groups = [exchanges.map(({ aspiration }) => aspiration), exchanges.flatMap(({ solutions }) => solutions)].map(
    (points) => points.map((point) => scaled(point, box)),
  );
  const isFar = (level: number): boolean => level < -FAR_OUTSIDE || level > 1 + FAR_OUTSIDE;
  return [...box.ideal.keys()].filter((axis) =>
    groups.some((points) => points.filter((point) => isFar(point[axis])).length > points.length / 10),
  );
}

function notesOn(
  counts: Record<"all" | "counted" | "people", number>,
  axes: number[],
  scarce: string[],
  isCompared: boolean,
) {
  const { all, counted, people } = counts;
  return [
    ...notesFrom("caution", {
      "outside-box": axes.length > 0 && { axes },
      "too-few-people": isCompared && people < FEWEST_PEOPLE && { people },
      "few-twins": scarce.length > 0 && { models: scarce },
    }),
    ...notesFrom("remark", {
      "short-sessions": counted < all && { count: all - counted },
      "repeated-people": people < counted && { count: counted - people },
      "starting-levels": people > 0 && {},
    }),
  ];
}
