import { VariablesRequest } from "../api/benchmarks.js";
import { invalid, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { isRecord } from "../input/json-schema.js";
import { isUnset } from "../input/normalise.js";
import type { RawBody } from "../input/raw-body.js";
import { jsonBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { checkVariables, withVariableRows } from "../input/variables.js";
import type { Functions } from "../problems/functions/functions.js";
import { flatten } from "../run/rows.js";
import type { IterationContent } from "../sessions/answer-tasks.js";
import { sha256 } from "../sha256.js";
import { packDetails } from "../store/packed-details.js";
import type { StoredSession } from "../store/sessions.js";
import { grouped, listed } from "../text/words.js";
import type { BenchmarkDefinition } from "./definition.js";
import { blackBoxOf } from "./definition.js";
import { checkRowCount } from "./rules.js";

/** The requests of a black-box run, which hold variables that the server evaluates. */

const INFEASIBLE_ROWS = "infeasible-rows";

export interface Batch {
  size: number;
  digest: string;
  /** The fields `objectives` and `constraints` as JSON, so that the main thread only passes them on. */
  values: string;
}

/** The points that a run has had evaluated in its open iteration. */
export function evaluationsSpent({ lastBatch, completed }: StoredSession): number {
  return lastBatch?.iteration === completed + 1 ? lastBatch.spent : 0;
}

/** An iteration's other warnings are about objectives that a method may have got wrong, and here it sends none. */
export function aboutVariables(warnings: Notice[]): Notice[] {
  return warnings.filter(({ code }) => code === INFEASIBLE_ROWS);
}

export function overBudget(size: number, limit: string): Refusal {
  const fact = `The batch has ${grouped(size)} points, but ${limit}. Nothing was counted.`;
  return new Refusal(409, "evaluations-spent", `${fact} Send fewer, or send the iteration.`);
}

export function evaluateBatch(benchmark: BenchmarkDefinition, run: number, raw: RawBody): Batch {
  const functions = blackBoxOf(benchmark, run) as Functions;
  const variables = readVariables(raw, functions);
  const { maxEvaluations: budget = 0 } = benchmark.rules;
  if (variables.length > budget) throw overBudget(variables.length, `an iteration has ${grouped(budget)} evaluations`);
  const values = variables.map((row) => functions.evaluate(row));
  const json = JSON.stringify({
    objectives: values.map(({ objectives }) => objectives),
    constraints: values.map(({ constraints }) => constraints),
  });
  const digest = sha256(flatten(variables, functions.bounds.length));
  return { size: variables.length, digest, values: json.slice(1, -1) };
}

/** An iteration of the feasible rows. `sent` has the objectives of all rows, to which the rules apply. */
export function evaluateIteration(
  benchmark: BenchmarkDefinition,
  run: number,
  raw: RawBody,
): IterationContent & { sent: Float64Array } {
  const functions = blackBoxOf(benchmark, run) as Functions;
  const variables = readVariables(raw, functions);
  checkRowCount(benchmark.rules, "variables", variables.length);
  const rows = variables.map((row, index) => {
    const { objectives, constraints } = functions.evaluate(row);
    return { index, variables: row, objectives, violation: Math.max(0, ...constraints) };
  });
  const feasible = rows.filter(({ violation }) => violation === 0);
  const flat = (some: typeof rows): Float64Array => Float64Array.from(some.flatMap(({ objectives }) => objectives));
  const warnings = aboutInfeasible(rows.filter(({ violation }) => violation !== 0));
  const details = packDetails({ variables: feasible.map((row) => row.variables) });
  return { input: { solutions: flat(feasible), warnings }, details, sent: flat(rows) };
}

/** It has all the digits of each violation, and so tells a repeated request from one with other infeasible rows. */
function aboutInfeasible(rows: { index: number; violation: number }[]): Notice[] {
  if (rows.length === 0) return [];
  const named = listed(rows.map(({ index, violation }) => `row ${index + 1} (by ${violation})`));
  return [{ code: INFEASIBLE_ROWS, message: `The person is not shown a row that breaks a constraint: ${named}.` }];
}

function readVariables(raw: RawBody, { bounds }: Functions): number[][] {
  const example = '{"variables": [[0.2, 0.8]]}';
  if (raw.isTable) throw invalid("", `A black-box run takes no table. Send JSON such as ${example}.`);
  const { content } = jsonBody(raw, example);
  const { variables } = readAs(VariablesRequest, withVariableRows(onlyVariables(content)), []);
  checkVariables(variables, bounds);
  return variables;
}

/** Generated clients send the other fields of an iteration as empty lists. */
function onlyVariables(content: unknown): unknown {
  if (!isRecord(content)) return content;
  const { solutions, attributes, evaluations, ...rest } = content;
  for (const [field, value] of Object.entries({ solutions, attributes, evaluations })) {
    if (isUnset(value) || (Array.isArray(value) && value.length === 0)) continue;
    throw invalid(
      `/${field}`,
      `A black-box run takes variables alone: the server evaluates and counts. Remove ${field}.`,
    );
  }
  return rest;
}
