import { HABITS, type Habit, meanHabits } from "../../analysis/habits/habits.js";
import { type Comparison, FEWEST_PEOPLE, type HabitNote, type Resemblance } from "../../analysis/habits/resemblance.js";
import { TWIN_MODELS } from "../../analysis/habits/twins.js";
import type { Habits, ModelHabits } from "../../api/habits.js";
import { SIGNIFICANCE } from "../../statistics/paired.js";
import { fixed, percent, pPhrase } from "../../text/numbers.js";
import { counted, listed, peopleInWords, quoted } from "../../text/words.js";
import type { Wording } from "../notes.js";

/** What people do who have more of a habit, and less. */
const MANNERS: Record<Habit, { more: string; less: string }> = {
  step: { more: "take longer steps", less: "take shorter steps" },
  changed: { more: "change more levels at a time", less: "change fewer levels at a time" },
  reach: { more: "ask further from what they have seen", less: "stay closer to what they have seen" },
  hope: { more: "hope for more", less: "hope for less" },
};

export function habitWording(objectives: readonly string[]): Wording<HabitNote> {
  return {
    "outside-box": ({ axes }) =>
      `Many levels of ${listed(axes.map((axis) => quoted(objectives[axis])))} lie far outside the range from the ideal to the nadir. Check that the sessions have the same units, signs and order of objectives.`,
    "too-few-people": ({ people }) =>
      `It takes at least ${FEWEST_PEOPLE} people to tell the models apart, and only ${people} can be counted.`,
    "few-twins": ({ models }) =>
      `Most twins of ${listed(models)} ended before their second aspiration, so nobody can be called like them.`,
    "short-sessions": ({ count }) =>
      `Left out ${counted(count, "session")} in which no aspiration follows a solution. Habits need two iterations.`,
    "repeated-people": ({ count }) =>
      `Each person counts once, by their first session. The means and tests leave out ${counted(count, "later session")}.`,
    "starting-levels": () =>
      "Where a page's controls start may shape these habits: people who find their previous levels filled in may change fewer of them.",
  };
}

/** What the people do, and then which model they resemble. */
export function habitVerdict({ people, comparison }: Resemblance): string[] {
  if (people.length === 0) return ["No session has an aspiration that follows a solution, so there are no habits."];
  const mean = meanHabits(people);
  const hope = `${percent(Math.abs(mean.hope))} of a range ${mean.hope < 0 ? "less" : "more"}`;
  const description = `On average, ${peopleInWords(people.length)} moved the aspiration by ${percent(mean.step)} of a range in each iteration, changed ${percent(mean.changed, 0)} of its levels, and asked for ${hope} than the nearest solution shown.`;
  if (!comparison) return [description];
  if (people.length < FEWEST_PEOPLE) return [description, "With too few people to tell, no model is named as alike."];
  return [description, ...resemblanceInWords(mean, comparison)];
}

function resemblanceInWords(mean: Habits, comparison: Comparison): string[] {
  const { models, alike } = comparison;
  const [nearest] = models;
  const others = alike.filter((model) => model !== nearest.model);
  const start = `The nearest model is ${nearest.model}`;
  const test = pPhrase(nearest.pValue);
  if (alike.includes(nearest.model))
    return [
      `${start}, and the people are not shown to differ from it (${test}). That is no proof that they follow it.`,
      ...(others.length > 0 ? [`Nor are they shown to differ from ${listed(others, "or")}.`] : []),
    ];
  if (nearest.pValue >= SIGNIFICANCE) return [`${start}, but it has too few twins to tell whether it is alike.`];
  const differs = `${start}, but the people differ from it (${test}). ${largestGap(mean, nearest, comparison)}`;
  if (others.length > 0) return [differs, `They are not shown to differ from ${listed(others, "or")}.`];
  const isUnlikeAll = models.length === TWIN_MODELS.length && models.every(({ pValue }) => pValue < SIGNIFICANCE);
  return [differs, ...(isUnlikeAll ? [`They differ from every model.${beyondAll(mean, models)}`] : [])];
}

function largestGap(mean: Habits, model: ModelHabits, { scales }: Comparison): string {
  const gap = (habit: Habit): number => (mean[habit] - model[habit]) / scales[habit];
  const [habit] = HABITS.toSorted((a, b) => Math.abs(gap(b)) - Math.abs(gap(a)));
  const figures = `${habit} ${fixed(mean[habit], 3)} against ${fixed(model[habit], 3)}`;
  return `Above all, they ${MANNERS[habit][gap(habit) > 0 ? "more" : "less"]} (${figures}).`;
}

function beyondAll(mean: Habits, models: ModelHabits[]): string {
  const manners = HABITS.flatMap((habit) => {
    if (models.every((model) => mean[habit] > model[habit])) return MANNERS[habit].more;
    return models.every((model) => mean[habit] < model[habit]) ? MANNERS[habit].less : [];
  });
  return manners.length > 0 ? ` Compared with any of them, on average, they ${listed(manners)}.` : "";
}
