// Writes benchmarks/NAME.json for the standard that the argument names. Those files are frozen: other rules or people
// need a new name.
import { writeFileSync } from "node:fs";
import { BENCHMARK_MODELS } from "../dist/api/benchmarks.js";
import { decisionMakersWith, problemView } from "../dist/benchmarks/definition.js";
import { buildBenchmark } from "../dist/benchmarks/people.js";
import { packageFile } from "../dist/package-files.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { lineByLine } from "./line-by-line.mjs";

const RULES = {
  maxIterations: 10,
  maxSolutions: 5,
  tolerance: 1e-6,
  decisionMaker: { kind: "smooth-front", imperfections: { noise: 0.15, errorRate: 0.1 } },
  valueFunctions: [{ kind: "cobb-douglas" }, { kind: "distance" }, { kind: "ces", exponent: -2 }],
};
const sized = (name, ...counts) => counts.map((k) => problemView(builtInProblem(name, k).definition));

const PLANS = {
  "exact-1": {
    rules: { kind: "exact", ...RULES },
    instanceCount: 10,
    problems: ["dtlz1", "inverted-dtlz1", "dtlz2", "inverted-dtlz2", "convex-dtlz2", "dtlz7"].flatMap((name) =>
      sized(name, 3, 5, 8),
    ),
  },
  "black-box-1": {
    rules: { kind: "black-box", ...RULES, maxEvaluations: 1000 },
    instanceCount: 5,
    problems: [
      ...["zdt1", "zdt3"].flatMap((name) => sized(name, 2)),
      ...sized("dtlz2", 3, 5, 8),
      ...sized("convex-dtlz2", 5),
      ...["dtlz7", "wfg4", "wfg9"].flatMap((name) => sized(name, 3)),
      ...sized("wfg6", 5),
      ...sized("river-pollution", 5),
      ...["crashworthiness", "car-side-impact"].flatMap((name) => sized(name, 3)),
      ...sized("water", 5),
    ],
  },
};

// The second pair has the problems and rules of the first, with other people.
const decisionMakers = decisionMakersWith(BENCHMARK_MODELS, [0.15, 0.6], RULES.decisionMaker.imperfections.errorRate);
for (const kind of ["exact", "black-box"]) {
  const first = PLANS[`${kind}-1`];
  PLANS[`${kind}-2`] = { ...first, drawKey: `${kind}-2`, rules: { ...first.rules, decisionMakers } };
}

const name = process.argv[2];
if (!Object.hasOwn(PLANS, name)) throw new Error(`Name the benchmark: ${Object.keys(PLANS).join(", ")}.`);
const benchmark = buildBenchmark(name, PLANS[name]);
writeFileSync(packageFile(`benchmarks/${name}.json`), lineByLine(benchmark));
console.log(`${name} has ${benchmark.runs.length} runs and the digest ${benchmark.digest}.`);
