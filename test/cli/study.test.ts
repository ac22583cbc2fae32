import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress.js";
import { planFrom } from "../../src/cli/study-plan.js";
import { study } from "../support/cli.js";
import { cleanUp, run, scratchFolder } from "../support/processes.js";

afterAll(cleanUp);

test("it reads a user's front with its columns and senses", async () => {
  const file = join(scratchFolder(), "front.txt");
  writeFileSync(file, "x;cost;yield;CV\r\n1;0;0;0\r\n2;2,5;50;0\r\n3;5;80;0,3\r\n4;10;100;0\r\n");
  const { summary, stderr } = await study(`--front ${file} --columns cost,yield --senses min,max --instances 6`);
  expect(summary).toMatchObject({ optimumSource: "pareto-front", definition: { ideal: [0, 100], nadir: [10, 0] } });
  expect(summary.methods.map(({ accuracy }) => accuracy.mean)).toEqual([1, 1]);
  expect(stderr.match(/may be infeasible \(line 4\)/g)).toHaveLength(1);
  expect(summary.verdict[0]).toMatch(/^Caution: .*may be infeasible \(line 4\)/);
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
  const { summary, read } = await study("--name s --methods nimbus --indicator targetScore", out);
  expect(summary.orders[0].indicator).toBe("targetScore");
  expect(read("difference-targetScore.svg")).toMatch(/^<svg xmlns=/);
  expect(summary.methods.map(({ accuracy }) => accuracy.mean)).toEqual([1, 1]);
});

test("a definition keeps the name that the released version gave it", () => {
  expect(planFrom({ problem: "three-wells", instances: 100, noise: 0.1 }).name).toBe("three-wells-9ed4a9cf");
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
