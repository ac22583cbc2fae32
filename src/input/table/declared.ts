import type { Sense } from "../../adm/space.js";
import type { NumberedText } from "./lines.js";

/** What the comments above a table's rows say of its columns. */
export interface Declared {
  objectives?: number;
  variables?: number;
  constraints?: number;
  /** What a row starts with: variables in MOEA Framework and Borg, objectives in Deb's NSGA-II, a counter in COCO. */
  first: "variables" | "objectives" | "counter";
  /** By the objective's position, from 0. */
  senses: Map<number, Sense>;
  /** Whether this is a Borg runtime file, whose rows start with the variables. */
  isRuntime: boolean;
}

const COUNT =
  /^\s*(?:number ?of ?|num_?|n_?)?(objectives|objs?|variables|vars?|constraints|constrs?)\s*[=:]\s*(\d+)\s*$/i;
const DEBS_COUNTS = /^ of objectives = (\d+), # of constraints = (\d+), # of real_var = (\d+)/;
const COCOS_COUNTS = /^ function evaluation \| (\d+) objectives/;
const SENSE = /^\s*Objective\.(\d+)\.Definition\s*=\s*(?:\w+\.){0,6}(Min|Max)imize/;

export function declaredIn(comments: NumberedText[]): Declared {
  const declared: Declared = { first: "variables", senses: new Map(), isRuntime: false };
  for (const { text } of comments) {
    const [, what, count] = COUNT.exec(text) ?? [];
    if (what)
      declared[/^o/i.test(what) ? "objectives" : /^v/i.test(what) ? "variables" : "constraints"] = Number(count);
    const [objectives, constraints, variables] = DEBS_COUNTS.exec(text)?.slice(1).map(Number) ?? [];
    if (objectives) Object.assign(declared, { objectives, constraints, variables, first: "objectives" });
    const [, afterCounter] = COCOS_COUNTS.exec(text) ?? [];
    if (afterCounter) Object.assign(declared, { objectives: Number(afterCounter), first: "counter" });
    const [, position, sense] = SENSE.exec(text) ?? [];
    if (sense) declared.senses.set(Number(position) - 1, sense === "Max" ? "max" : "min");
    declared.isRuntime ||= text.startsWith("NFE=");
  }
  return declared;
}

const NUMERALS: Record<string, number> = { bi: 2, tri: 3, two: 2, three: 3, four: 4, five: 5 };
const MENTION =
  /\b(\d+|bi|tri|two|three|four|five)(?:-?obj| obj(?:ectives|s|ective fun))|(?:objectives|n_?obj) ?[=:] ?(\d+)\b(?![.,]\d)/gi;

/** Each number of objectives in a line of prose, as in "ZDT1, 2 objectives" or "a bi-objective front". */
export function mentionedCounts({ text }: NumberedText): number[] {
  const words = [...text.slice(0, 5000).matchAll(MENTION)].map(([, before, after]) => (before ?? after).toLowerCase());
  return words.map((word) => NUMERALS[word] ?? Number(word));
}

/** The columns of the objectives and constraints under those counts; undefined if they do not fit the table. */
export function declaredColumns(
  { objectives, variables, constraints, first }: Declared,
  columns: number[],
): { objectives: number[]; constraints: number[] } | undefined {
  if (objectives === undefined) return undefined;
  // Reference sets keep the counts of their problem, but hold the objectives alone.
  if (columns.length === objectives) return { objectives: columns, constraints: [] };
  if (first === "counter")
    return columns.length > objectives ? { objectives: columns.slice(1, 1 + objectives), constraints: [] } : undefined;
  if (variables === undefined) return undefined;
  const startsWithObjectives = first === "objectives";
  const start = startsWithObjectives ? 0 : variables;
  const further = columns.length - variables - objectives;
  if (further < 0 || !(startsWithObjectives || further === 0 || further === constraints)) return undefined;
  const end = start + objectives;
  // Deb's code counts a constraint below 0 as violated, and sums those in the third column from the end.
  return {
    objectives: columns.slice(start, end),
    constraints: startsWithObjectives ? columns.slice(-3, -2) : columns.slice(end),
  };
}
