import type { Person, Task } from "../analysis/trial/results.js";
import type { TrialDefinition } from "../api/trials.js";
import { highest } from "../lists.js";
import { BestRows } from "../problems/best-rows.js";
import { personOf } from "../run/person.js";
import { settingsOf } from "../trials/problem.js";

/**
 * On an approximate front, a task's optimum is the best of that front and of all that finished tasks have shown. Otherwise
 * two methods that both beat the front would tie, however far apart they were.
 */
export function withBestFound(definition: TrialDefinition, people: Person[]): Person[] {
  const { approximateFront, valueFunction, ideal } = definition;
  if (!approximateFront || !valueFunction) return people;
  const { space } = personOf(settingsOf(definition, 0));
  const shown = people
    .flatMap(({ tasks }) => tasks.filter(({ status }) => status === "finished"))
    .flatMap(({ iterations }) => iterations.flatMap(({ solutions = [] }) => solutions.map((row) => space.flip(row))));
  if (shown.length === 0) return people;
  const best = new BestRows(space, { ...valueFunction, weights: ideal.map(() => 1) }, shown);
  const raised = (task: Task): Task => {
    const { assigned } = task;
    const { truth } = personOf(settingsOf(definition, 0, assigned?.weights));
    if (!assigned || !truth) return task;
    const found = best.candidates(truth, assigned.weights).map((row) => truth.score(row));
    const optimum = highest([assigned.scale.optimum, ...found]) as number;
    return { ...task, assigned: { ...assigned, scale: { ...assigned.scale, optimum } } };
  };
  return people.map((person) => ({ ...person, tasks: person.tasks.map(raised) }));
}
