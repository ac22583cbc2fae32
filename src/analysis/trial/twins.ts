import type { ModelScores, TrialMethodSummary } from "../../api/trial-summary.js";
import { allPairs, average } from "../../lists.js";
import { differenceBeyondNoise } from "../../statistics/paired.js";
import { type Resemblance, resemblanceOf } from "../habits/resemblance.js";
import { asLongAs, TWIN_MODELS } from "../habits/twins.js";
import { shownMean } from "./methods.js";
import { scoreOf } from "./outcomes.js";
import { iterationCountOf, type PlayedTwins, type TrialResults, tasksOf } from "./results.js";

/** A trial's people beside its twins. */

/** For each method with aspirations whose twins have been played. A task counts whether or not it was finished. */
export function habitsByMethod(results: TrialResults): Map<string, Resemblance> {
  const { definition } = results;
  const takesAspirations = (method: string): boolean =>
    definition.methods.some(({ name, answers }) => name === method && answers === "aspirations");
  const entries = results.twins.flatMap(({ method, twins }): [string, Resemblance][] => {
    if (!twins || !takesAspirations(method)) return [];
    const sessions = tasksOf(results, method).map(({ person, task }) => ({
      person: String(person.number),
      iterations: task.iterations.flatMap(({ aspiration, solutions = [] }) =>
        aspiration ? [{ aspiration, solutions }] : [],
      ),
    }));
    const begun = sessions.filter(({ iterations }) => iterations.length > 0);
    return [[method, resemblanceOf(begun, definition, twins)]];
  });
  return new Map(entries);
}

/** With assigned preferences: each method's score with each model, whose twins stop as early as the people did. */
export function modelScoresOf(results: TrialResults, methods: TrialMethodSummary[]): ModelScores[] {
  if (!results.definition.valueFunction) return [];
  const byMethod = results.twins.map((played) => ({ method: played.method, twins: scoredTwins(played, results) }));
  const withPeople = new Map(methods.map((method) => [method.name, shownMean(method, "score") ?? 0]));
  const models = TWIN_MODELS.map((model): ModelScores => {
    const scores = byMethod.flatMap(({ method, twins }) => {
      const ofModel = twins.filter((twin) => twin.model === model);
      return ofModel.length > 0 ? [{ method, score: average(ofModel.map(({ score }) => score)) }] : [];
    });
    const isReversed = ([a, b]: ModelScores["scores"]): boolean =>
      differenceBeyondNoise(a.score, b.score) *
        differenceBeyondNoise(withPeople.get(a.method) ?? 0, withPeople.get(b.method) ?? 0) <
      0;
    const hasAll = methods.length > 1 && scores.length === methods.length;
    return {
      model,
      scores: scores.toSorted((a, b) => b.score - a.score),
      agrees: hasAll ? !allPairs(scores).some(isReversed) : undefined,
    };
  });
  return models.filter(({ scores }) => scores.length > 0);
}

function scoredTwins({ method, twins = [] }: PlayedTwins, results: TrialResults): { model: string; score: number }[] {
  const finished = tasksOf(results, method).filter(({ task }) => task.status === "finished");
  if (finished.length === 0) return [];
  const lengths = finished.map(({ task }) => iterationCountOf(task));
  return asLongAs(lengths, twins).flatMap(({ model, iterations, scale, scores }) => {
    if (!scale || !scores) return [];
    const seen = { scale, scores: scores.slice(0, iterations.length) };
    return [{ model, score: scoreOf(seen, results.definition.maxIterations) }];
  });
}
