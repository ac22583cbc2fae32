// How well each model steers, and what an answer of smooth-front costs. docs/reference/experiments.md has the accuracies.
import { readFileSync } from "node:fs";
import { basename, delimiter } from "node:path";
import { emptyContext, learn } from "../dist/adm/context.js";
import { DecisionMaker } from "../dist/adm/decision-maker.js";
import { MODELS } from "../dist/adm/models/kinds.js";
import { bestOptimisticPoint } from "../dist/adm/models/smooth-front/ascent.js";
import { gatherEvidence } from "../dist/adm/models/smooth-front/evidence.js";
import { METHODS } from "../dist/baselines/methods/catalogue.js";
import { openSession } from "../dist/index.js";
import { readFront } from "../dist/input/table/read-front.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { frontProblem } from "../dist/problems/front-problem.js";
import { Scales } from "../dist/problems/problem.js";
import { resolveSettings } from "../dist/run/settings.js";
import { seeded, times } from "../test/support/numbers.js";
import { mean, steeringWith, winShare } from "../test/support/steering.js";
import { median, ms, percentile, report, timed } from "./tools.mjs";
import { untunedFronts } from "./untuned-fronts.mjs";
import { workload } from "./workloads.mjs";

const { instancesOf, accuracies } = steeringWith({ openSession, DecisionMaker, METHODS, Scales });

const INSTANCES = 30;
const SIZES = [3, 5, 8, 15];
const PLAYERS = ["rpm", "nimbus", "mishearing"];
const KINDS = Object.keys(MODELS);
const percent = (share) => (100 * share).toFixed(1);
const line = (name, cells) => console.log(`  ${name.padEnd(32)}${cells.map((cell) => cell.padStart(22)).join("")}`);

function builtIn() {
  const fixed = ["three-wells", "zdt3"].map((name) => [name, builtInProblem(name)]);
  const scalable = ["dtlz7", "dtlz1", "dtlz2"].flatMap((name) => SIZES.map((k) => [name, builtInProblem(name, k)]));
  return [...fixed, ...scalable];
}

/** Every model gets ten iterations. The script is ten seeded points of the box. */
function settingsFor(kind, { ideal, nadir }) {
  if (MODELS[kind].hasPhases) return { kind, learningIterations: 6 };
  if (kind !== "scripted") return { kind };
  const random = seeded(1);
  return { kind, aspirations: times(10, () => ideal.map((best, axis) => best + random() * (nadir[axis] - best))) };
}

/** For each model, the accuracies of each method that it serves. */
function playAll(problem, kinds, distribution, wanted) {
  const instances = instancesOf(problem, INSTANCES, distribution);
  return kinds.map((kind) => {
    const players = wanted.filter((player) => player !== "nimbus" || MODELS[kind].gives.includes("classification"));
    const model = settingsFor(kind, problem.definition);
    return Object.fromEntries(players.map((player) => [player, accuracies(problem, instances, model, player)]));
  });
}

function table(fronts, kinds, distribution, players = PLAYERS) {
  const cell = (runs) =>
    players.map((player) => (runs[player] ? percent(mean(runs[player])) : "-").padStart(5)).join(" ");
  line(`Weights: ${distribution}`, kinds);
  const rows = fronts.map(([name, problem]) => {
    const k = problem.definition.ideal.length;
    const models = playAll(problem, kinds, distribution, players);
    line(`${name}, ${k} objectives`, models.map(cell));
    return { k, models };
  });
  const pooled = (some, model) =>
    Object.fromEntries(
      Object.keys(rows[0].models[model]).map((player) => [player, some.flatMap(({ models }) => models[model][player])]),
    );
  const small = rows.filter(({ k }) => k <= 8);
  if (small.length > 0)
    line(
      "Mean, up to 8 objectives",
      kinds.map((_, model) => cell(pooled(small, model))),
    );
  if (!players.includes("mishearing")) return;
  const wins = kinds.map((_, model) => pooled(rows, model)).map(({ rpm, mishearing }) => winShare(rpm, mishearing));
  line("Pairs won by exact RPM, %", wins.map(percent));
}

/** `files` are further fronts, read as `adm study --front` reads them; they may also be listed in ADM_BENCH_FRONTS. */
export async function steering(files = process.env.ADM_BENCH_FRONTS?.split(delimiter).filter(Boolean) ?? []) {
  const own = files.map((file) => [basename(file), frontProblem(readFront(readFileSync(file), {}).front)]);
  console.log(`  Mean accuracy in percent of ${PLAYERS.join(", ")}, over ${INSTANCES} instances`);
  for (const fronts of [builtIn(), own].filter(({ length }) => length > 0)) {
    table(fronts, KINDS, "range");
    table(fronts, ["smooth-front", "random"], "simplex");
  }
}

/** The same measure on fronts that were chosen after smooth-front's constants were fixed. */
export function untuned() {
  const fronts = untunedFronts();
  console.log(`  Mean accuracy in percent of rpm, over ${INSTANCES} instances`);
  table(fronts, ["smooth-front", "potential-region", "random"], "range", ["rpm"]);
  table(fronts, ["smooth-front", "random"], "simplex", ["rpm"]);
}

/** For each question: the time to answer, which includes admitting the rows, and that of the search alone. */
function timesOf({ settings, derive }, iterations) {
  const decisionMaker = new DecisionMaker(resolveSettings({ ...settings, decisionMaker: { kind: "smooth-front" } }, 0));
  let context = emptyContext(settings.ideal.length);
  let question = decisionMaker.ask(1, context, {});
  return times(iterations, (index) => {
    const rows = derive(question.aspiration);
    const evidence = () => gatherEvidence(decisionMaker.truth, context.pool, question.memo.asked);
    const admitting = timed(() => learn(decisionMaker.space, context, index + 1, rows));
    context = admitting.result.context;
    const known = evidence();
    const search = timed(() => bestOptimisticPoint(decisionMaker.truth, known, 0.5, seeded(index))).time;
    const asking = timed(() => decisionMaker.ask(index + 2, context, question.memo));
    question = asking.result;
    return { answer: admitting.time + asking.time, asking: asking.time, search, size: context.pool.size };
  });
}

export async function smoothFront() {
  for (const k of [3, 5, 10, 32]) {
    // The first seed warms up.
    const [, ...sessions] = times(6, (seed) => timesOf(workload(k, "rpm", seed), 25));
    const answers = sessions.flat().map(({ answer }) => answer);
    report(`${k} objectives, RPM: an answer`, `${ms(median(answers))}; 95% within ${ms(percentile(answers, 0.95))}`);
  }
  for (const rows of [4, 40, 400]) {
    const last = timesOf(workload(5, "spread", 1, rows), 25).slice(-9);
    const [search, asking] = ["search", "asking"].map((part) => ms(median(last.map((step) => step[part]))));
    report(`5 objectives, ${last[4].size} solutions: the search; the question`, `${search}; ${asking}`);
  }
}
