import { LIMITS } from "../api/limits.js";
import { checkNewName } from "../api/names.js";
import { overLimit, Refusal } from "../api/refusal.js";
import type { RunState, Setup } from "../run/state.js";
import type { StoredSession } from "../store/sessions.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { grouped, quoted } from "../text/words.js";
import { instanceSettings } from "./instances.js";

/** What every method meets on one of a study's instances. */
export function setupOfRun(tables: Tables, study: StoredStudy, number: number): Setup {
  const instance = tables.studies.instance(study.key, number);
  // A run may beat an approximate front, so it is not told that front's best as an optimum.
  if (instance && study.shared.approximateFront)
    return { settings: instanceSettings(study.shared, { ...instance, optimalValue: undefined }) };
  if (instance) return { settings: instanceSettings(study.shared, instance), optimumScore: instance.optimumScore };
  const detail = `The study ${quoted(study.name)} has no instance ${number}: they run from 1 to ${grouped(study.instanceCount)}.`;
  throw new Refusal(404, "instance-not-found", detail);
}

/** Stores a run that has just been opened. */
export function insertRun(
  tables: Tables,
  study: StoredStudy,
  method: string,
  instance: number,
  state: RunState,
): StoredSession {
  const { studies, sessions } = tables;
  if (!studies.hasMethod(study.key, method)) {
    checkNewName(method, "/method");
    if (studies.progress(study).length >= LIMITS.methods)
      throw overLimit("/method", `The limit is ${LIMITS.methods} methods a study. Delete one, or start another study.`);
  }
  return sessions.insert(state, { place: { study: study.key, method, instance } });
}
