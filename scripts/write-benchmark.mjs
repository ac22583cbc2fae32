// Writes benchmarks/exact-1.json. That file is frozen: other rules or people need a new name.
import { writeFileSync } from "node:fs";
import { problemView } from "../dist/benchmarks/definition.js";
import { buildBenchmark } from "../dist/benchmarks/people.js";
import { packageFile } from "../dist/package-files.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { lineByLine } from "./line-by-line.mjs";

const PROBLEMS = ["dtlz1", "inverted-dtlz1", "dtlz2", "inverted-dtlz2", "convex-dtlz2", "dtlz7"];

const benchmark = buildBenchmark("exact-1", {
  rules: {
    kind: "exact",
    maxIterations: 10,
    maxSolutions: 5,
    tolerance: 1e-6,
    decisionMaker: { kind: "smooth-front", imperfections: { noise: 0.15, errorRate: 0.1 } },
    valueFunctions: [{ kind: "cobb-douglas" }, { kind: "distance" }, { kind: "ces", exponent: -2 }],
  },
  instanceCount: 10,
  problems: PROBLEMS.flatMap((name) => [3, 5, 8].map((k) => problemView(builtInProblem(name, k).definition))),
});
writeFileSync(packageFile("benchmarks/exact-1.json"), lineByLine(benchmark));
console.log(`exact-1 has ${benchmark.runs.length} runs and the digest ${benchmark.digest}.`);
