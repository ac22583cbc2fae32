import { Space } from "../adm/space.js";
import type { Answers } from "../api/benchmarks.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import { counted, grouped, quoted } from "../api/words.js";
import { attainabilityOn } from "../problems/attainable.js";
import type { QueryContent } from "../run/query.js";
import { unflatten } from "../run/rows.js";
import type { BenchmarkDefinition } from "./definition.js";
import { solvableOf } from "./definition.js";

/** A solution this many ranges beyond the nadir is refused. Further out, an overflow could give the value function away. */
const FARTHEST = 1e6;

/** What a run wants to do next. `asked` is the query that it has put in the open iteration, if any. */
export type Move = { asked?: Float64Array } & ({ solutions: Float64Array } | { query: QueryContent });

/**
 * Refuses a move that breaks a benchmark's rules. The server, an import and `adm verify` all ask here. No refusal depends
 * on the person.
 */
export function checkMove(
  { rules, problems, runs }: BenchmarkDefinition,
  run: number,
  answers: Answers,
  move: Move,
): void {
  const problem = problems[runs[run - 1].problem];
  const space = new Space({ ...problem, tolerance: rules.tolerance });
  const isQuery = "query" in move;
  if (isQuery) checkMayAsk(answers, move.query, move.asked);
  const [field, flat] = isQuery ? ["points", move.query.points] : ["solutions", move.solutions];
  const limit = `The person looks at no more than ${rules.maxSolutions} points in an iteration.`;
  if (flat.length / space.k > rules.maxSolutions)
    throw overLimit(`/${field}`, `${field} has ${counted(flat.length / space.k, "row")}. ${limit}`);

  const minimised = (numbers: Float64Array): number[][] => unflatten(numbers, space.k).map((row) => space.flip(row));
  const isSame = (a: number[], b: number[]): boolean =>
    a.every((level, axis) => Math.abs(level - b[axis]) <= rules.tolerance * space.range[axis]);
  const isAttainable = attainabilityOn(solvableOf(problem));
  const seen = move.asked ? minimised(move.asked) : [];
  for (const [index, point] of minimised(flat).entries()) {
    const refuse = (complaint: string, code?: string): Refusal =>
      invalid(`/${field}/${index}`, `${field}, row ${index + 1} ${complaint}`, code);
    if (point.some((level, axis) => space.scale(axis, level) > FARTHEST))
      throw refuse(`is more than ${grouped(FARTHEST)} ranges beyond the nadir. Leave it out.`, "limit-exceeded");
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
      throw refuse(`is one too many beside the points of this iteration's query. ${limit}`, "limit-exceeded");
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
