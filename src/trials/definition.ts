import { checkNewName, nameKey } from "../api/names.js";
import { invalid, Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Definition } from "../api/studies.js";
import type { Question, TrialAnswers, TrialDefinition, TrialMethod, TrialObjective } from "../api/trials.js";
import { OUTCOMES, PROBLEM_FIELDS, TrialRequest } from "../api/trials.js";
import { METHODS } from "../baselines/methods/catalogue.js";
import { findMethod } from "../baselines/methods/choice.js";
import { isRecord } from "../input/json-schema.js";
import { isUnset } from "../input/normalise.js";
import { suggestion } from "../input/path.js";
import { readAs } from "../input/validate.js";
import { proposalOf } from "../studies/request.js";
import { quoted } from "../text/words.js";
import * as defaults from "./defaults.js";
import { STORIES } from "./stories.js";

/** A trial's request, checked and with its defaults filled in. */
export interface TrialProposal {
  definition: TrialDefinition;
  /** Undefined where the request leaves it as it is. */
  participants?: number;
  /** Row after row. */
  front?: Float64Array;
  warnings: Notice[];
}

/** `content` is a body that has been parsed, and not yet validated. */
export function trialProposalOf(content: unknown): TrialProposal & { study: Definition } {
  // The problem's fields are read as a study's, since rows may be keyed by objectives that are not yet known.
  const fields = isRecord(content) ? content : undefined;
  const without = Object.fromEntries(PROBLEM_FIELDS.map((field) => [field, undefined]));
  const request = readAs(TrialRequest, fields ? { ...fields, ...without, valueFunction: undefined } : content, []);
  const isAssigned = !isUnset(fields?.valueFunction);
  if (isRecord(fields?.valueFunction) && !isUnset(fields.valueFunction.weights))
    throw invalid(
      "/valueFunction/weights",
      "In a trial, each task draws its own weights. Remove valueFunction.weights.",
    );
  const {
    definition: study,
    front,
    warnings,
  } = proposalOf({
    ...Object.fromEntries(PROBLEM_FIELDS.map((field) => [field, fields?.[field]])),
    objectives: request.objectives?.map(({ name, sense }) => ({ name, sense })),
    valueFunction: fields?.valueFunction,
  });
  const { problem, ideal, nadir, paretoFrontDigest, approximateFront, variableCount, maxEvaluations } = study;
  const hasFront = problem !== undefined || front !== undefined;
  if (problem !== undefined && front) throw invalid("/paretoFront", "Send a problem or a paretoFront, not both.");
  if (isAssigned && !hasFront)
    throw invalid(
      "/valueFunction",
      "Points are a share of the best possible, so a valueFunction needs a problem or a paretoFront.",
    );

  const story = STORIES.get(problem ?? "");
  const questions = checkedQuestions(request.questions ?? defaults.DEFAULT_QUESTIONS);
  const definition: TrialDefinition = {
    problem,
    ideal,
    nadir,
    objectives: study.objectives.map((objective, axis): TrialObjective => {
      const { description, unit, decimals } = { ...story?.objectives[axis], ...request.objectives?.[axis] };
      return { ...objective, description, unit, decimals: decimals ?? decimalsFor(nadir[axis] - ideal[axis]) };
    }),
    ...{ paretoFrontDigest, approximateFront, variableCount, maxEvaluations },
    methods: checkedMethods(request.methods, hasFront),
    design: request.design ?? "within",
    maxIterations: request.maxIterations ?? 10,
    maxSolutions: request.maxSolutions ?? 5,
    idleMinutes: request.idleMinutes ?? 30,
    title: request.title ?? story?.title ?? defaults.DEFAULT_TITLE,
    story: request.story ?? story?.story ?? defaults.DEFAULT_STORY,
    consent: request.consent ?? defaults.DEFAULT_CONSENT,
    instructions: request.instructions ?? defaults.defaultInstructions(isAssigned),
    primary: request.primary ?? (isAssigned ? "score" : firstRating(questions)),
    questions,
    completionUrl: request.completionUrl && checkedUrl(request.completionUrl),
    valueFunction: isAssigned ? study.valueFunction : undefined,
  };
  checkPrimary(definition);
  checkRoomToCompare(definition);
  // As it will be stored, so that it can be compared with a stored one.
  return {
    definition: JSON.parse(JSON.stringify(definition)),
    participants: request.participants,
    front,
    warnings,
    study,
  };
}

export function methodOf({ methods }: TrialDefinition, name: string): TrialMethod {
  const method = methods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = methods.map((candidate) => candidate.name);
  throw new Refusal(404, "method-not-found", `The trial has no method ${quoted(name)}. ${suggestion(name, names)}`);
}

/** Three significant digits of the range. */
function decimalsFor(range: number): number {
  return Math.min(15, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(range)))));
}

function checkedMethods(methods: TrialRequest["methods"], hasFront: boolean): TrialMethod[] {
  checkDistinct(
    methods.map(({ name }) => name),
    (index) => `/methods/${index}/name`,
    "methods",
  );
  return methods.map(({ name, answers, baseline = false }, index) => {
    checkNewName(name, `/methods/${index}/name`);
    if (!baseline) return { name, answers: answers ?? "aspirations", baseline };
    if (!METHODS.has(name))
      throw invalid(
        `/methods/${index}/name`,
        `There is no built-in method ${quoted(name)}. ${suggestion(name, [...METHODS.keys()])}`,
      );
    if (!hasFront)
      throw invalid(
        `/methods/${index}/baseline`,
        `The baseline ${name} has nothing to solve. Send a problem or a paretoFront.`,
      );
    const { compares = false, needs } = findMethod(name);
    const usual: TrialAnswers = compares
      ? "comparisons"
      : needs === "classification"
        ? "classifications"
        : "aspirations";
    if (answers && (answers === "comparisons") !== compares)
      throw invalid(
        `/methods/${index}/answers`,
        `The baseline ${name} cannot take ${answers}. Leave answers out, and it takes ${usual}.`,
      );
    return { name, answers: answers ?? usual, baseline };
  });
}

function checkedQuestions(questions: Question[]): Question[] {
  checkDistinct(
    questions.map(({ id }) => id),
    (index) => `/questions/${index}/id`,
    "questions",
  );
  return questions.map((question, index) => {
    const { id, text, kind, options, optional = kind === "text" } = question;
    const refuse = (field: string, complaint: string): Refusal =>
      invalid(`/questions/${index}/${field}`, `The question ${quoted(id)} ${complaint}`);
    if (OUTCOMES.some((outcome) => outcome === id))
      throw refuse("id", "has the name of an outcome that the trial measures. Give it another id.");
    const others = { rating: ["options"], choice: RATING_FIELDS, text: ["options", ...RATING_FIELDS] }[kind];
    const stray = others.find((field) => question[field as keyof Question]);
    if (stray) throw refuse(stray, `is a ${kind}, which has no ${stray}. Remove that, or change its kind.`);
    if (kind === "rating") {
      const {
        low = defaults.DEFAULT_ANCHORS.low,
        high = defaults.DEFAULT_ANCHORS.high,
        lowerIsBetter = false,
      } = question;
      return { id, text, kind, low, high, lowerIsBetter, optional };
    }
    if (kind === "choice" && (options?.length ?? 0) < 2)
      throw refuse("options", "is a choice, and needs two or more options.");
    checkDistinct(options ?? [], (option) => `/questions/${index}/options/${option}`, "options");
    return { id, text, kind, options, optional };
  });
}

const RATING_FIELDS = ["low", "high", "lowerIsBetter"];

function checkDistinct(names: string[], pointerOf: (index: number) => string, plural: string): void {
  const keys = names.map(nameKey);
  const repeat = keys.findIndex((key, index) => keys.indexOf(key) < index);
  if (repeat >= 0)
    throw invalid(pointerOf(repeat), `Two ${plural} are called ${quoted(names[repeat])}. Give each its own name.`);
}

function firstRating(questions: Question[]): string {
  const rating = questions.find(({ kind }) => kind === "rating");
  if (rating) return rating.id;
  throw invalid(
    "/primary",
    'No question is a rating, so say on which outcome the verdict rests, such as "primary": "final-choice".',
  );
}

function checkPrimary({ primary, questions, valueFunction, design, methods }: TrialDefinition): void {
  const ratings = questions.filter(({ kind }) => kind === "rating").map(({ id }) => id);
  const known = [...ratings, ...OUTCOMES];
  if (!known.includes(primary))
    throw invalid(
      "/primary",
      `primary must be a rating or a measured outcome, and ${quoted(primary)} is neither. ${suggestion(primary, known)}`,
    );
  if ((primary === "score" || primary === "regret") && !valueFunction)
    throw invalid(
      "/primary",
      `Only assigned preferences give a ${primary}. Send a valueFunction, or choose another primary.`,
    );
  if (primary === "final-choice" && (valueFunction || design === "between" || methods.length < 2))
    throw invalid(
      "/primary",
      "There is a final choice only where each person meets several methods, with their own preferences. Choose another primary.",
    );
}

function checkRoomToCompare({ methods, maxSolutions }: TrialDefinition): void {
  if (maxSolutions < 2 && methods.some(({ answers }) => answers === "comparisons"))
    throw invalid("/maxSolutions", "A comparison needs two points, so maxSolutions must be at least 2.");
}

function checkedUrl(address: string): string {
  if (/^https?:\/\//i.test(address.trim()) && URL.canParse(address)) return address.trim();
  throw invalid("/completionUrl", "completionUrl must be a whole http:// or https:// address.");
}
