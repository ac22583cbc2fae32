import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { run, scratchFolder } from "./processes.js";

/** Runs `adm study`, which must succeed. */
export async function study(flags, out = scratchFolder(), options = {}) {
  const result = await run(["study", ...flags.split(" "), "--out", out], options);
  expect(result.code, result.stderr).toBe(0);
  const read = (file) => readFileSync(join(out, file), "utf8");
  return { ...result, read, summary: JSON.parse(read("summary.json")) };
}

const BANDS = {
  rpm: { accuracy: [0.95, 0.985], iterationsToTarget: [6, 9.5], volume: [6.95, 7.3], poolSize: [29, 38] },
  nimbus: { accuracy: [0.935, 0.97], iterationsToTarget: [9.5, 13.5], volume: [7.5, 8.5], poolSize: [29, 38] },
};

/** The paper's experiment comes out near its published figures. */
export async function expectPaperBands(seed) {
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
}
