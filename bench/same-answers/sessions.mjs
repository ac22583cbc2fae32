// Sessions, studies and suites, with every export.
import { seeded, spherePoints, times, unitBox } from "../../test/support/numbers.js";

const MODELS = ["potential-region", "smooth-front", "random", "largest-gap", "reference-vector"];
const VALUES = [{}, { kind: "linear" }, { kind: "distance" }, { kind: "ces", exponent: -2 }, { kind: "chebyshev" }];
const PROBLEMS = ["three-wells", "river-pollution", "zdt3", "dtlz1", "dtlz2", "convex-dtlz2", "dtlz7", "wfg4"];
const FILES = ["summary", "summary.md", "summary.tex", "results.csv", "solutions.csv", "report.html"];
const ERRING = { noise: 0.2, errorRate: 0.2 };

export async function playSessions(call) {
  const complete = async (path, methods) => {
    for (const method of methods)
      while ((await call("PUT", `${path}/baselines/${method}`, undefined, false)).done === false);
    for (const file of [...FILES, "archive.jsonl.gz"]) await call("GET", `${path}/${file}`);
  };

  for (let seed = 0; seed < 100; seed++) {
    const [k, random] = [2 + (seed % 4), seeded(seed + 1)];
    const decisionMaker = { kind: MODELS[seed % 5], imperfections: seed % 3 ? {} : ERRING };
    const valueFunction = { ...VALUES[Math.floor(seed / 5) % 5], weights: times(k, () => 1 + random()) };
    const { id } = await call("POST", "/v1/sessions", { ...unitBox(k), seed, decisionMaker, valueFunction });
    const path = `/v1/sessions/${id}`;
    for (let n = 1; n <= 8; n++) {
      const points = spherePoints(3, k, random);
      await call("PUT", `${path}/queries/${n}`, { kind: n % 2 ? "choice" : "ranking", points });
      const solutions = spherePoints(seed % 10 ? n % 5 : 120, k, random).map((row) =>
        row.map((f) => (seed % 7 ? f : f + 1)),
      );
      await call("PUT", `${path}/iterations/${n}`, { solutions, variables: solutions.map((row) => [row[0] / 3]) });
    }
    for (const view of ["iterations", "pool", "queries", "region"]) await call("GET", `${path}/${view}`);
    await call("POST", `${path}/finish`, seed % 2 ? {} : { failure: "gave up" });
  }
  for (const [place, problem] of PROBLEMS.entries()) {
    const decisionMaker = { kind: MODELS[place % 2], imperfections: place % 3 ? {} : ERRING };
    const settings = { decisionMaker, valueFunction: VALUES[place % 5], maxSolutions: place % 2 ? 3 : undefined };
    await call("PUT", `/v1/studies/${problem}`, {
      problem,
      ...settings,
      instances: { count: 6 },
      stop: { maxIterations: 12 },
    });
    await complete(`/v1/studies/${problem}`, ["rpm", "nimbus", "asf", "tchebycheff"]);
  }
  const table = { label: "table", ...unitBox(4), paretoFront: spherePoints(500, 4, seeded(1)) };
  const problems = [
    ...["dtlz1", "dtlz2", "dtlz7"].flatMap((problem) => [3, 8].map((objectiveCount) => ({ problem, objectiveCount }))),
    table,
  ];
  await call("PUT", "/v1/suites/all", { problems, instances: { count: 8 } });
  await complete("/v1/suites/all", ["rpm", "nimbus", "tchebycheff"]);
}
