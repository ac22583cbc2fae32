import { strictEqual } from "node:assert";
import { mkdirSync, writeFileSync } from "node:fs";
import { entryScore } from "../dist/analysis/benchmark/results.js";
import { referenceFolder } from "../dist/benchmarks/references.js";
import { targetScore } from "../dist/indicators/regret.js";
import { VERSION } from "../dist/package-files.js";
import { lineByLine } from "./line-by-line.mjs";

/** Writes a reference entry of a standard as FILE.json, with its regrets rounded. */
export function writeReference(benchmark, file, { name, answers, about, script, versions, settings, regrets }) {
  const rounded = regrets.map((exact) => {
    const own = exact.map((regret) => Number(regret.toFixed(8)));
    strictEqual(targetScore(own), targetScore(exact), "Rounding has carried a regret across a target.");
    return own;
  });
  const content = {
    name,
    benchmark: benchmark.name,
    digest: benchmark.digest,
    answers,
    about,
    script,
    versions: { adm: VERSION, node: process.versions.node, ...versions },
    ...(settings && { settings }),
    regrets: rounded,
  };
  mkdirSync(referenceFolder(benchmark.name), { recursive: true });
  writeFileSync(`${referenceFolder(benchmark.name)}/${file}.json`, lineByLine(content));
  const runs = rounded.map((own) => ({ regrets: own }));
  console.log(`${name} scores ${entryScore(runs, runs.length).toFixed(1)}.`);
}
