// Plays the reference entries of the exact standard that the first argument names, and writes their regrets: all of
// them, or those that further arguments name.
import { regretsFor, rowsShown } from "../bench/entrants/play.mjs";
import { referenceMethods } from "../bench/entrants/references.mjs";
import { answersFor } from "../dist/baselines/benchmark-player.js";
import { standardBenchmark } from "../dist/benchmarks/standard.js";
import { writeReference } from "./reference-file.mjs";

const [standard, ...wanted] = process.argv.slice(2);
const benchmark = standardBenchmark(standard);
if (benchmark?.rules.kind !== "exact") throw new Error("Name an exact standard first, such as exact-2.");

for (const { method, ...described } of referenceMethods(benchmark)) {
  const { name } = described;
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const regrets = benchmark.runs.map((_, index) =>
    regretsFor(benchmark, index + 1, rowsShown(method, benchmark, index + 1)),
  );
  const script = `node scripts/write-references.mjs ${standard} ${name}`;
  writeReference(benchmark, name, { ...described, answers: answersFor(method), script, regrets });
}
