import { type Evaluations, EvaluationsRequest } from "../api/evaluations.js";
import { invalid, Refusal } from "../api/refusal.js";
import { counted, listed, quoted } from "../api/words.js";
import { isRecord } from "../input/shape.js";
import { readAs } from "../input/validate.js";
import { EVALUABLE_NAMES, functionsOf } from "../problems/functions/catalogue.js";
import { jsonBody, type RawBody } from "../sessions/raw-body.js";
import { findProblem } from "../studies/request.js";

/** Evaluates a request's points. The answer is JSON, so that the main thread only passes it on. */
export function evaluate({ name, raw }: { name: string; raw: RawBody }): string {
  const { content } = jsonBody(raw, '{"variables": [[0.5, 0.8]]}');
  const { objectiveCount, variables } = readAs(EvaluationsRequest, withRows(content), []);
  const functions = functionsOf(name, findProblem(name, objectiveCount).definition.ideal.length);
  if (!functions) {
    const detail = `The server has no objective functions for ${quoted(name)}. It has those of ${listed(EVALUABLE_NAMES)}.`;
    throw new Refusal(404, "problem-not-evaluable", detail);
  }
  for (const [index, row] of variables.entries()) checkRow(row, index, functions.bounds);
  const values = variables.map((row) => functions.evaluate(row));
  return JSON.stringify({
    objectives: values.map(({ objectives }) => objectives),
    constraints: functions.constraintCount > 0 ? values.map(({ constraints }) => constraints) : undefined,
    variableBounds: functions.bounds,
  } satisfies Evaluations);
}

/** MATLAB and Octave write a matrix of one row as a plain list. */
function withRows(content: unknown): unknown {
  if (!isRecord(content) || !Array.isArray(content.variables)) return content;
  return typeof content.variables[0] === "number" ? { ...content, variables: [content.variables] } : content;
}

function checkRow(row: number[], index: number, bounds: number[][]): void {
  const place = `variables, row ${index + 1}`;
  if (row.length !== bounds.length) {
    const detail = `${place} has ${counted(row.length, "value")}, but the problem has ${bounds.length} variables.`;
    throw invalid(`/variables/${index}`, detail);
  }
  const column = row.findIndex((value, own) => value < bounds[own][0] || value > bounds[own][1]);
  if (column < 0) return;
  const detail = `${place}, entry ${column + 1} is ${row[column]}, but must be from ${bounds[column].join(" to ")}.`;
  throw invalid(`/variables/${index}/${column}`, detail);
}
