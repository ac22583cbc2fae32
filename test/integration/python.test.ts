import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/processes.js";
import { exampleServer } from "./examples.js";
import { ROOT } from "./shell.js";

const { get, example } = exampleServer();
const EXAMPLES = `${ROOT}/examples/python`;

const python = (command) => example(`python ${EXAMPLES}/${command}`, scratchFolder());
const check = (file) =>
  example(`PYTHONPATH="${EXAMPLES}:\${PYTHONPATH:-}" python ${ROOT}/test/integration/${file}`, scratchFolder());

const percentages = (output, method) =>
  new RegExp(`^${method}: (.*)`, "m").exec(output)[1].split(" ").map(Number.parseFloat);

const byName = (entries, field = "name") => Object.fromEntries(entries.map((entry) => [entry[field], entry]));

/** A suite's gains from listening, and the figures of its first study, by method. No run may have failed. */
async function figuresOf(suite) {
  const { complete, rows, listening } = JSON.parse(await get(`/v1/suites/${suite}/summary`));
  expect(complete).toBe(true);
  expect(rows.flatMap(({ methods }) => methods).filter(({ failedRuns }) => failedRuns > 0)).toEqual([]);
  const { methods } = JSON.parse(await get(`/v1/studies/${rows[0].study}/summary`));
  return { gains: byName(listening, "method"), methods: byName(methods) };
}

/** The rows of a suite's results.csv, without the names of its studies. */
async function rowsOf(suite) {
  const [, ...lines] = (await get(`/v1/suites/${suite}/results.csv`)).trim().split("\n");
  return lines.map((line) => line.split(",").slice(1));
}

test("SciPy: RPM reaches 76.8% in its first iteration and is past 95% by its fifth", async () => {
  const output = await python("three_wells.py");
  const [rpm, nimbus] = ["rpm", "nimbus"].map((method) => percentages(output, method));
  expect(rpm[0]).toBeCloseTo(76.8, 1);
  expect(rpm[4]).toBeGreaterThan(95);
  expect(Math.max(...nimbus)).toSatisfy((best) => best > 95 && best <= 100);
});

test("pymoo: R-NSGA-II is compared with a baseline", async () => {
  await python("pymoo_study.py");
  const { methods } = await figuresOf("pymoo");
  expect(Object.keys(methods)).toEqual(["r-nsga-ii", "rpm"]);
  expect(methods["r-nsga-ii"].accuracy.mean).toSatisfy((accuracy) => accuracy > 0.9 && accuracy <= 1);
  // Only the first population is evaluated: later ones are carried over.
  expect(methods["r-nsga-ii"].evaluations.mean).toBe(40 + 10 * 24 * 40);
});

test("pymoo: a run's problem is enough to build the same one there", async () => {
  expect(await check("pymoo_problems_match.py")).toBe("20 problems match\n");
});

test("pymoo: R-NSGA-II and R-NSGA-III gain from listening, and NSGA-II gains nothing", async () => {
  await python("pymoo_suite.py --problems dtlz2 --objectives 5 --instances 10 --iterations 6 --name three");
  const { gains, methods } = await figuresOf("three");
  expect(gains["NSGA-II"].meanGain).toBe(0);
  for (const method of ["R-NSGA-II", "R-NSGA-III"]) expect(gains[method].interval.low).toBeGreaterThan(0);
  expect(Object.values(methods).map(({ pointsSeen }) => pointsSeen.mean)).toEqual([30, 30, 30]);
});

test("pymoo: PI-NSGA-II finds its way by comparisons alone", async () => {
  await python("pymoo_pinsga2.py");
  const { gains, methods } = await figuresOf("pi-nsga-ii");
  expect(methods["PI-NSGA-II"].queries.mean).toBeGreaterThanOrEqual(30);
  expect(methods["PI-NSGA-II"].accuracy.mean).toBeGreaterThan(0.9);
  expect(gains["PI-NSGA-II"].meanGain).toBeGreaterThan(0.05);
});

test("pymoo: the welded beam is surveyed, and the comparison on it needs no caution", async () => {
  await python("welded_beam.py");
  const { cautions, baselines, studyDefinitions } = JSON.parse(await get("/v1/suites/beam/summary"));
  expect([cautions, baselines]).toEqual([[], ["nsga-ii"]]);
  // The beam's front runs from a cost of about 2.4 to about 36.
  const [{ ideal, nadir }] = studyDefinitions;
  expect(ideal[0]).toSatisfy((cost) => cost > 2.3 && cost < 3);
  expect(nadir[0]).toSatisfy((cost) => cost > 33 && cost < 42);
  const rows = parse(await get("/v1/suites/beam/results.csv"), { columns: true, cast: true });
  expect(Math.max(...rows.map((row) => row.relativeValue))).toSatisfy((best) => best > 0.95 && best <= 1);
});

test("DESDEO: RPM and NIMBUS come close to the optimum with maximised objectives", async () => {
  const output = await python("desdeo_river.py");
  for (const method of ["rpm", "nimbus"])
    expect(percentages(output, method)[0]).toSatisfy((best) => best > 95 && best < 100.1);
});

test("DESDEO: E-NAUTILUS and NAUTILUS Navigator do better than with random answers", async () => {
  await python("desdeo_nautilus.py");
  const { gains, methods } = await figuresOf("nautilus");
  for (const method of ["E-NAUTILUS", "Navigator"]) {
    expect(methods[method].queries.mean).toBeGreaterThan(3);
    expect(methods[method].accuracy.mean).toSatisfy((accuracy) => accuracy > 0.8 && accuracy <= 1);
    expect(gains[method].meanGain).toBeGreaterThan(0.05);
  }
});

test("Dask: with workers killed in mid-run, the figures are those of a serial run", async () => {
  await check("kill_a_worker.py");
  const serial = await rowsOf("serial");
  expect(serial).toHaveLength(2 * 4 * 10);
  expect(await rowsOf("killed")).toEqual(serial);
  const { methods } = await figuresOf("killed");
  expect(methods.resumes.restarts).toBe(0);
  expect(methods.restarts.restarts).toBeGreaterThan(0);
  for (const method of ["resumes", "restarts"]) {
    const entryIn = async (benchmark) => JSON.parse(await get(`/v1/benchmarks/${benchmark}/entries/${method}`));
    const { runs, failed, restarts } = await entryIn("killed");
    expect([runs, failed, restarts > 0]).toEqual([(await entryIn("serial")).runs, 0, method === "restarts"]);
  }
});

test("a task of the Slurm array has the figures of that instance on Dask", async () => {
  await python("dask_study.py");
  await example("SLURM_ARRAY_TASK_ID=3 bash slurm_study.sh", EXAMPLES);
  const task = await rowsOf("slurm");
  expect(task).toHaveLength(2 * 2 * 10);
  expect(task).toEqual((await rowsOf("dask")).filter(([, , , , instance]) => instance === "3"));
});
