import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { commandFor } from "../../src/pages/study/repeat.js";
import { fixture } from "../support/api.js";
import { study } from "../support/cli.js";
import { firstValue } from "../support/database.js";
import { cleanUp, run, scratchFolder, serve, start } from "../support/processes.js";

afterAll(cleanUp);

const BANDS = {
  rpm: { accuracy: [0.95, 0.985], iterationsToTarget: [6, 9.5], volume: [6.95, 7.3], poolSize: [29, 38] },
  nimbus: { accuracy: [0.935, 0.97], iterationsToTarget: [9.5, 13.5], volume: [7.5, 8.5], poolSize: [29, 38] },
};

test.each([1, 2, 3])("the paper's experiment falls inside the accepted bands with the seed %i", async (seed) => {
  const { summary } = await study(`--problem three-wells --methods rpm,nimbus --instances 100 --seed ${seed}`);
  expect(summary.methods.map(({ name, runs }) => [name, runs])).toEqual([
    ["nimbus", 100],
    ["rpm", 100],
  ]);
  for (const method of summary.methods) {
    expect(method.failures).toBeLessThanOrEqual(10);
    for (const [indicator, [low, high]] of Object.entries(BANDS[method.name])) {
      expect(method[indicator].mean, `${method.name} ${indicator}`).toSatisfy((mean) => mean >= low && mean <= high);
    }
  }
});

test("the paper's experiment matches at least 17 of RPM's 18 cells in the first three rows of Table 3", async () => {
  const { weights, iterationsToTarget } = fixture("paper-grid.json");
  const { summary } = await study(`--problem three-wells --methods rpm --grid ${weights.slice(0, 3)}/${weights}/1`);
  const published = iterationsToTarget.rpm.flat();
  expect(
    summary.grid.filter((cell, index) => cell.iterationsToTarget === published[index]).length,
  ).toBeGreaterThanOrEqual(17);
});

test("the flags reach the definition, and the report's command repeats the study", async () => {
  const model =
    "--decision-maker reference-vector --resolution 3 --learning-iterations 2 --noise 0.1 --mixing 0.1 --memory 5 --ignored-objectives 1";
  const first = await study(
    `--problem dtlz2 --objectives 4 --weights 1,2,1,1/2,1,1,1 --horizon 3 --target 0.8 --stop-at-target --value-function ces --exponent -2 ${model}`,
  );
  expect(first.summary.definition).toMatchObject({
    horizon: 3,
    stop: { maxIterations: 6, targetValue: 0.8, minIterations: 3 },
    valueFunction: { kind: "ces", exponent: -2 },
    decisionMaker: { resolution: 3, imperfections: { noise: 0.1, mixing: 0.1, memory: 5, ignoredObjectives: 1 } },
  });
  const command = commandFor(first.summary);
  expect(first.read("report.html")).toContain(command);
  expect((await study(command.replace("adm study ", ""))).summary).toEqual(first.summary);
});

test("against a server it adds the baselines to a user's study", async () => {
  const env = { ADM_API_KEY: "key" };
  const server = await serve(["--db", ":memory:"], { env });
  const call = (method, path, body) => server.call(method, path, body, { authorization: "Bearer key" });
  await call("PUT", "/v1/studies/mine", {
    problem: "river-pollution",
    instances: { count: 1 },
    stop: { maxIterations: 3 },
  });
  await call("PUT", "/v1/studies/mine/methods/own/runs/1");
  const { summary } = await study(`--url ${server.url} --name mine --methods asf`, undefined, { env });
  expect(summary.methods.map(({ name, runs }) => [name, runs])).toEqual([
    ["asf", 1],
    ["own", 0],
  ]);
  const refusal = async (flags, options) =>
    (await run(["study", "--url", server.url, "--name", "mine", "--out", scratchFolder(), ...flags], options)).stderr;
  expect(await refusal([])).toContain("needs its API key");
  expect(await refusal(["--problem", "dtlz2"], { env })).toContain("not this problem's");
  expect(await refusal(["--problem", "river-pollution", "--instances", "2"], { env })).toContain(
    "exists with another definition",
  );
  await server.stop();
});

test("the results do not depend on the number of workers, nor on an interruption", async () => {
  const flags = "--problem three-wells --methods rpm,nimbus,asf --instances 10 --max-iterations 15";
  const whole = await study(`${flags} --workers 1`);
  expect(whole.stdout).toMatch(/Accuracy in 10 iterations +\d+\.\d%/);

  const out = scratchFolder();
  const { child, done } = start(["study", ...flags.split(" "), "--out", out]);
  const file = join(out, "study.sqlite");
  const ended = () =>
    existsSync(`${file}-wal`) && firstValue(file, "SELECT count(*) FROM sessions WHERE status = 'finished'");
  while (!ended()) await sleep(10);
  child.kill("SIGINT");
  expect(await done).toMatchObject({ code: 130, stderr: expect.stringContaining("again to resume") });
  const resumed = await study(`${flags} --workers 3`, out);
  expect(resumed.stderr).toMatch(/Resuming: \d+ of 30/);
  for (const name of ["summary.json", "results.csv", "summary.md", "summary.tex"])
    expect(resumed.read(name)).toBe(whole.read(name));
});
