import { type Action, classify, forceTrade } from "../adm/classification.js";
import { looseReservation } from "../adm/models/points.js";
import type { Space } from "../adm/space.js";
import { invalid } from "../api/refusal.js";
import type { RunPreference } from "../api/runs.js";
import { personOf } from "./person.js";
import { formsOf } from "./preference.js";
import { checkLength } from "./settings.js";
import type { Progress } from "./state.js";

/** What a real person says, as the preference that a method gets. The refusals are worded for that person, to stand
 * beside the control that their pointer names. */

export type Favourite = NonNullable<RunPreference["current"]>;

export interface StatedClass {
  action: Action;
  level?: number;
}

/** A level further outside the box than this many ranges is a slip of the finger, or in other units. */
const FURTHEST = 10;

/** The other forms are derived as for the model `scripted`. */
export function fromAspiration(state: Progress, levels: number[], current?: Favourite): RunPreference {
  const { space } = personOf(state.settings);
  checkLength("aspiration", levels, space.k);
  const aspiration = space.flip(levels);
  for (const [axis, level] of aspiration.entries()) checkLevel(space, axis, level, `/aspiration/${axis}`);
  const sent = current && space.flip(current.objectives);
  const actions = sent && (classify(space, aspiration, { sent, vertex: sent }) ?? forceTrade(space, aspiration, sent));
  return preferenceWith(state, aspiration, actions, current);
}

/** The aspiration is the one that the classes imply. */
export function fromClassification(state: Progress, classes: StatedClass[], current: Favourite): RunPreference {
  const { space } = personOf(state.settings);
  checkLength("classification", classes, space.k);
  const now = space.flip(current.objectives);
  const levels = space.flip(classes.map(({ level = Number.NaN }) => level));
  const actions = classes.map(({ action }) => action);
  for (const [axis, action] of actions.entries()) checkClass(state, axis, action, now[axis], levels[axis]);
  if (!actions.some(improves))
    throw invalid(
      "/classification",
      "Choose at least one goal to make better. If nothing should change, stop with your favourite.",
    );
  if (!actions.some((action) => action === "worsen-until" || action === "free"))
    throw invalid(
      "/classification",
      "One goal can only get better if another may get worse. Choose at least one goal that may get worse.",
    );
  const aspiration = actions.map((action, axis) => {
    if (action === "improve") return Math.min(space.ideal[axis], now[axis]);
    if (action === "free") return Math.max(space.nadir[axis], now[axis]);
    return action === "keep" ? now[axis] : levels[axis];
  });
  return preferenceWith(state, aspiration, actions, current);
}

/** For a method that needs a favourite, while there is none to pick. */
export function middleOfTheBox(state: Progress): RunPreference {
  const { space } = personOf(state.settings);
  return preferenceWith(
    state,
    Array.from(space.ideal, (_, axis) => space.unscale(axis, 0.5)),
  );
}

function preferenceWith(state: Progress, aspiration: number[], actions?: Action[], current?: Favourite): RunPreference {
  const { space } = personOf(state.settings);
  const forms = formsOf(space, { aspiration, reservation: looseReservation(space, aspiration), actions });
  return { iteration: state.completed + 1, ...forms, current };
}

function improves(action: Action): boolean {
  return action === "improve" || action === "improve-until";
}

/** `now` and `level` are minimised, and `level` is NaN if none was given. */
function checkClass(state: Progress, axis: number, action: Action, now: number, level: number): void {
  const { space } = personOf(state.settings);
  const pointer = `/classification/${axis}`;
  if (improves(action) && isNoWorse(space, axis, now, space.ideal[axis]))
    throw invalid(
      `${pointer}/action`,
      "Your favourite is already at the best level of this goal, so it cannot get better.",
    );
  if (!action.endsWith("-until")) return;
  const [direction, side] = action === "improve-until" ? ["better", -1] : ["worse", 1];
  if (Number.isNaN(level))
    throw invalid(
      `${pointer}/level`,
      `Give the level to which this goal ${side < 0 ? "should" : "may"} get ${direction}.`,
    );
  checkLevel(space, axis, level, `${pointer}/level`);
  if (side * (level - now) > 0) return;
  const way = (state.settings.objectives[axis].sense === "min") === side < 0 ? "lower" : "higher";
  throw invalid(
    `${pointer}/level`,
    `For this goal, ${direction} means ${way}. Give a number that is ${way} than your favourite's.`,
  );
}

function isNoWorse(space: Space, axis: number, level: number, other: number): boolean {
  return level <= other + space.tolerance * space.range[axis];
}

function checkLevel(space: Space, axis: number, level: number, pointer: string): void {
  if (Math.abs(space.scale(axis, level) - 0.5) <= FURTHEST + 0.5) return;
  throw invalid(pointer, "This level is far outside what is possible. Check the number and its unit.");
}
