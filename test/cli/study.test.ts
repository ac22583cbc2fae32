import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress.js";
import { planFrom } from "../../src/cli/study-plan.js";
import { commandFor } from "../../src/pages/study/repeat.js";
import { fixture } from "../support/api.js";
import { study } from "../support/cli.js";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";

afterAll(cleanUp);

describe("the paper's experiment", () => {
  test("matches at least 17 of RPM's 18 cells in the first three rows of Table 3", async () => {
    const { weights, iterationsToTarget } = fixture("paper-grid.json");
    const { summary } = await study(`--problem three-wells --methods rpm --grid ${weights.slice(0, 3)}/${weights}/1`);
    const published = iterationsToTarget.rpm.flat();
    expect(
      summary.grid.filter((cell, index) => cell.iterationsToTarget === published[index]).length,
    ).toBeGreaterThanOrEqual(17);
  });
});

test("the flags reach the definition, and the report's command repeats the study", async () => {
  const model =
    "--decision-maker reference-vector --resolution 3 --learning-iterations 2 --noise 0.1 --mixing 0.1 --memory 5 --ignored-objectives 1";
  const first = await study(
    `--problem dtlz2 --objectives 4 --weights 1,2,1,1/2,1,1,1 --horizon 3 --target 0.8 --stop-at-target --value-function ces --exponent -2 ${model}`,
  );
  expect(first.summary.definition).toMatchObject({
    horizon: 3,
    stop: { maxIterations: 6, targetValue: 0.8, minIterations: 3 },
    valueFunction: { kind: "ces", exponent: -2 },
    decisionMaker: { resolution: 3, imperfections: { noise: 0.1, mixing: 0.1, memory: 5, ignoredObjectives: 1 } },
  });
  const command = commandFor(first.summary);
  expect(first.read("report.html")).toContain(command);
  expect((await study(command.replace("adm study ", ""))).summary).toEqual(first.summary);
});

test("it reads a user's front with its columns and senses", async () => {
  const file = join(scratchFolder(), "front.txt");
  writeFileSync(file, "x;cost;yield\r\n1;0;0\r\n2;2,5;50\r\n3;5;80\r\n4;10;100\r\n");
  const { summary } = await study(`--front ${file} --columns cost,yield --senses min,max --instances 6`);
  expect(summary).toMatchObject({ optimumSource: "pareto-front", definition: { ideal: [0, 100], nadir: [10, 0] } });
  expect(summary.methods.map(({ accuracy }) => accuracy.mean)).toEqual([1, 1]);
});

test("a study made from a front is joined with that front or none, and with no other", async () => {
  const [out, folder] = [scratchFolder(), scratchFolder()];
  const [own, other] = ["0.4,0.4", "0.7,0.7"].map((knee, index) => {
    writeFileSync(join(folder, `${index}.csv`), `a,b\n0,1\n${knee}\n1,0\n`);
    return join(folder, `${index}.csv`);
  });
  const { stderr } = await study(`--name s --front ${own} --methods rpm --instances 2 --max-iterations 3`, out);
  expect(stderr).toContain("The ideal is (0, 0) and the nadir (1, 1). The front has 3 rows.");
  for (const source of [
    ["--front", other],
    ["--problem", "dtlz2"],
  ]) {
    const refused = await run(["study", "--name", "s", ...source, "--out", out]);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("made from another front") });
  }
  const { summary } = await study("--name s --methods nimbus", out);
  expect(summary.methods.map(({ accuracy }) => accuracy.mean)).toEqual([1, 1]);
});

test("a definition keeps the name that the released version gave it", () => {
  expect(planFrom({ problem: "three-wells", instances: 100, noise: 0.1 }).name).toBe("three-wells-9ed4a9cf");
});

test("against a server it adds the baselines to a user's study", async () => {
  const env = { ADM_API_KEY: "key" };
  const server = await serve(["--db", ":memory:"], { env });
  const call = (method, path, body) => server.call(method, path, body, { authorization: "Bearer key" });
  await call("PUT", "/v1/studies/mine", {
    problem: "river-pollution",
    instances: { count: 1 },
    stop: { maxIterations: 3 },
  });
  await call("PUT", "/v1/studies/mine/methods/own/runs/1");
  const { summary } = await study(`--url ${server.url} --name mine --methods asf`, undefined, { env });
  expect(summary.methods.map(({ name, runs }) => [name, runs])).toEqual([
    ["asf", 1],
    ["own", 0],
  ]);
  const refusal = async (flags, options) =>
    (await run(["study", "--url", server.url, "--name", "mine", "--out", scratchFolder(), ...flags], options)).stderr;
  expect(await refusal([])).toContain("needs its API key");
  expect(await refusal(["--problem", "dtlz2"], { env })).toContain("not this problem's");
  expect(await refusal(["--problem", "river-pollution", "--instances", "2"], { env })).toContain(
    "exists with another definition",
  );
  await server.stop();
});

test.each([
  ["--instances 5", /Say what to solve/],
  ["--problem dtlz2 --methods rmp", /Did you mean "rpm"/],
  ["--problem dtlz2 --methods nimbus --decision-maker largest-gap", /nimbus needs the preference's classification/],
  ["--problem dtlz2 --decision-maker largest-gap --optimism 0.7", /optimism is not a setting of "largest-gap"/],
  ["--problem dtlz2 --target 95", /at most 1/],
  ["--problem three-wells --objectives 4", /has 3 objectives/],
  ["--front missing.csv", /Cannot read missing.csv/],
])("`%s` is refused in one line, before anything is written", async (flags, complaint) => {
  const cwd = scratchFolder();
  const { code, stderr } = await run(["study", ...flags.split(" ")], { cwd });
  expect([code, stderr.trim().split("\n"), existsSync(join(cwd, "adm-results"))]).toEqual([
    1,
    [expect.stringMatching(complaint)],
    false,
  ]);
});

test("the time left goes by the runs of this start alone", () => {
  expect(progressLine(60, 100, 50, 5)).toBe(`[${"#".repeat(18)}${"-".repeat(12)}] 60/100 runs, 20 s left`);
});
