import type { Notice } from "../api/sessions.js";
import type { ProblemSpace } from "../problems/problem.js";
import { counted, grouped, listed, quoted } from "../text/words.js";

/** A given range is loose from this many times the range that the front needs. */
const LOOSE = 2;
/** The shares of a range by which a front may pass the ideal, which is often rounded, and the nadir, an estimate. */
const SLACK = { ideal: 0.01, nadir: 0.1 };
/** A gap is suspect from this many times the span of the rows before it. The first two apply only where few rows lie beyond it. */
const FAR = { inDense: 5, inSparse: 10, always: 1e4 };

/** The nondominated rows' values of one objective, and its bounds. All are minimised; `sign` restores them. */
interface Axis {
  name: string;
  sign: number;
  sorted: Float64Array;
  ideal: number;
  nadir: number;
}

/** Every warning about a front, under the ideal and nadir that are in force. Rows are in the user's signs. */
export function warningsAboutFront(space: ProblemSpace, rows: number[][], nondominated: number[][]): Notice[] {
  if (nondominated.length === 0) return [];
  const axes = space.objectives.map(({ name, sense }, axis): Axis => {
    const sign = sense === "max" ? -1 : 1;
    const sorted = new Float64Array(nondominated.length).map((_, row) => sign * nondominated[row][axis]).sort();
    return { name: quoted(name), sign, sorted, ideal: sign * space.ideal[axis], nadir: sign * space.nadir[axis] };
  });
  // One point gives an optimum, and says nothing of the front's extent.
  const isPoint = axes.every((axis) => best(axis) === worst(axis));
  const messages = {
    "dominated-rows": dominated(rows.length, nondominated.length, isPoint),
    "possibly-transposed": !isPoint && transposed(rows.length, axes),
    "outlying-row": outlying(axes),
    "loose-nadir": !isPoint && looseNadir(axes),
    "front-out-of-bounds": outOfBounds(axes),
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

const best = ({ sorted }: Axis): number => sorted[0];
const worst = ({ sorted }: Axis): number => sorted[sorted.length - 1];

function shown({ sign }: Axis, value: number): string {
  return String(Number((sign * value).toPrecision(6)));
}

function dominated(total: number, kept: number, isPoint: boolean): string | undefined {
  const count = total - kept;
  if (count === 0) return undefined;
  const fact = `${grouped(count)} of the front's ${counted(total, "row")} ${count === 1 ? "is" : "are"} dominated`;
  const effect = `only the other ${kept === 1 ? "one counts" : `${grouped(kept)} count`} as the Pareto front`;
  const causes = "several runs, a whole population or penalty values";
  return isPoint || count > kept
    ? `${fact}, and ${effect}. Check each objective's sense, and whether the rows hold ${causes}.`
    : `${fact}, and ${effect}. The rows may hold ${causes}.`;
}

/** If the user gave an ideal or a nadir, its length confirms the number of objectives. */
function transposed(rows: number, axes: Axis[]): string | undefined {
  if (rows >= axes.length || axes.some((axis) => axis.ideal !== best(axis) || axis.nadir !== worst(axis))) return;
  const sizes = `${axes.length} objectives and only ${rows} rows`;
  return `The front has ${sizes}, so it may be transposed. It needs one row for each solution.`;
}

function outlying(axes: Axis[]): string | undefined {
  const found = axes.flatMap((axis) => {
    return [axis.sorted, axis.sorted.toReversed()].flatMap((values) => {
      const near = countBeforeGap(values);
      if (near === undefined) return [];
      const far = `${axis.name} reaches ${shown(axis, values[values.length - 1])}`;
      const others = `the others end at ${shown(axis, values[near - 1])}`;
      return [`${far} (${counted(values.length - near, "row")}; ${others})`];
    });
  });
  if (found.length === 0) return undefined;
  const effect = "Such a row stretches the range, so that all other solutions score alike";
  return `Part of the front lies far from the rest: ${listed(found, "and", 4)}. ${effect}. Remove it if it is a penalty or a failed evaluation.`;
}

/** How many of the ordered values come before a suspect gap. At least half do. */
function countBeforeGap(values: Float64Array): number | undefined {
  const n = values.length;
  for (let near = Math.max(2, Math.ceil(n / 2)); near < n; near++) {
    const last = values[near - 1];
    const [span, gap] = [Math.abs(last - values[0]), Math.abs(values[near] - last)];
    // A pile at one value, such as no violation, has little to measure by: only a penalty's size stands out from it.
    const isSpread = Math.abs(last - values[near >> 2]) > 1e-9 * Math.abs(last);
    const isFew = isSpread && near >= 4 && n - near <= Math.max(1, n / 20);
    const factor = isFew ? (near < 20 ? FAR.inSparse : FAR.inDense) : FAR.always;
    if (gap > factor * span && (isSpread || gap > FAR.always * Math.max(10, Math.abs(last)))) return near;
  }
  return undefined;
}

function looseNadir(axes: Axis[]): string | undefined {
  const found = axes
    .filter((axis) => axis.nadir > worst(axis) && worst(axis) > axis.ideal)
    .filter((axis) => axis.nadir - axis.ideal >= LOOSE * (worst(axis) - axis.ideal))
    .map((axis) => `${shown(axis, axis.nadir)} against ${shown(axis, worst(axis))} for ${axis.name}`);
  if (found.length === 0) return undefined;
  const effect = "That raises every accuracy, and hides differences between methods";
  return `The nadir lies far beyond the front's worst values: ${listed(found, "and", 4)}. ${effect}. If the rows cover the whole front, take the nadir from them.`;
}

function outOfBounds(axes: Axis[]): string | undefined {
  const found = axes.flatMap((axis) => {
    const passed = { ideal: axis.ideal - best(axis), nadir: worst(axis) - axis.nadir };
    return (["ideal", "nadir"] as const)
      .filter((bound) => passed[bound] > SLACK[bound] * (axis.nadir - axis.ideal))
      .map((bound) => {
        const reached = shown(axis, bound === "ideal" ? best(axis) : worst(axis));
        return `${axis.name} reaches ${reached}, beyond its ${bound} ${shown(axis, axis[bound])}`;
      });
  });
  if (found.length === 0) return undefined;
  return `The front does not lie between the ideal and the nadir: ${listed(found, "and", 4)}. Check their signs, units and order.`;
}
