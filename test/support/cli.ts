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
