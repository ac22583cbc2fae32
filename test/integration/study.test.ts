import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { readSnapshot } from "../../src/store/store.js";
import { study } from "../support/cli.js";
import { cleanUp, scratchFolder, start } from "../support/processes.js";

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

test("the results do not depend on the number of workers, nor on an interruption", async () => {
  const flags = "--problem three-wells --methods rpm,nimbus,asf --instances 10 --max-iterations 15";
  const whole = await study(`${flags} --workers 1`);
  expect(whole.stdout).toMatch(/Accuracy in 10 iterations +\d+\.\d%/);

  const out = scratchFolder();
  const { child, done } = start(["study", ...flags.split(" "), "--out", out]);
  const file = join(out, "study.sqlite");
  const ended = () =>
    existsSync(`${file}-wal`) &&
    readSnapshot(file, ({ sessions }) => sessions.list({ status: "finished" }, { limit: 1, offset: 0 }).total);
  while (!ended()) await sleep(10);
  child.kill("SIGINT");
  expect(await done).toMatchObject({ code: 130, stderr: expect.stringContaining("again to resume") });
  const resumed = await study(`${flags} --workers 3`, out);
  expect(resumed.stderr).toMatch(/Resuming: \d+ of 30/);
  for (const name of ["summary.json", "results.csv", "summary.md", "summary.tex"])
    expect(resumed.read(name)).toBe(whole.read(name));
});
