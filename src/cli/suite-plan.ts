import { basename, extname } from "node:path";
import { MODELS, type ModelName } from "../adm/models/kinds.js";
import { VALUE_KINDS } from "../adm/values/kinds.js";
import type { Definition, StudyRequest } from "../api/studies.js";
import type { SuiteProblemRequest, SuiteRequest } from "../api/suites.js";
import { builtInProblem, isScalable } from "../problems/catalogue.js";
import { sha256 } from "../sha256.js";
import { SUITE_DEFAULTS, suiteProposalOf } from "../suites/request.js";
import { flagOf, listed } from "../text/words.js";
import { UsageError } from "./options.js";
import { definitionFrom, type StudyFlags } from "./study-flags.js";
import { extentOf, frontIn, methodsFor, objectivesOf, planFrom } from "./study-plan.js";
import type { SuiteFlags } from "./suite-flags.js";

/** What the flags ask for, checked before any file is made. */
export interface SuitePlan {
  name: string;
  request: SuiteRequest;
  /** What the user should know of how the flags were understood. */
  remarks: string[];
}

/** The flags that a study has too. */
export function sharedFlags({ problem: _, objectives: _sizes, front: _files, ...flags }: SuiteFlags): StudyFlags {
  return flags;
}

/** The problems that the flags name, and what the user should know of how they were understood. */
export function problemsFrom(flags: SuiteFlags): { problems: SuiteProblemRequest[]; remarks: string[] } {
  const { objectives, front: files = [] } = flags;
  const names = [...new Set([...(flags.problems ?? []), ...(flags.problem ?? [])])];
  // With no problem, a study's plan only refuses the flags that describe a table.
  if (files.length === 0) planFrom(sharedFlags(flags));
  const builtIn = names.flatMap((problem): SuiteProblemRequest[] =>
    isScalable(problem) ? (objectives ?? [3]).map((objectiveCount) => ({ problem, objectiveCount })) : [{ problem }],
  );
  const stems = files.map((file) => basename(file, extname(file)));
  const tables = files.map((file, index) => {
    const { front, frontWarnings } = frontIn(file, flags);
    const label = stems.indexOf(stems[index]) === stems.lastIndexOf(stems[index]) ? stems[index] : file;
    return { label, ...front, frontWarnings };
  });
  const fixed = [
    ...names
      .filter((name) => !isScalable(name))
      .map((name) => `${name} has ${builtInProblem(name)?.definition.ideal.length}`),
    ...tables.map(({ label, ideal }) => `${label} has ${ideal.length}`),
  ];
  return {
    problems: [...builtIn, ...tables],
    remarks: [
      ...tables.map((table) => `${table.label} has ${objectivesOf(table)}. ${extentOf(table, table.paretoFront)}`),
      ...(objectives && fixed.length > 0
        ? [
            `A problem with a fixed number of objectives is run once, whatever --objectives says: ${listed(fixed, "and", 99)}.`,
          ]
        : []),
    ],
  };
}

/** Undefined if the flags name no problem. */
export function suitePlanFrom(flags: SuiteFlags): SuitePlan | undefined {
  const { problems, remarks } = problemsFrom(flags);
  if (problems.length === 0) return undefined;
  const { decisionMaker = {}, valueFunction = {}, instances, ...settings } = definitionFrom(sharedFlags(flags));
  const decisionMakers = modelsFrom(flags, decisionMaker);
  const request: SuiteRequest = {
    ...settings,
    instances: { ...instances, independent: flags.independent },
    problems,
    decisionMakers,
    ...(flags.valueFunctions
      ? { valueFunctions: withOwnParameters(VALUE_KINDS, flags.valueFunctions, valueFunction, "--value-functions") }
      : { valueFunction }),
  };
  if (flags.stopAtTarget) {
    const definitions = definitionsOf(request);
    const [{ targetValue, horizon }] = definitions;
    const minIterations = Math.min(horizon, ...definitions.map(({ stop }) => stop.maxIterations));
    request.stop = { ...request.stop, targetValue, minIterations };
  }
  const definitions = definitionsOf(request);
  return {
    // The same definitions get the same name, which is how running again resumes.
    name: flags.name ?? `suite-${sha256(JSON.stringify(definitions)).slice(0, 8)}`,
    request,
    remarks,
  };
}

function definitionsOf(request: SuiteRequest): Definition[] {
  return suiteProposalOf("", request).members.flatMap(({ proposal }) => proposal?.definition ?? []);
}

/** A parameter goes to the models that have it, and the imperfections to all but the placebo. */
function modelsFrom(
  flags: SuiteFlags,
  { kind: single, imperfections, ...parameters }: NonNullable<StudyRequest["decisionMaker"]>,
): NonNullable<SuiteRequest["decisionMakers"]> {
  const kinds: readonly ModelName[] = flags.decisionMakers ?? (single ? [single] : SUITE_DEFAULTS.decisionMakers);
  return withOwnParameters(MODELS, kinds, parameters, "--decision-makers").map((model) => {
    methodsFor(flags.methods, model.kind);
    return { ...model, imperfections: MODELS[model.kind].isPlacebo && kinds.length > 1 ? undefined : imperfections };
  });
}

/** Each kind with those of the parameters that it has. `flag` is the one that listed the kinds. */
function withOwnParameters<Kind extends string>(
  table: Record<Kind, { parameters: object }>,
  kinds: readonly Kind[],
  parameters: object,
  flag: string,
): { kind: Kind }[] {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const [stray] = given.find(([name]) => !kinds.some((kind) => name in table[kind].parameters)) ?? [];
  if (stray) throw new UsageError(`${flagOf(stray)} is no setting of ${listed(kinds, "or")}. Add its kind to ${flag}.`);
  return kinds.map((kind) => ({
    kind,
    ...Object.fromEntries(given.filter(([name]) => name in table[kind].parameters)),
  }));
}
