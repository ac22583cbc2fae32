import { closest, distance } from "fastest-levenshtein";
import { listed, quoted } from "../text/words.js";

/** One step of a path into a request: a field, a position in a list, or an objective's position in a vector. */
export type PathSegment = string | { index: number; noun: "row" | "entry" | "objective" };

export function pointerTo(path: readonly PathSegment[]): string {
  const segment = (step: PathSegment): string =>
    typeof step === "string" ? step.replaceAll("~", "~0").replaceAll("/", "~1") : String(step.index);
  return path.map((step) => `/${segment(step)}`).join("");
}

/** A place in words, such as `solutions, row 3, objective 2 ("cost")`. People count from 1, and pointers from 0. */
export function pathInWords(path: readonly PathSegment[], objectives: readonly string[]): string {
  if (path.length === 0) return "The body";
  const words = path.map((step, depth) => {
    if (typeof step === "string")
      return depth === 0 ? step : `${typeof path[depth - 1] === "string" ? "." : ", "}${step}`;
    const name = step.noun === "objective" ? objectives[step.index] : undefined;
    return `, ${step.noun} ${step.index + 1}${name === undefined ? "" : ` (${quoted(name)})`}`;
  });
  return words.join("");
}

/** A sentence that offers the nearest of the names that exist, or lists them all where none is near. */
export function suggestion(wrong: string, known: readonly string[]): string {
  if (known.length === 0) return "None is allowed here.";
  const typed = wrong.slice(0, 100).toLowerCase();
  const lowered = known.map((name) => name.toLowerCase());
  const nearest = known[lowered.indexOf(closest(typed, lowered))];
  const edits = distance(typed, nearest.toLowerCase());
  const isNear = edits <= Math.max(2, nearest.length / 3) && edits < Math.min(typed.length, nearest.length);
  return isNear ? `Did you mean ${quoted(nearest)}?` : `The choices are ${listed(known.map(quoted), "and", 32)}.`;
}
