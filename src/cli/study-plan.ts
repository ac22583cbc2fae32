import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import type { ModelName } from "../adm/models/kinds.js";
import type { BaselineRequest } from "../api/baselines.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Definition, StudyRequest } from "../api/studies.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { methodsFor as fittingMethods } from "../baselines/methods/choice.js";
import { type Front, readFront } from "../input/table/table.js";
import { PROBLEM_NAMES } from "../problems/catalogue.js";
import { sha256 } from "../sha256.js";
import { proposalOf } from "../studies/request.js";
import { counted, listed } from "../text/words.js";
import { UsageError } from "./options.js";
import { asFlags, warn } from "./output.js";
import { definitionFrom, type StudyFlags } from "./study-flags.js";

/** What the flags ask for, checked before any file is made. */
export interface Plan {
  name: string;
  request: StudyRequest;
  definition: Definition;
}

export function hasSettings(flags: StudyFlags): boolean {
  return flags.stopAtTarget === true || /:[^{]/.test(JSON.stringify(definitionFrom(flags)));
}

/** Undefined if the flags name no problem. */
export function planFrom(flags: StudyFlags): Plan | undefined {
  const table = tableFrom(flags);
  if (!table && flags.problem === undefined) return undefined;
  const request = {
    ...definitionFrom(flags),
    ...(table
      ? { ...table.front, frontWarnings: table.frontWarnings }
      : { problem: flags.problem, objectiveCount: flags.objectives }),
  };
  if (flags.stopAtTarget) {
    const { targetValue, horizon, stop } = proposalOf(request).definition;
    request.stop = { ...stop, targetValue, minIterations: Math.min(horizon, stop.maxIterations) };
  }
  const { definition } = proposalOf(request);
  // The same definition gets the same name, which is how running again resumes.
  const digest = sha256(JSON.stringify(definition)).slice(0, 8);
  const stem = flags.front === undefined ? flags.problem : basename(flags.front, extname(flags.front)).slice(0, 60);
  return { name: flags.name ?? `${stem}-${digest}`, request, definition };
}

export type TableFlags = Pick<StudyFlags, "front" | "columns" | "senses" | "header" | "decimal">;

/** Undefined without --front. */
export function tableFrom(flags: TableFlags): ReturnType<typeof frontIn> | undefined {
  const tableFlag = (["columns", "senses", "header", "decimal"] as const).find((flag) => flags[flag] !== undefined);
  if (tableFlag && flags.front === undefined)
    throw new UsageError(`--${tableFlag} describes a table. Use it with --front.`);
  const table = flags.front === undefined ? undefined : frontIn(flags.front, flags);
  for (const { message } of table?.frontWarnings ?? []) warn(message);
  return table;
}

/** The server sees only the numbers, so it must be told what the reader doubted. */
export function frontIn(
  file: string,
  flags: Parameters<typeof readFront>[1],
): { front: Front; frontWarnings?: Notice[] } {
  try {
    const { front, warnings } = readFront(readFileSync(file), flags);
    return { front, frontWarnings: warnings.length > 0 ? warnings : undefined };
  } catch (error) {
    if (error instanceof Refusal) throw new UsageError(`${file}: ${asFlags(error.message)}`);
    if (error instanceof Error && "syscall" in error) throw new UsageError(`Cannot read ${file}: ${error.message}.`);
    throw error;
  }
}

/** What was understood, so that a file that was misread shows before any figure does. */
export function extentOf({ ideal, nadir }: Pick<Front, "ideal" | "nadir">, rows?: number[][]): string {
  const size = rows ? ` The front has ${counted(rows.length, "row")}.` : "";
  return `The ideal is (${ideal.join(", ")}) and the nadir (${nadir.join(", ")}).${size}`;
}

export function objectivesOf({ objectives }: Pick<Front, "objectives">): string {
  return listed(objectives.map(({ name, sense }) => `${name} (${sense})`));
}

/** What the flags give the baselines to solve in a study that exists. The server checks that it is the study's own. */
export function sourceFor(study: Definition, { request, definition }: Plan): BaselineRequest {
  const { problem, paretoFront } = request;
  const isOnItsOwn = (study.problem ?? study.paretoFrontDigest) === undefined;
  if (paretoFront && isOnItsOwn && String([definition.ideal, definition.nadir]) !== String([study.ideal, study.nadir]))
    throw new UsageError(
      `That study has the ideal ${study.ideal} and the nadir ${study.nadir}, which are not this problem's. Choose another --name.`,
    );
  return { problem, paretoFront };
}

export function noProblem(): UsageError {
  return new UsageError(`Say what to solve: --problem with ${listed(PROBLEM_NAMES, "or")}, or --front with a file.`);
}

/** The methods that --methods asks for, or the default ones. */
export function methodsFor(wanted: string[] | undefined, kind: ModelName): string[] {
  if (wanted?.length === 0) throw new UsageError(`--methods needs at least one of ${listed([...METHODS.keys()])}.`);
  return fittingMethods(wanted, kind);
}
