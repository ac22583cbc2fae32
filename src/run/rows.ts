import type { Valuation } from "../adm/values/valuation.js";
import { invalid } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { counted, quoted } from "../text/words.js";
import type { Person } from "./person.js";
import type { RunSettings } from "./state.js";

/** Rows of k numbers as one flat array. Adding 0 removes −0, so that equal rows have equal bytes. */
export function flatten(rows: readonly number[][], k: number): Float64Array {
  const flat = new Float64Array(rows.length * k);
  rows.forEach((row, index) => {
    for (let axis = 0; axis < k; axis++) flat[index * k + axis] = row[axis] + 0;
  });
  return flat;
}

export function rowAt(flat: Float64Array, k: number, index: number): number[] {
  const row: number[] = [];
  for (let axis = 0; axis < k; axis++) row.push(flat[index * k + axis]);
  return row;
}

export function unflatten(flat: Float64Array, k: number): number[][] {
  return Array.from({ length: flat.length / k }, (_, index) => rowAt(flat, k, index));
}

/** Flat rows in the user's signs, as minimised rows. */
export function minimised({ space }: Person, flat: Float64Array): number[][] {
  const rows: number[][] = [];
  for (let offset = 0; offset < flat.length; offset += space.k) rows.push(space.flip(flat, offset));
  return rows;
}

/** The score of each minimised row of a request's `field`. */
export function scoresOf(valuation: Valuation, rows: number[][], field: string, optimumScore?: number): number[] {
  return rows.map((row, index) =>
    scoreOf(valuation, row, () => [`/${field}/${index}`, `${field}, row ${index + 1}`], optimumScore),
  );
}

/** Refuses a row whose value no double can hold. */
export function scoreOf(
  valuation: Valuation,
  row: number[],
  source: () => [pointer: string, name: string],
  optimumScore?: number,
): number {
  const score = valuation.score(row);
  if (Number.isFinite(score + valuation.value(score) + (valuation.relative(score, optimumScore) ?? 0))) return score;
  const [pointer, name] = source();
  throw invalid(pointer, `${name} is so far beyond the ideal that its value overflows. Check its units and signs.`);
}

export function isSameNumbers(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

/** A value that is this many ranges outside the box, and whose negation is inside, was probably negated by hand. */
const SUSPICIOUS = 0.1;

/** Warnings about minimised rows that lie outside [ideal, nadir]: at most three for each objective. */
export function warningsAbout({ space }: Person, settings: RunSettings, rows: number[][]): Notice[] {
  const warnings: Notice[] = [];
  settings.objectives.forEach(({ name }, axis) => {
    const outside = (level: number): number => Math.abs(space.scale(axis, level) - 0.5) - 0.5;
    const strays = rows.filter((row) => outside(row[axis]) > space.tolerance + Number.EPSILON);
    if (strays.length === 0) return;
    const warn = (code: string, test: (level: number) => boolean, complaint: string): void => {
      const found = strays.filter((row) => test(row[axis]));
      if (found.length === 0) return;
      const first = `the first is row ${rows.indexOf(found[0]) + 1}, with ${space.flip(found[0])[axis]}`;
      warnings.push({ code, message: `In ${counted(found.length, "row")} (${first}), ${quoted(name)} ${complaint}` });
    };
    const kept = "It is taken as sent, and the scale does not move.";
    warn(
      "beyond-nadir",
      (level) => level > space.nadir[axis],
      `is worse than its nadir, ${settings.nadir[axis]}. ${kept}`,
    );
    warn(
      "beyond-ideal",
      (level) => level < space.ideal[axis],
      `is better than its ideal, ${settings.ideal[axis]}. ${kept}`,
    );
    warn(
      "suspect-sign",
      (level) => outside(level) > SUSPICIOUS && outside(-level) <= 0.01,
      "would lie between its ideal and nadir with the opposite sign. Was it negated? Send values in their own signs.",
    );
  });
  return warnings;
}
