import type { Participant } from "../../api/participants.js";
import type { TrialObjective } from "../../api/trials.js";

/** Levels as people read and type them. */

/** An objective with its range. The pages call it a goal. */
export interface Goal extends TrialObjective {
  best: number;
  worst: number;
}

export function goalsOf({ objectives, ideal, nadir }: Pick<Participant, "objectives" | "ideal" | "nadir">): Goal[] {
  return objectives.map((objective, axis) => ({
    ...objective,
    // A name such as "pH" or "f1" stays as it is.
    name: objective.name.replace(/^\p{Ll}(?=\p{Ll}{2,}(?:\s|$))/u, (letter) => letter.toUpperCase()),
    best: ideal[axis],
    worst: nadir[axis],
  }));
}

/** Where a level lies on its axis, from 0 at the worst to 100 at the best. */
export function positionOf({ best, worst }: Goal, level: number): number {
  return Math.round(1000 * Math.max(0, Math.min((level - worst) / (best - worst), 1))) / 10;
}

/** Spaces group the digits, since a comma or a point would be read as a decimal mark somewhere. */
function typeset(digits: string): string {
  return digits
    .replace(/^-(?=[0.]+$)/, "")
    .replace(/^-/, "−")
    .replace(/(?<=^−?)\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, "\u202f"));
}

export function written({ decimals }: Goal, level: number): string {
  return typeset(level.toFixed(decimals));
}

export function withUnit(goal: Goal, level: number): string {
  return goal.unit ? `${written(goal, level)} ${goal.unit}` : written(goal, level);
}

/** For a field: text that `readLevel` turns back into exactly this level, so that an untouched field changes nothing. */
export function writtenExactly(goal: Goal, level: number): string {
  const candidates = [written(goal, level), typeset(String(level)), typeset(`${level}0`)];
  return candidates.find((text) => readLevel(goal, text) === level) as string;
}

/** Where a control starts before the person has stated anything. */
export function middleOf(goal: Goal): number {
  const middle = (goal.best + goal.worst) / 2;
  const round = Number(middle.toFixed(goal.decimals));
  return distanceFromRange(goal, round) === 0 ? round : middle;
}

function distanceFromRange({ best, worst }: Goal, level: number): number {
  return Math.max(0, Math.min(best, worst) - level, level - Math.max(best, worst));
}

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

/** The level that a person typed, or else a sentence that says what is wrong with it. */
export function readLevel(goal: Goal, typed: string): number | string {
  const plain = (text: string): string => text.normalize("NFKC").replace(/[\s'’]/g, "");
  const unit = plain(goal.unit ?? "");
  let text = plain(typed);
  if (/^\D/.test(unit) && text.endsWith(unit)) text = text.slice(0, -unit.length);
  else if (/\D$/.test(unit) && text.startsWith(unit)) text = text.slice(unit.length);
  text = text.replace(/[−‐‑‒–—]/g, "-");
  const asDecimal = DECIMAL.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  const [, whole, mark, fraction = ""] = GROUPED.exec(text) ?? [];
  const asGrouped = whole ? Number(`${whole.replaceAll(mark, "")}.${fraction}`) : Number.NaN;
  const readings = [asDecimal, asGrouped].filter(Number.isFinite);
  if (readings.length === 0) return `Type a number, such as ${written(goal, middleOf(goal))}.`;
  // The page itself writes a point, so with three decimals or more that is what a point means.
  if (readings.length === 1 || (mark === "." && goal.decimals >= 3)) return readings[0];
  // "1,670" is 1.67 to some people and 1670 to others. The range usually tells which is meant.
  const [decimalGap, groupedGap] = readings.map((level) => distanceFromRange(goal, level));
  if (decimalGap !== groupedGap) return decimalGap < groupedGap ? asDecimal : asGrouped;
  const small = String(asDecimal).replace(/\.\d{3}$/, "$&0");
  return `This can be read in two ways. Type either ${asGrouped} or ${small}.`;
}
