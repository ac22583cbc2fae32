// Plays seeded sessions, studies and suites with this checkout and with another that has been built, and compares every
// answer and export to the last digit: `node bench/same-answers.mjs ../other`. It is for changes that must move no result.
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { cleanUp, listening, MAIN, scratchFolder, start } from "../test/support/processes.js";

const MODELS = ["potential-region", "smooth-front", "random", "largest-gap", "reference-vector"];
const VALUES = [{}, { kind: "linear" }, { kind: "distance" }, { kind: "ces", exponent: -2 }, { kind: "chebyshev" }];
const PROBLEMS = ["three-wells", "river-pollution", "zdt3", "dtlz1", "dtlz2", "convex-dtlz2", "dtlz7", "wfg4"];
const FILES = ["summary", "summary.md", "summary.tex", "results.csv", "solutions.csv", "report.html"];
const ERRING = { noise: 0.2, errorRate: 0.2 };

/** What differs between two runs of one checkout, or says only which version wrote it. */
const steady = (text) =>
  text
    .replace(/(?<=;base64,)[\w+/=]+/g, (download) => Buffer.from(download, "base64").toString())
    .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, "ID")
    .replace(/\d{4}-\d\d-\d\d[T ][\d:.]+Z?|\d\d? \w+ \d{4},? (at )?\d\d:\d\d/g, "TIME")
    .replace(/\b0\.\d\.\d\b/g, "VERSION")
    .replace(/"format":\d|,"baseline":\w+|"sha256":"\w+"/g, "");

async function play(url) {
  const answers = [];
  const call = async (method, path, body, isKept = true) => {
    const response = await fetch(url + path, { method, body: JSON.stringify(body) });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
    if (isKept) answers.push({ request: steady(`${method} ${path}`), text: steady(text) });
    return response.headers.get("content-type")?.includes("json") ? JSON.parse(text) : text;
  };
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
  return answers;
}

const both = [];
for (const main of [MAIN, resolve(process.argv[2], "dist/cli/main.js")]) {
  const flags = ["serve", "--port", "0", "--db", join(scratchFolder(), "adm.sqlite")];
  const server = await listening(start(flags, { program: [process.execPath, main] }));
  both.push(await play(server.url));
  await server.stop();
}
cleanUp();
const different = both[0].flatMap(({ request, text }, place) => {
  const other = both[1][place].text;
  const at = Math.max(0, text.split("").findIndex((letter, index) => letter !== other[index]) - 60);
  return text === other
    ? []
    : [`${request}\n  here:  ${text.slice(at, at + 160)}\n  there: ${other.slice(at, at + 160)}`];
});
console.log(
  [...different.slice(0, 20), `${different.length} of ${both[0].length} answers and exports differ.`].join("\n"),
);
process.exitCode = different.length > 0 ? 1 : 0;
