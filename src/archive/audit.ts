import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { isRecord } from "../input/json-schema.js";
import { counted } from "../text/words.js";

/**
 * The share of a figure's scale by which it may differ. Versions of Node round powers differently, which can reach the
 * eleventh digit of an optimum; no table prints the ninth.
 */
export const LAST_DIGITS = 1e-9;

export type Path = (string | number)[];

/** How far the figure at a path may lie from the computed one. */
export type Margin = (path: Path, computed: number) => number;

export const ofItsSize: Margin = (_, computed) => LAST_DIGITS * Math.abs(computed);

/** What comparing a file with this version's own computations has shown so far. */
export class Audit {
  /** The first, in words. */
  difference?: string;
  /** How many figures agreed but for their last digits. */
  rounded = 0;
  private readonly unchecked = new Map<string, { noun: string; count: number }>();

  /** A verification ends at the first difference. An import goes on, and restores what was recorded. */
  constructor(public isStrict: boolean) {}

  /** An absent field and an undefined one are the same. */
  compare(where: string, recorded: unknown, computed: unknown, marginOf: Margin = ofItsSize): void {
    const path: Path = [];
    const visit = (inFile: unknown, other: unknown): void => {
      if (inFile === other || this.difference !== undefined) return;
      if (
        typeof inFile === "number" &&
        typeof other === "number" &&
        Math.abs(inFile - other) <= marginOf(path, other)
      ) {
        this.rounded++;
        return;
      }
      const steps = stepsOf(inFile, other);
      if (!steps)
        this.differ(`${where}: ${named(path)} is ${shown(inFile)} in the file, but comes out as ${shown(other)}.`);
      for (const step of steps ?? []) {
        path.push(step);
        visit(entryOf(inFile, step), entryOf(other, step));
        path.pop();
      }
    };
    visit(recorded, computed);
  }

  differ(sentence: string): void {
    this.difference ??= sentence;
    if (this.isStrict) throw new Refusal(409, "archive-differs", sentence);
  }

  /** Counts one more of the things that `noun` names as not checked, for this reason. */
  skip(noun: string, reason: string): void {
    this.unchecked.set(reason, { noun, count: (this.unchecked.get(reason)?.count ?? 0) + 1 });
  }

  caveats(): string[] {
    return [...this.unchecked].map(([reason, { noun, count }]) => `in ${counted(count, noun)}, ${reason}`);
  }
}

export function codesOf(warnings: Notice[]): string[] {
  return warnings.map(({ code }) => code);
}

/** The indices or keys at which to compare two lists or two objects; undefined for anything else. */
function stepsOf(inFile: unknown, other: unknown): Iterable<string | number> | undefined {
  if (Array.isArray(inFile) && Array.isArray(other)) return (inFile.length > other.length ? inFile : other).keys();
  return isRecord(inFile) && isRecord(other) ? new Set([...Object.keys(other), ...Object.keys(inFile)]) : undefined;
}

function entryOf(whole: unknown, step: string | number): unknown {
  return Object.hasOwn(whole as object, step) ? (whole as Record<string, unknown>)[step] : undefined;
}

function named(path: Path): string {
  return path.map((step, depth) => (typeof step === "number" ? `[${step}]` : depth > 0 ? `.${step}` : step)).join("");
}

function shown(value: unknown): string {
  const json = JSON.stringify(value) ?? "absent";
  return json.length > 200 ? `${json.slice(0, 200)}…` : json;
}
