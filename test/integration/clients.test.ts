import { expect, test } from "vitest";
import { regretsFor, rowsShown } from "../../bench/entrants/play.mjs";
import { entryScore } from "../../src/analysis/benchmark/results.js";
import { rpm } from "../../src/baselines/methods/rpm.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { openSession } from "../../src/index.js";
import { onSphere, times, unitBox } from "../support/numbers.js";
import { exampleServer } from "./examples.js";
import { ROOT } from "./shell.js";

const { get, example } = exampleServer();

/** What a method scores through the library, with no client and no network. */
function playLocally(settings, method, iterations) {
  const session = openSession({ ...settings, stop: { maxIterations: iterations } });
  while (session.state.preference) session.send([method(session.state.preference)]);
  return session.state.best;
}

async function accuracyOf(study, method) {
  const { definition, instances } = JSON.parse(await get(`/v1/studies/${study}`));
  const own = ({ weights, optimalValue }) =>
    playLocally(
      { ideal: definition.ideal, nadir: definition.nadir, valueFunction: { weights }, optimalValue },
      method,
      10,
    );
  return (instances.reduce((sum, instance) => sum + own(instance).relativeValue, 0) / instances.length).toFixed(6);
}

/** The last line of the examples that also play an entry, which shows the aspiration's projection. */
function scoreLine(example) {
  if (!["r", "java"].includes(example)) return "";
  const benchmark = buildBenchmark(example, planOf({ like: "exact-1", instanceCount: 1, problems: ["dtlz2"] }));
  const method = { derive: (...situation) => rpm.derive(...situation).slice(0, 1) };
  const runs = [1, 2, 3].map((run) => ({ regrets: regretsFor(benchmark, run, rowsShown(method, benchmark, run)) }));
  return `score: ${entryScore(runs, 3).toFixed(1)}\n`;
}

test.each([
  ["r", "Rscript study.R"],
  ["octave", "octave --no-gui --quiet --eval adm_study"],
])("%s plays a study, with the library's result", async (name, command) => {
  const front = times(201, (step) => [1 - Math.cos((step * Math.PI) / 400), 1 - Math.sin((step * Math.PI) / 400)]);
  const method = ({ aspiration, weights }) => {
    const shortfall = (row) => Math.max(...row.map((level, axis) => weights[axis] * (level - aspiration[axis])));
    return front.reduce((best, row) => (shortfall(row) < shortfall(best) ? row : best));
  };
  expect(await example(command, `${ROOT}/examples/${name}`)).toBe(
    `accuracy: ${await accuracyOf(name, method)}\n${scoreLine(name)}`,
  );
});

test.each(["python", "java", "typescript"])("the generated %s client plays a session and a study", async (name) => {
  const method = ({ aspiration }) => onSphere(aspiration);
  const output = await example("./run.sh", `${ROOT}/examples/generated/${name}`);
  expect(output).toBe(
    `best: ${playLocally(unitBox(3), method, 25).value.toFixed(6)}\naccuracy: ${await accuracyOf(name, method)}\n${scoreLine(name)}`,
  );
});
