// The search alone, in this process, beside the plain keep-every-box algorithm.
import { deepStrictEqual } from "node:assert";
import { emptyContext, learn } from "../dist/adm/context.js";
import { DecisionMaker } from "../dist/adm/decision-maker.js";
import { openSession } from "../dist/index.js";
import { resolveSettings } from "../dist/run/settings.js";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { PlainDecisionMaker } from "../test/support/plain.js";
import { median, ms, peakMemory, report, timed, total } from "./tools.mjs";
import { workload } from "./workloads.mjs";

const SEEDS = [1, 2, 3];

/** For each of the 25 questions: the time to find it, the time to admit its answer, and whether it is exact. */
function play({ settings, derive }) {
  const decisionMaker = new DecisionMaker(resolveSettings(settings, 0));
  let context = emptyContext(settings.ideal.length);
  let memo = {};
  return times(25, (index) => {
    const asked = timed(() => decisionMaker.ask(index + 1, context, memo));
    const { aspiration, truncated } = asked.result;
    memo = asked.result.memo;
    const rows = derive(aspiration);
    const before = context;
    const learnt = timed(() => learn(decisionMaker.space, context, index + 1, rows, memo.box));
    context = learnt.result.context;
    return { search: asked.time, answer: asked.time + learnt.time, truncated, aspiration, decisionMaker, before };
  });
}

function playPlain({ settings, derive }) {
  const plain = new PlainDecisionMaker(resolveSettings(settings, 0));
  const steps = times(25, () => {
    const asked = timed(() => plain.best());
    const rows = derive(asked.result.point);
    return { aspiration: asked.result.point, time: asked.time + timed(() => plain.send(rows, asked.result)).time };
  });
  return { steps, time: total(steps.map(({ time }) => time)), boxes: plain.leaves.length };
}

const sumOf = (steps, field) => total(steps.map((step) => step[field]));
const exactness = (steps) => `${steps.filter(({ truncated }) => !truncated).length} of ${steps.length} exact`;

/** The median over the seeds of the median over repeats, after as many repeats to warm up. */
function sessionTime(k, repeats, field) {
  return median(
    SEEDS.map((seed) => median(times(2 * repeats, () => sumOf(play(workload(k, "rpm", seed)), field)).slice(repeats))),
  );
}

function reportAnswers(name, k, method, seeds = SEEDS) {
  const sessions = seeds.map((seed) => play(workload(k, method, seed)));
  const answers = sessions.flat().map(({ answer }) => answer);
  report(name, `median ${ms(median(answers))}, slowest ${ms(Math.max(...answers))}; ${exactness(sessions.flat())}`);
  return sessions.flat();
}

export function search() {
  report("3 objectives, RPM: a session's searches", ms(sessionTime(3, 30, "search")));
  const five = sessionTime(5, 9, "answer");
  const ten = sessionTime(10, 3, "answer");
  report(
    "10 objectives, RPM: a session",
    `${ms(ten)}; ${exactness(SEEDS.flatMap((seed) => play(workload(10, "rpm", seed))))}`,
  );
  reportAnswers("15 objectives, RPM: an answer", 15, "rpm");
  for (const [k, method] of [3, 5].flatMap((k) => [
    [k, "near"],
    [k, "spread"],
  ])) {
    play(workload(k, method, 0));
    reportAnswers(`${k} objectives, 100 solutions (${method}): an answer`, k, method);
  }
  for (const method of ["near", "spread"]) {
    const steps = reportAnswers(`10 objectives, 100 solutions (${method}): an answer`, 10, method, [1]);
    const shares = steps.flatMap(({ truncated, decisionMaker, before, aspiration }) => {
      if (!truncated) return [];
      const exact = decisionMaker.ask(1, before, {}, Infinity).aspiration;
      return decisionMaker.truth.relative(decisionMaker.truth.score(aspiration), decisionMaker.truth.score(exact));
    });
    if (shares.length > 0)
      report("  truncated answers, as shares of the exact value", shares.map((share) => share.toFixed(3)).join(" "));
  }
  for (const kind of ["reference-vector", "largest-gap"]) {
    const answers = times(9, (seed) => {
      const session = openSession({ ...unitBox(5), decisionMaker: { kind }, seed });
      const rows = spherePoints(2500, 5, seeded(seed));
      session.send(rows.slice(0, 2400));
      return timed(() => session.send(rows.slice(2400))).time;
    });
    report(
      `${kind}, 2,500 solutions, 5 objectives: an answer`,
      `median ${ms(median(answers))}, slowest ${ms(Math.max(...answers))}`,
    );
  }
  report("peak memory of all the above", peakMemory());

  const plain = SEEDS.map((seed) => {
    const own = playPlain(workload(5, "rpm", seed));
    const aspirations = (steps) => steps.map(({ aspiration }) => aspiration);
    deepStrictEqual(aspirations(play(workload(5, "rpm", seed))), aspirations(own.steps));
    return own;
  });
  const plainTime = median(plain.map(({ time }) => time));
  report(
    "5 objectives, RPM, plain: a session",
    `${ms(plainTime)}, ${median(plain.map(({ boxes }) => boxes))} boxes, peak ${peakMemory()}`,
  );
  report(
    "5 objectives, RPM: a session",
    `${ms(five)}, ${Math.round(plainTime / five)} times as fast, with the same answers`,
  );
  report("10 objectives, RPM, as a share of plain with 5", (ten / plainTime).toFixed(2));
}
