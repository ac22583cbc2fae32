import { invalid } from "../api/refusal.js";
import type { RunPreference } from "../api/runs.js";
import { namesOf } from "../api/settings.js";
import type { TrialDefinition } from "../api/trials.js";
import { findMethod } from "../baselines/methods/choice.js";
import { firstDistinct } from "../baselines/methods/method.js";
import { iterationOf } from "../baselines/play.js";
import type { RawBody } from "../input/raw-body.js";
import { jsonBody, timeToRead } from "../input/raw-body.js";
import { checkable } from "../problems/attainable.js";
import { Scales } from "../problems/problem.js";
import type { QueryContent } from "../run/query.js";
import { readQuery } from "../run/query.js";
import { flatten } from "../run/rows.js";
import type { ExactRules, IterationInput } from "../run/rules/rules.js";
import { DEFAULT_TOLERANCE } from "../run/settings.js";
import type { Tables } from "../store/store.js";
import type { StoredTask, TaskDetails } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { buildInstances } from "../studies/instances.js";
import { reviewFront } from "../studies/known-front.js";
import { estimated } from "../work/work.js";
import { type TrialProposal, trialProposalOf } from "./definition.js";
import { drawAssignment, isQuickToSolve, solvableOf } from "./problem.js";
import { preferenceWithDetails } from "./run-view.js";
import { openQueryOf, rulesOf, runOf } from "./task.js";

/** An iteration, with its variables and attributes as JSON if it has any. */
export interface TaskIterationContent {
  input: IterationInput;
  details?: string;
}

type TaskOf = { trial: StoredTrial; task: StoredTask };

/** What a trial computes. None of it changes the database. */
export const trialWork = {
  readDefinition({ raw }: { raw: RawBody }): TrialProposal {
    if (raw.isTable) throw invalid("", "A trial is defined by JSON, not by a table. Send the rows as its paretoFront.");
    const { content } = jsonBody(raw, '{"problem": "river-pollution", "methods": [{"name": "rpm", "baseline": true}]}');
    const { study, ...proposal } = trialProposalOf(content);
    const { front } = proposal;
    // One person's optimum shows now, and not when someone joins, that the front gives none.
    if (proposal.definition.valueFunction) buildInstances({ definition: study, front, from: 0, to: 1 });
    return {
      ...proposal,
      warnings: [...proposal.warnings, ...(front ? reviewFront({ definition: study, front }) : [])],
    };
  },
  assign: ({ trial, seeds }: { trial: StoredTrial; seeds: number[] }, tables: Tables) =>
    seeds.map((seed) => drawAssignment(trial.definition, solvableOf(tables, trial), seed)),
  readIteration: estimated({
    run: (
      { trial, task, raw, isNew }: TaskOf & { raw: RawBody; isNew: boolean },
      tables: Tables,
    ): TaskIterationContent => {
      const rules = strictRules(tables, trial, task);
      const { input, ...details } = rules.readIteration(raw);
      if (isNew) rules.checkSolutions(runOf(trial.definition, task), input);
      return { input, details: asJson(details) };
    },
    milliseconds: timeToCheck,
  }),
  readQuery: estimated({
    run: ({ trial, task, raw, isNew }: TaskOf & { raw: RawBody; isNew: boolean }, tables: Tables) => {
      const content = readQuery(raw, namesOf(trial.definition));
      if (isNew) strictRules(tables, trial, task).checkQuery(runOf(trial.definition, task), content);
      return content;
    },
    milliseconds: timeToCheck,
  }),
  baselineMove: estimated({
    run: baselineMove,
    milliseconds: ({ trial: { definition } }) =>
      isQuickToSolve(definition) ? 0.05 * definition.ideal.length * Math.max(16, definition.ideal.length) : Infinity,
  }),
};

/** People are shown only solutions that a built-in problem has. A front of one's own may be a sample, which a method can beat. */
function strictRules(tables: Tables, trial: StoredTrial, task: StoredTask): ExactRules {
  const isBuiltIn = trial.definition.problem !== undefined;
  return rulesOf(trial.definition, task, isBuiltIn ? checkable(solvableOf(tables, trial)).isAttainable : undefined);
}

function timeToCheck({ trial: { definition }, raw }: { trial: { definition: TrialDefinition }; raw: RawBody }): number {
  return definition.problem === undefined || isQuickToSolve(definition) ? timeToRead({ raw }) : Infinity;
}

function asJson({ variables, attributes }: TaskDetails): string | undefined {
  return variables || attributes ? JSON.stringify({ variables, attributes }) : undefined;
}

/**
 * A built-in method's next move, as in a benchmark. One that compares first asks about its points, and shows the same ones
 * once the person has chosen.
 */
function baselineMove({ trial, task }: TaskOf, tables: Tables): { query: QueryContent } | TaskIterationContent {
  const { maxSolutions: most } = trial.definition;
  const [method, problem] = [findMethod(task.method), solvableOf(tables, trial)];
  const scales = new Scales(problem.definition);
  const { space } = scales;
  const preference = preferenceWithDetails(tables, task, task.preference as RunPreference);
  const chosen = task.queries.findLast(({ iteration }) => iteration < preference.iteration);
  const index = chosen?.ranks?.indexOf(1) ?? 0;
  const variables = chosen && tables.tasks.details(task, chosen.iteration)?.variables?.[index];
  const favourite = chosen && { point: space.flip(chosen.points[index]), variables };
  const derived = method.derive(preference, problem, scales, { most, seed: task.seed, favourite });
  // A query may not repeat a point, and a person gains nothing from seeing one twice.
  const found = firstDistinct(derived, most, scales, DEFAULT_TOLERANCE);
  const { solutions, ...details } = iterationOf(
    found.map(({ point, variables }) => ({ objectives: space.flip(point), variables })),
  );
  const points = flatten(solutions, space.k);
  if (method.compares && found.length > 1 && !openQueryOf(task)) return { query: { kind: "choice", points } };
  return { input: { solutions: points }, details: asJson(details) };
}
