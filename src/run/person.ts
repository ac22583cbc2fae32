import { DecisionMaker } from "../adm/decision-maker.js";
import { Space } from "../adm/space.js";
import { formulaOf } from "../adm/values/kinds.js";
import { Valuation } from "../adm/values/valuation.js";
import type { Settings } from "../api/settings.js";
import type { RunSettings } from "./state.js";

/** What a run knows of its person. A simulated one is a `DecisionMaker`, which can also answer for itself. */
export interface Person {
  space: Space;
  /** The true value function. A real person has one only if the preferences were assigned. */
  truth?: Valuation;
}

/** A run's steps all get the same settings object, so its person is made once. */
const people = new WeakMap<RunSettings, Person>();

export function personOf(settings: Settings): DecisionMaker;
export function personOf(settings: RunSettings): Person;
export function personOf(settings: RunSettings): Person {
  const person = people.get(settings) ?? (isSimulated(settings) ? new DecisionMaker(settings) : realPerson(settings));
  people.set(settings, person);
  return person;
}

function isSimulated(settings: RunSettings): settings is Settings {
  return settings.decisionMaker !== undefined;
}

function realPerson(settings: RunSettings): Person {
  const space = new Space(settings);
  return { space, truth: settings.valueFunction && new Valuation(space, formulaOf(settings.valueFunction)) };
}
