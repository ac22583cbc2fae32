import { Space } from "../adm/space.js";
import type { Answers, BenchmarkRules } from "../api/benchmarks.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import type { IterationRequest } from "../api/sessions.js";
import { checkVariables } from "../input/variables.js";
import { attainabilityOn } from "../problems/attainable.js";
import type { Functions } from "../problems/functions/functions.js";
import type { QueryContent } from "../run/query.js";
import { unflatten } from "../run/rows.js";
import { counted, grouped, quoted } from "../text/words.js";
import type { BenchmarkDefinition } from "./definition.js";
import { blackBoxOf, solvableOf } from "./definition.js";

/** A point this many ranges from the ideal is refused. Further out, an overflow could give the value function away. */
const FARTHEST = 1e6;

/** Another version of Node may evaluate a function this much otherwise. */
const ROUNDING = 1e-9;

/** What a run wants to do next. `asked` is the query that it has put in the open iteration, if any. */
export type Move = { asked?: Float64Array } & ({ solutions: Float64Array; claims?: Claims } | { query: QueryContent });

/** What an archive says of an iteration. Under the black-box rules the server found these itself, so they are checked. */
type Claims = Pick<IterationRequest, "variables" | "evaluations">;

/**
 * Refuses a move that breaks a benchmark's rules. The server, an import and `adm verify` all ask here. No refusal depends
 * on the person.
 */
export function checkMove(benchmark: BenchmarkDefinition, run: number, answers: Answers, move: Move): void {
  const { rules, problems, runs } = benchmark;
  const functions = blackBoxOf(benchmark, run);
  const problem = problems[runs[run - 1].problem];
  const space = new Space({ ...problem, tolerance: rules.tolerance });
  const isQuery = "query" in move;
  if (isQuery) checkMayAsk(answers, move.query, move.asked);
  const [field, flat] = isQuery
    ? ["points", move.query.points]
    : [functions ? "variables" : "solutions", move.solutions];
  checkRowCount(rules, field, flat.length / space.k);
  if (functions && !isQuery && move.claims) checkClaims(rules, functions, space, unflatten(flat, space.k), move.claims);

  const minimised = (numbers: Float64Array): number[][] => unflatten(numbers, space.k).map((row) => space.flip(row));
  const isSame = (a: number[], b: number[]): boolean =>
    a.every((level, axis) => Math.abs(level - b[axis]) <= rules.tolerance * space.range[axis]);
  // In a black box, this test would let a method probe the front for free.
  const isAttainable = functions ? () => true : attainabilityOn(solvableOf(problem));
  // Under the exact rules, a point far beyond the ideal is refused as unattainable.
  const isTooFar = (scaled: number): boolean => scaled > FARTHEST || (functions !== undefined && scaled < -FARTHEST);
  const seen = move.asked ? minimised(move.asked) : [];
  for (const [index, point] of minimised(flat).entries()) {
    const refuse = (complaint: string, code?: string): Refusal =>
      invalid(`/${field}/${index}`, `${field}, row ${index + 1} ${complaint}`, code);
    if (point.some((level, axis) => isTooFar(space.scale(axis, level))))
      throw refuse(`is more than ${grouped(FARTHEST)} ranges from the ideal. Leave it out.`, "limit-exceeded");
    if (!isAttainable(point)) {
      const reason = `no point of the front of ${quoted(problem.name)} is at least as good on every objective`;
      throw refuse(
        `is not attainable: ${reason}. Send solutions with all their digits, in the problem's own signs.`,
        "unattainable",
      );
    }
    const isRepeat = seen.some((other) => isSame(point, other));
    if (isRepeat && isQuery) throw refuse("repeats an earlier one. A query's points must differ.");
    if (!isRepeat && seen.push(point) > rules.maxSolutions)
      throw refuse(`is one too many beside the points of this iteration's query. ${limitOf(rules)}`, "limit-exceeded");
  }
}

export function checkRowCount(rules: BenchmarkRules, field: string, rows: number): void {
  if (rows > rules.maxSolutions)
    throw overLimit(`/${field}`, `${field} has ${counted(rows, "row")}. ${limitOf(rules)}`);
}

function limitOf({ maxSolutions }: BenchmarkRules): string {
  return `The person looks at no more than ${maxSolutions} points in an iteration.`;
}

/** Evaluates the variables again, which proves that the solutions exist. The count can only be taken as recorded. */
function checkClaims(
  { maxEvaluations: budget = 0 }: BenchmarkRules,
  functions: Functions,
  space: Space,
  solutions: number[][],
  { variables = [], evaluations }: Claims,
): void {
  if (evaluations === undefined || evaluations > budget)
    throw invalid("/evaluations", `A black-box iteration must have evaluations, and at most ${grouped(budget)}.`);
  if (variables.length !== solutions.length)
    throw invalid("/variables", "A black-box iteration must have a row of variables for each solution.");
  checkVariables(variables, functions.bounds);
  for (const [index, solution] of solutions.entries()) {
    const { objectives, constraints } = functions.evaluate(variables[index]);
    const place = [`/variables/${index}`, `variables, row ${index + 1}`];
    if (constraints.some((level) => level > ROUNDING)) throw invalid(place[0], `${place[1]} is infeasible.`);
    if (objectives.some((level, axis) => Math.abs(level - solution[axis]) > ROUNDING * space.range[axis]))
      throw invalid(place[0], `${place[1]} has the objectives ${objectives.join(", ")}, and not those recorded.`);
  }
}

function checkMayAsk(answers: Answers, { kind }: QueryContent, asked: Float64Array | undefined): void {
  if (answers === "aspirations") {
    const advice = 'To ask for choices and rankings instead, make an entry with "answers": "comparisons".';
    throw new Refusal(409, "queries-closed", `This entry takes aspirations, and so no queries. ${advice}`);
  }
  if (kind === "aspiration")
    throw new Refusal(409, "queries-closed", "In a benchmark the person answers only a choice or a ranking.");
  if (asked)
    throw new Refusal(409, "queries-spent", "The person answers one query in an iteration. Send its solutions next.");
}
