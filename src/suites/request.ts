import { canonicalJson } from "../analysis/canonical-json.js";
import { LIMITS } from "../api/limits.js";
import { invalid, overLimit, Refusal } from "../api/refusal.js";
import type { Definition } from "../api/studies.js";
import { SETTING_FIELDS, SuiteRequest } from "../api/suites.js";
import { isRecord } from "../input/json-schema.js";
import { isUnset, unboxed } from "../input/normalise.js";
import { optionalJson, type RawBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { isScalable } from "../problems/catalogue.js";
import { sha256 } from "../sha256.js";
import { instanceCountOf } from "../studies/definition.js";
import { type Proposal, proposalOf } from "../studies/request.js";
import { checkInstanceCount } from "../studies/service.js";
import { counted, grouped, quoted } from "../text/words.js";

/** A suite's request, checked. It passes between threads cheaply. */
export interface SuiteProposal {
  label?: string;
  /** A member without a proposal names a study that exists already. Of those that share a front, the first carries it. */
  members: { name: string; proposal?: Proposal }[];
}

type Fields = Record<string, unknown>;

export const SUITE_DEFAULTS = { decisionMakers: ["smooth-front", "random"], instances: 30, iterations: 10 } as const;
const EXAMPLE = '{"problems": [{"problem": "dtlz2"}]}';

export function readSuiteProposal({ name, raw }: { name: string; raw: RawBody }): SuiteProposal {
  if (raw.isTable) throw invalid("", `A suite is defined by JSON such as ${EXAMPLE}, not by a table.`);
  const content = optionalJson(raw);
  if (content === undefined)
    throw invalid("", `The request has no body. Send JSON such as ${EXAMPLE}.`, "missing-body");
  return suiteProposalOf(name, content);
}

/** `content` is a body that has been parsed, and not yet validated. */
export function suiteProposalOf(suite: string, content: unknown): SuiteProposal {
  readAs(SuiteRequest, withNullValues(content), []);
  const { problems, decisionMakers, valueFunctions, studies: sent, label: text, ...settings } = withoutUnset(content);
  const { studies, label } = readAs(
    SuiteRequest,
    { studies: typeof sent === "string" ? [sent] : sent, label: text },
    [],
  );
  if (studies) {
    const [extra] = Object.keys({ ...withoutUnset({ problems, decisionMakers, valueFunctions }), ...settings });
    if (extra)
      throw invalid(`/${extra}`, `The field studies names studies that exist already, so ${extra} cannot go with it.`);
    const repeated = studies.findIndex((name, index) => studies.indexOf(name) < index);
    if (repeated >= 0) throw invalid(`/studies/${repeated}`, `studies lists ${quoted(studies[repeated])} twice.`);
    return { label, members: studies.map((name) => ({ name })) };
  }
  if (!problems) throw invalid("/problems", `A suite needs problems, as in ${EXAMPLE}, or the names of studies.`);
  const models = choicesOf("decisionMaker", decisionMakers, settings, SUITE_DEFAULTS.decisionMakers);
  const values = choicesOf("valueFunction", valueFunctions, settings, {});
  const people = values.flatMap((value) => models.map((model) => [value, model]));
  const proposals = proposalsFor(entriesOf(problems, "problem"), people, withDefaults(settings));
  return { label, members: proposals.map((proposal) => ({ name: memberName(suite, proposal.definition), proposal })) };
}

/** Only the fields' names are checked at first, since their values are read for each problem's objectives. */
function withNullValues(value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.keys(value).map((field) => [field, null])) : value;
}

function withoutUnset(value: unknown): Fields {
  return Object.fromEntries(Object.entries(value as Fields).filter(([, content]) => !isUnset(content)));
}

/** A list of one may be the thing itself, and an entry may be just a name. */
function entriesOf(list: unknown, nameField: string): unknown[] {
  return [list]
    .flat()
    .map(unboxed)
    .map((entry) => (typeof entry === "string" ? { [nameField]: entry } : entry));
}

/** One value of a setting that a suite may vary. `index` is its position in the list, where a list was sent. */
interface Choice {
  field: "decisionMaker" | "valueFunction";
  value: unknown;
  index?: number;
}

function choicesOf(field: Choice["field"], list: unknown, settings: Fields, defaults: unknown): Choice[] {
  if (list && settings[field])
    throw invalid(`/${field}`, `${field} and ${field}s say the same thing. Send one of them.`);
  const entries = entriesOf(list ?? settings[field] ?? defaults, "kind");
  return entries.map((value, index) => ({ field, value, index: list ? index : undefined }));
}

function withDefaults(settings: Fields): Fields {
  const filled = (sent: unknown, defaults: (given: Fields) => Fields): unknown => {
    const part = unboxed(sent) ?? {};
    if (!isRecord(part)) return sent;
    const given = withoutUnset(part);
    return { ...defaults(given), ...given };
  };
  const horizon = unboxed(settings.horizon);
  return {
    ...settings,
    instances: filled(settings.instances, ({ weights, grid, weightRange }) =>
      weights || grid ? {} : { count: SUITE_DEFAULTS.instances, distribution: weightRange ? undefined : "simplex" },
    ),
    // A horizon that is no fit number of iterations must be refused under its own name.
    stop: filled(settings.stop, () => ({
      maxIterations: isIterationCount(horizon) ? horizon : SUITE_DEFAULTS.iterations,
    })),
  };
}

function isIterationCount(value: unknown): boolean {
  return Number.isInteger(value) && Number(value) >= 1 && Number(value) <= LIMITS.iterations;
}

function proposalsFor(problems: unknown[], models: Choice[][], settings: Fields): Proposal[] {
  if (problems.length * models.length > LIMITS.studiesPerSuite) {
    const size = `${counted(problems.length, "problem")} under ${counted(models.length, "decision maker")}`;
    const count = `${grouped(problems.length * models.length)} studies, and the limit is ${LIMITS.studiesPerSuite}`;
    throw overLimit("/problems", `${size} make ${count}. Split the suite.`);
  }
  readAs(SuiteRequest, { problems: problems.map(withNullValues) }, []);
  const titles: string[] = [];
  let instances = 0;
  return problems.flatMap((entry, position) => {
    const proposals: Proposal[] = [];
    const firsts = new Map<string, Choice>();
    for (const choices of models) {
      const proposal = withSuitePointer(position, choices, () => {
        const request = {
          ...studyRequestFor(entry, position, settings),
          ...Object.fromEntries(choices.map(({ field, value }) => [field, value])),
        };
        const { paretoFrontDigest } = proposals[0]?.definition ?? {};
        return proposalOf(paretoFrontDigest ? { ...request, paretoFront: undefined, paretoFrontDigest } : request);
      });
      for (const choice of choices) {
        const { field, index = 0 } = choice;
        const key = canonicalJson([field, proposal.definition[field]]);
        if (!firsts.has(key)) firsts.set(key, choice);
        if (firsts.get(key) !== choice)
          throw invalid(`/${field}s/${index}`, `${field}s, entry ${index + 1} repeats an earlier one.`);
      }
      instances += instanceCountOf(proposal.definition.instances);
      checkInstanceCount(instances, "/instances");
      proposals.push(proposal);
    }
    const { label, problem = "", ideal } = proposals[0].definition;
    const title = `${quoted(label ?? problem)} with ${ideal.length} objectives`;
    const key = JSON.stringify([label ?? problem, ideal.length]);
    if (titles.includes(key))
      throw invalid(`/problems/${position}`, `problems lists ${title} twice. Remove one, or give it its own label.`);
    titles.push(key);
    return proposals;
  });
}

function studyRequestFor(entry: unknown, position: number, { objectiveCount, ...settings }: Fields): Fields {
  const fields = withoutUnset(entry);
  const problem = unboxed(fields.problem);
  if (problem === undefined) return { label: `problem ${position + 1}`, ...settings, ...fields };
  return { ...settings, ...(isScalable(String(problem)) && { objectiveCount }), ...fields };
}

/** A study's refusal, pointing into the suite's request. */
function withSuitePointer(problem: number, choices: Choice[], read: () => Proposal): Proposal {
  try {
    return read();
  } catch (error) {
    const pointer = error instanceof Refusal ? error.extras.errors?.[0].pointer : undefined;
    if (!(error instanceof Refusal) || pointer === undefined) throw error;
    const [, field = "", ...rest] = pointer.split("/");
    const refusal = (at: string, words: string): Refusal => invalid(at, `${words}: ${error.message}`, error.code);
    const index = choices.find((choice) => choice.field === field)?.index;
    if (index !== undefined)
      throw refusal([`/${field}s`, index, ...rest].join("/"), `In ${field}s, entry ${index + 1}`);
    if (SETTING_FIELDS.includes(field))
      throw problem === 0 ? error : refusal(pointer, `For problems, entry ${problem + 1}`);
    throw refusal(`/problems/${problem}${pointer}`, `In problems, entry ${problem + 1}`);
  }
}

/** A name for a suite's study: at most 90 characters that need no escaping in an address, with a hash to make it unique. */
export function memberName(suite: string, definition: Definition): string {
  const { label, problem = "", ideal, decisionMaker } = definition;
  const hash = sha256(canonicalJson([suite, definition])).slice(0, 8);
  const stem = (text: string, length: number): string => text.replace(/[^\w-]+/g, "-").slice(0, length);
  return [stem(suite, 32), stem(label ?? problem, 24), ideal.length, decisionMaker.kind, hash]
    .join("-")
    .replace(/^-+|-+(?=-)/g, "");
}
