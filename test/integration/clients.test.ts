import { afterAll, beforeAll, expect, test } from "vitest";
import { openSession } from "../../src/index.js";
import { onSphere, times, unitBox } from "../support/numbers.js";
import { cleanUp, MAIN, scratchFolder, serve } from "../support/processes.js";
import { unreliableProxy } from "./proxy.js";
import { ROOT, sh } from "./shell.js";

const KEY = { ADM_API_KEY: "integration-key" };
let server = {};
beforeAll(async () => {
  server = await serve(["--db", ":memory:"], { env: KEY });
});
afterAll(async () => {
  await server.stop();
  cleanUp();
});

const get = async (path) =>
  (await fetch(server.url + path, { headers: { authorization: `Bearer ${KEY.ADM_API_KEY}` } })).text();

/** Runs an example through the unreliable proxy. */
async function example(folder, command) {
  const proxy = await unreliableProxy(server.url);
  const output = await sh(command, { cwd: `${ROOT}/examples/${folder}`, env: { ...KEY, ADM_URL: proxy.url } }).finally(
    proxy.close,
  );
  expect(Math.min(proxy.counts.lost, proxy.counts.busy)).toBeGreaterThan(0);
  console.log(output);
  return output;
}

const percentages = (output, method) =>
  new RegExp(`^${method}: (.*)`, "m").exec(output)[1].split(" ").map(Number.parseFloat);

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

test("SciPy: RPM reaches 76.8% in its first iteration and is past 95% by its fifth", async () => {
  const output = await example("python", "python three_wells.py");
  const [rpm, nimbus] = ["rpm", "nimbus"].map((method) => percentages(output, method));
  expect(rpm[0]).toBeCloseTo(76.8, 1);
  expect(rpm[4]).toBeGreaterThan(95);
  expect(Math.max(...nimbus)).toSatisfy((best) => best > 95 && best <= 100);
});

test("pymoo: R-NSGA-II is compared with the baselines in one study", async () => {
  await example("python", "python pymoo_study.py");
  console.log(await sh(`node ${MAIN} study --url ${server.url} --name pymoo --out ${scratchFolder()}`, { env: KEY }));
  const { methods, complete } = JSON.parse(await get("/v1/studies/pymoo/summary"));
  expect([complete, methods.map(({ name }) => name)]).toEqual([true, ["nimbus", "r-nsga-ii", "rpm"]]);
  expect(methods[1].accuracy.mean).toSatisfy((accuracy) => accuracy > 0.7 && accuracy <= 1);
  // Only the first population is evaluated: later ones are carried over.
  expect(methods[1].evaluations.mean).toBe(40 + 10 * 24 * 40);
});

test("DESDEO: both its methods come close to the optimum with maximised objectives", async () => {
  const output = await example("python", "python desdeo_river.py");
  for (const method of ["rpm", "nimbus"])
    expect(percentages(output, method)[0]).toSatisfy((best) => best > 95 && best < 100.1);
});

test("Dask: with a worker killed on the way, a study has the results of a serial run", async () => {
  const options = {
    cwd: `${ROOT}/examples/python`,
    env: { ...KEY, ADM_URL: server.url, PYTHONPATH: ".", OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
  };
  await sh(`python ${ROOT}/test/integration/kill_a_worker.py`, options);
  await sh('for instance in $(seq 12); do python study_worker.py serial 12 "$instance"; done', options);
  const serial = await get("/v1/studies/serial/results.csv");
  expect(serial.trim().split("\n")).toHaveLength(1 + 2 * 12 * 10);
  expect(await get("/v1/studies/dask/results.csv")).toBe(serial);

  await sh("SLURM_ARRAY_TASK_ID=7 bash slurm_study.sh", options);
  const seventh = (csv) => csv.split("\n").filter((row) => row.split(",")[1] === "7");
  expect(seventh(await get("/v1/studies/slurm/results.csv"))).toEqual(seventh(serial));
});

test.each([
  ["r", "Rscript study.R"],
  ["octave", "octave --no-gui --quiet --eval adm_study"],
])("%s plays a study, with the library's result", async (name, command) => {
  const front = times(201, (step) => [1 - Math.cos((step * Math.PI) / 400), 1 - Math.sin((step * Math.PI) / 400)]);
  const method = ({ aspiration, weights }) => {
    const shortfall = (row) => Math.max(...row.map((level, axis) => weights[axis] * (level - aspiration[axis])));
    return front.reduce((best, row) => (shortfall(row) < shortfall(best) ? row : best));
  };
  expect(await example(name, command)).toBe(`accuracy: ${await accuracyOf(name, method)}\n`);
});

test.each(["python", "java", "typescript"])("the generated %s client plays a session and a study", async (name) => {
  const method = ({ aspiration }) => onSphere(aspiration);
  const output = await example(`generated/${name}`, "./run.sh");
  expect(output).toBe(
    `best: ${playLocally(unitBox(3), method, 25).value.toFixed(6)}\naccuracy: ${await accuracyOf(name, method)}\n`,
  );
});
