import { Refusal } from "../api/refusal.js";
import type { TrialDefinition } from "../api/trials.js";
import { ascendingOrder, sum } from "../lists.js";
import { unflatten } from "../run/rows.js";
import type { StoredTask, TaskQuery } from "../store/tasks.js";
import { competitionRanks } from "./steps.js";

/** What happens when a method sends an iteration or a query that the person has been shown already. */

/** Points this close, as a share of each range, are the same: another machine may round a last digit otherwise. */
const SAME = 1e-6;

/**
 * The worker that sent the first may only repeat it. A later worker is catching up with the run: what it sends is dropped,
 * and if that differs, the task is marked as restarted.
 */
export function afterRepeat(
  definition: TrialDefinition,
  task: StoredTask,
  noun: "iteration" | "query",
  first: { number: number; rows: number[][]; claim: number },
  sent: Float64Array,
): StoredTask {
  const rows = unflatten(sent, definition.ideal.length);
  const isSame =
    rows.length === first.rows.length &&
    rows.every((row, index) => gaps(definition, row, first.rows[index]).every((gap) => gap <= SAME));
  if (isSame) return task;
  if (first.claim < task.claims) return task.isRestarted ? task : { ...task, isRestarted: true };
  throw new Refusal(
    409,
    `${noun}-conflict`,
    `The ${noun} numbered ${first.number} was already sent, with other content. GET the run to see how it stands.`,
  );
}

/** The person is not asked twice. Each point takes the rank of the nearest one that they judged. */
export function ranksFor(definition: TrialDefinition, { points, ranks = [] }: TaskQuery, sent: Float64Array): number[] {
  const nearest = (row: number[]): number =>
    ascendingOrder(points.map((point) => sum(gaps(definition, row, point).map((gap) => gap * gap))))[0];
  return competitionRanks(unflatten(sent, definition.ideal.length).map((row) => ranks[nearest(row)]));
}

function gaps({ ideal, nadir }: TrialDefinition, a: number[], b: number[]): number[] {
  return a.map((level, axis) => Math.abs((level - b[axis]) / (nadir[axis] - ideal[axis])));
}
