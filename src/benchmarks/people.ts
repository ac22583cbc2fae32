import { createHmac } from "node:crypto";
import { simplexWeights } from "../adm/values/formula.js";
import type { BenchmarkRules } from "../api/benchmarks.js";
import { invalid } from "../api/refusal.js";
import { medianScore } from "../indicators/regret.js";
import { ascendingOrder, groupedBy } from "../lists.js";
import { functionsOf } from "../problems/functions/catalogue.js";
import { errorScaleOf } from "../run/error-scale.js";
import { personOf } from "../run/person.js";
import { quoted } from "../text/words.js";
import { deal } from "./deal.js";
import {
  type BenchmarkDefinition,
  type BenchmarkPlan,
  digestOf,
  type Instance,
  isBlackBox,
  type ProblemRecord,
  runCountOf,
  settingsOf,
  solvableOf,
} from "./definition.js";
import { drawDisguise } from "./disguise.js";

/** How many points stand for a front in the median and in the scale of errors. */
const FRONT_SAMPLE = 2000;

/** Some of a plan's people, counting from 0 and without `to`, by problem and then by value function. */
export interface PeopleSlice {
  plan: BenchmarkPlan;
  from: number;
  to: number;
}

/** Draws people, and finds each one's optimum. A person does not depend on how many others there are. */
export function drawPeople({ plan, from, to }: PeopleSlice): Instance[] {
  const samples: number[][][] = [];
  return Array.from({ length: to - from }, (_, offset) => {
    const { problem, valueFunction, draw } = slotOf(plan, from + offset);
    const record = plan.problems[problem];
    samples[problem] ??= solvableOf(record).sample(FRONT_SAMPLE, 1);
    const weights = simplexWeights(record.ideal.map((_, axis) => draw(`weight ${axis}`))).map(trimmed);
    const [seed, publicSeed] = ["seed", "public seed"].map((label) => Math.floor(2 ** 31 * draw(label)));
    const person = { problem, valueFunction: { ...valueFunction, weights }, seed };

    const settings = settingsOf(plan, person);
    const { truth } = personOf(settings);
    const optimum = trimmed(truth.score(solvableOf(record).optimum((point) => truth.score(point), weights)));
    const median = trimmed(medianScore(truth, samples[problem]));
    if (!(optimum > median)) throw noScale(record, problem);
    const errorScale = trimmed(errorScaleOf(settings, samples[problem])?.logarithm ?? 0);
    const functions = isBlackBox(plan) && functionsOf(record.name, record.ideal.length);
    const disguise = functions ? { disguise: drawDisguise(functions.bounds.length, draw) } : {};
    return { ...person, publicSeed, errorScale, optimum, median, ...disguise };
  });
}

/** The benchmark, from all its people in the order of their slices. Shuffled, a run's number says nothing of its person. */
export function assemble(name: string, plan: BenchmarkPlan, people: Instance[]): BenchmarkDefinition {
  const decisionMakers = decisionMakersOf(plan);
  const growthsBefore = (index: number): number =>
    (plan.earlierCounts ?? []).filter((count) => count <= index % plan.instanceCount).length;
  const runs = people
    .map((person, index) => (decisionMakers ? { ...person, decisionMaker: decisionMakers[index] } : person))
    .map((person, index) => ({ person, growths: growthsBefore(index), key: slotOf(plan, index).draw("order") }))
    .sort((a, b) => a.growths - b.growths || a.key - b.key)
    .map(({ person }) => person);
  return { name, digest: digestOf({ ...plan, runs }), ...plan, runs };
}

/** `larger`, in which the runs of `before` keep their stored numbers, whatever version of Node drew them. */
export function keepingRuns(before: BenchmarkDefinition, larger: BenchmarkDefinition): BenchmarkDefinition {
  const runs = [...before.runs, ...larger.runs.slice(before.runs.length)];
  return { ...larger, digest: digestOf({ ...larger, runs }), runs };
}

/** The whole benchmark, on this thread. */
export function buildBenchmark(name: string, plan: BenchmarkPlan): BenchmarkDefinition {
  return assemble(name, plan, drawPeople({ plan, from: 0, to: runCountOf(plan) }));
}

/**
 * Each person's model and noise, in the order of `drawPeople`. The problems, value functions, models and levels are each
 * shuffled for the deal, or a run's problem would tell its model.
 */
function decisionMakersOf(plan: BenchmarkPlan): BenchmarkRules["decisionMakers"] {
  const { rules, problems, instanceCount } = plan;
  const { decisionMakers, valueFunctions } = rules;
  if (!decisionMakers) return undefined;
  const shuffled = (label: string, items: unknown[]): number[] =>
    ascendingOrder(items.map((_, index) => drawn(plan, [label, index])));
  const byModel = [...groupedBy(decisionMakers, ({ kind }) => kind).values()];
  const [models, levels] = [shuffled("models", byModel), shuffled("levels", byModel[0])];
  const forms = shuffled("value functions", valueFunctions);
  const groups = shuffled("problems", problems).flatMap((problem) =>
    forms.map((form) => problem * forms.length + form),
  );
  const rounds = deal(groups.length, models.length, levels.length);
  return groups.flatMap((group) =>
    Array.from({ length: instanceCount }, (_, instance) => {
      const { model, level } = rounds[instance % rounds.length][group];
      return byModel[models[model]][levels[level]];
    }),
  );
}

/** Where a person stands in a plan. */
interface Slot {
  problem: number;
  valueFunction: BenchmarkPlan["rules"]["valueFunctions"][number];
  /** A number in [0, 1) for this person and a purpose. */
  draw(label: string): number;
}

function slotOf(plan: BenchmarkPlan, index: number): Slot {
  const { rules, problems, instanceCount } = plan;
  const group = Math.floor(index / instanceCount);
  const problem = Math.floor(group / rules.valueFunctions.length);
  const valueFunction = rules.valueFunctions[group % rules.valueFunctions.length];
  const person = [problems[problem].name, problems[problem].ideal.length, valueFunction.kind, index % instanceCount];
  return { problem, valueFunction, draw: (label) => drawn(plan, [...person, label]) };
}

/** Each draw is an HMAC of its label, so none tells anything of another. No seed gives a standard's key. */
function drawn({ seed, contest, rules, drawKey }: BenchmarkPlan, label: (string | number)[]): number {
  const source = contest ? `secret ${contest.secret}` : seed === undefined ? "standard" : `seed ${seed}`;
  const key = [drawKey, rules.kind, source].filter(Boolean).join(", ");
  return createHmac("sha256", key).update(JSON.stringify(label)).digest().readUIntBE(0, 6) / 2 ** 48;
}

/** The last digits of a power depend on the version of Node, and should not reach the digest. */
function trimmed(number: number): number {
  return Number(number.toPrecision(11));
}

function noScale({ name }: ProblemRecord, problem: number): Error {
  const fact = `Half the front of ${quoted(name)} is optimal for one of the people, so regret has no scale there.`;
  return invalid(`/problems/${problem}/paretoFront`, `${fact} Send a front with more rows that differ.`);
}
