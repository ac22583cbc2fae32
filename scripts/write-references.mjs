// Plays the reference entries of exact-1 and writes their regrets: all of them, or those that the arguments name.
import { strictEqual } from "node:assert";
import { mkdirSync, writeFileSync } from "node:fs";
import { regretsFor, rowsShown } from "../bench/entrants/play.mjs";
import { referenceMethods } from "../bench/entrants/references.mjs";
import { entryScore } from "../dist/analysis/benchmark/results.js";
import { answersFor } from "../dist/baselines/benchmark-player.js";
import { referenceFolder } from "../dist/benchmarks/references.js";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { targetScore } from "../dist/indicators/regret.js";
import { VERSION } from "../dist/package-files.js";
import { lineByLine } from "./line-by-line.mjs";

const benchmark = standardBenchmark("exact-1");
const wanted = process.argv.slice(2);
mkdirSync(referenceFolder(benchmark.name), { recursive: true });

for (const { name, about, method, settings } of referenceMethods(benchmark)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const regrets = benchmark.runs.map((_, index) => {
    const exact = regretsFor(benchmark, index + 1, rowsShown(method, benchmark, index + 1));
    const rounded = exact.map((regret) => Number(regret.toFixed(8)));
    strictEqual(targetScore(rounded), targetScore(exact), "Rounding has carried a regret across a target.");
    return rounded;
  });
  const file = {
    name,
    benchmark: benchmark.name,
    digest: benchmark.digest,
    answers: answersFor(method),
    about,
    script: `node scripts/write-references.mjs ${name}`,
    versions: { adm: VERSION, node: process.versions.node },
    settings,
    regrets,
  };
  writeFileSync(`${referenceFolder(benchmark.name)}/${name}.json`, lineByLine(file));
  const runs = regrets.map((own) => ({ regrets: own }));
  console.log(`${name} scores ${entryScore(runs, runs.length).toFixed(1)}.`);
}
