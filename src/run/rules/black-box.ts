import { isDeepStrictEqual } from "node:util";
import { invalid } from "../../api/refusal.js";
import { VariablesRequest } from "../../api/runs.js";
import type { IterationRequest, Notice } from "../../api/sessions.js";
import { isRecord } from "../../input/json-schema.js";
import { isUnset } from "../../input/normalise.js";
import type { RawBody } from "../../input/raw-body.js";
import { jsonBody, timeToEvaluate } from "../../input/raw-body.js";
import { readAs } from "../../input/validate.js";
import { checkVariables, withVariableRows } from "../../input/variables.js";
import type { Functions } from "../../problems/functions/functions.js";
import { sha256 } from "../../sha256.js";
import { grouped, listed } from "../../text/words.js";
import { overBudget } from "../limits.js";
import { personOf } from "../person.js";
import { flatten } from "../rows.js";
import type { Progress } from "../state.js";
import { evaluationsSpent } from "../state.js";
import type { BlindTerms, PointCheck } from "./blind.js";
import { blindView, checkBlindQuery, checkPoints, checkRowCount, FARTHEST, TOO_FAR } from "./blind.js";
import type { Batch, BlackBoxRules, BlindView, IterationContent } from "./rules.js";

export interface BlackBoxTerms extends BlindTerms {
  /** As the method sees them: every variable is in [0, 1]. */
  functions: Functions;
  maxEvaluations: number;
}

export const INFEASIBLE_ROWS = "infeasible-rows";

/** Another version of Node may evaluate a function this much otherwise. */
const ROUNDING = 1e-9;

export function blackBoxRules(terms: BlackBoxTerms): BlackBoxRules {
  return {
    kind: "black-box",
    maxEvaluations: terms.maxEvaluations,
    readBatch: (state, raw) => readBatch(terms, state, raw),
    readIteration: (raw) => readIteration(terms, raw),
    timeToRead: (raw) => timeToEvaluate({ raw }),
    isQuick: true,
    // The infeasible rows are checked too, or a refusal would tell for free which rows are feasible.
    checkSolutions: (state, { solutions, offered = solutions }) =>
      checkPoints(state, terms, "variables", offered, nearEnough(state)),
    checkQuery: (state, content) => checkBlindQuery(state, terms, content, nearEnough(state)),
    checkRecord: (request) => checkRecord(terms, request),
    isRepeat: (first, { warnings = [] }) => isDeepStrictEqual(aboutVariables(first.answer.warnings), warnings),
    view: (state, warnings) => view(terms, state, warnings),
  };
}

/** A test of attainability would let a method probe the front for free. */
function nearEnough({ settings }: Progress): PointCheck {
  const { space } = personOf(settings);
  return (point) => (point.some((level, axis) => space.scale(axis, level) < -FARTHEST) ? TOO_FAR : undefined);
}

function view(terms: BlackBoxTerms, state: Progress, warnings: Notice[]): BlindView {
  const { problem, functions, maxEvaluations } = terms;
  const { objectives, ideal, nadir } = problem;
  const { bounds, constraintCount } = functions;
  return {
    ...blindView(state, terms, aboutVariables(warnings)),
    problem: { objectives, ideal, nadir, variableCount: bounds.length, constraintCount },
    maxEvaluations,
    completedBatches: state.batches,
    evaluationsLeft: state.standing.status === "active" ? maxEvaluations - evaluationsSpent(state) : 0,
  };
}

/** An iteration's other warnings are about objectives that a method may have got wrong, and here it sends none. */
function aboutVariables(warnings: Notice[]): Notice[] {
  return warnings.filter(({ code }) => code === INFEASIBLE_ROWS);
}

function readBatch({ functions, maxEvaluations }: BlackBoxTerms, { settings }: Progress, raw: RawBody): Batch {
  const variables = readVariables(raw, functions);
  if (variables.length > maxEvaluations)
    throw overBudget(variables.length, `an iteration has ${grouped(maxEvaluations)} evaluations`);
  const values = variables.map((row) => functions.evaluate(row));
  const { space, truth } = personOf(settings);
  let bestScore = -Infinity;
  for (const { objectives, constraints } of values) {
    const score = truth && constraints.every((level) => level <= 0) ? truth.score(space.flip(objectives)) : -Infinity;
    if (score > bestScore) bestScore = score;
  }
  const json = JSON.stringify({
    objectives: values.map(({ objectives }) => objectives),
    constraints: values.map(({ constraints }) => constraints),
  });
  const digest = sha256(flatten(variables, functions.bounds.length));
  return { size: variables.length, digest, bestScore, values: json.slice(1, -1) };
}

/** An iteration of the feasible rows. Evaluating them is free. */
function readIteration(terms: BlackBoxTerms, raw: RawBody): IterationContent {
  const variables = readVariables(raw, terms.functions);
  checkRowCount(terms, "variables", variables.length);
  const rows = variables.map((row, index) => {
    const { objectives, constraints } = terms.functions.evaluate(row);
    return { index, variables: row, objectives, violation: Math.max(0, ...constraints) };
  });
  const feasible = rows.filter(({ violation }) => violation === 0);
  const flat = (some: typeof rows): Float64Array => Float64Array.from(some.flatMap(({ objectives }) => objectives));
  const warnings = aboutInfeasible(rows.filter(({ violation }) => violation !== 0));
  return {
    input: { solutions: flat(feasible), offered: flat(rows), warnings },
    variables: feasible.map((row) => row.variables),
  };
}

/** Evaluates the variables again, which proves that the solutions exist. The count can only be taken as recorded. */
function checkRecord(terms: BlackBoxTerms, { solutions, variables = [], evaluations }: IterationRequest): void {
  const { functions, maxEvaluations, problem } = terms;
  checkRowCount(terms, "variables", solutions.length);
  if (evaluations === undefined || evaluations > maxEvaluations)
    throw invalid(
      "/evaluations",
      `A black-box iteration must have evaluations, and at most ${grouped(maxEvaluations)}.`,
    );
  if (variables.length !== solutions.length)
    throw invalid("/variables", "A black-box iteration must have a row of variables for each solution.");
  checkVariables(variables, functions.bounds);
  const margins = problem.ideal.map((ideal, axis) => ROUNDING * Math.abs(problem.nadir[axis] - ideal));
  for (const [index, solution] of solutions.entries()) {
    const { objectives, constraints } = functions.evaluate(variables[index]);
    const [pointer, row] = [`/variables/${index}`, `variables, row ${index + 1}`];
    if (constraints.some((level) => level > ROUNDING)) throw invalid(pointer, `${row} is infeasible.`);
    if (objectives.some((level, axis) => Math.abs(level - solution[axis]) > margins[axis]))
      throw invalid(pointer, `${row} has the objectives ${objectives.join(", ")}, and not those recorded.`);
  }
}

/** The warning has all the digits of each violation, and so tells a repeated request from one with other infeasible rows. */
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
