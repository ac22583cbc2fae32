// Plays the reference entries of exact-1 and writes their regrets: all of them, or those that the arguments name.
import { regretsFor, rowsShown } from "../bench/entrants/play.mjs";
import { referenceMethods } from "../bench/entrants/references.mjs";
import { answersFor } from "../dist/baselines/benchmark-player.js";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { writeReference } from "./reference-file.mjs";

const benchmark = standardBenchmark("exact-1");
const wanted = process.argv.slice(2);

for (const { name, about, method, settings } of referenceMethods(benchmark)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const regrets = benchmark.runs.map((_, index) =>
    regretsFor(benchmark, index + 1, rowsShown(method, benchmark, index + 1)),
  );
  const script = `node scripts/write-references.mjs ${name}`;
  writeReference(benchmark, name, { name, answers: answersFor(method), about, script, settings, regrets });
}
