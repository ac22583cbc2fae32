import { type Evaluations, EvaluationsRequest } from "../api/evaluations.js";
import { Refusal } from "../api/refusal.js";
import { jsonBody, type RawBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { checkVariables, withVariableRows } from "../input/variables.js";
import { EVALUABLE_NAMES, functionsOf } from "../problems/functions/catalogue.js";
import { findProblem } from "../studies/request.js";
import { listed, quoted } from "../text/words.js";

/** Evaluates a request's points. The answer is JSON, so that the main thread only passes it on. */
export function evaluate({ name, raw }: { name: string; raw: RawBody }): string {
  const { content } = jsonBody(raw, '{"variables": [[0.5, 0.8]]}');
  const { objectiveCount, variables } = readAs(EvaluationsRequest, withVariableRows(content), []);
  const functions = functionsOf(name, findProblem(name, objectiveCount).definition.ideal.length);
  if (!functions) {
    const detail = `The server has no objective functions for ${quoted(name)}. It has those of ${listed(EVALUABLE_NAMES)}.`;
    throw new Refusal(404, "problem-not-evaluable", detail);
  }
  checkVariables(variables, functions.bounds);
  const values = variables.map((row) => functions.evaluate(row));
  return JSON.stringify({
    objectives: values.map(({ objectives }) => objectives),
    constraints: functions.constraintCount > 0 ? values.map(({ constraints }) => constraints) : undefined,
    variableBounds: functions.bounds,
  } satisfies Evaluations);
}
