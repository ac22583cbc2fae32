import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { times } from "../support/numbers.js";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";

afterAll(cleanUp);

async function benchmark(flags, out = scratchFolder()) {
  const result = await run(["benchmark", ...flags.split(" "), "--out", out]);
  expect(result.code, result.stderr).toBe(0);
  return { ...result, out, summary: JSON.parse(readFileSync(join(out, "summary.json"), "utf8")) };
}

test("with no methods, it prints and saves the standard's reference entries", async () => {
  const { stdout, out, summary } = await benchmark("exact-1");
  expect(stdout).toMatch(/1 +rpm \* +aspirations +57\.5/);
  expect(summary.entries).toHaveLength(8);
  const files = ["summary.md", "summary.tex", "results.csv", "report.html", "targets-reached.svg", "scores.svg"];
  expect(readdirSync(out)).toEqual(expect.arrayContaining(files));
});

test("--entries limits the summary", async () => {
  const { summary } = await benchmark("exact-2 --entries asf,rpm");
  expect(summary.comparisons.map(({ entries }) => entries)).toEqual([["rpm", "asf"]]);
});

test("a benchmark of one's own resumes, and gives the same scores on a server", async () => {
  const front = join(scratchFolder(), "line.csv");
  writeFileSync(front, `cost,gain\n${times(41, (level) => `${level},${Math.sqrt(level)}`).join("\n")}\n`);
  const own = `tuning --like exact-1 --seed 7 --instances 1 --problems dtlz2 --objectives 4 --front ${front} --senses min,max`;
  const first = await benchmark(`${own} --methods rpm`);
  const { stderr, summary } = await benchmark("tuning --methods rpm,deaf", first.out);
  expect(stderr).toContain("6 of 12 runs");
  expect(summary).toMatchObject({ seed: 7, runCount: 6, entries: [first.summary.entries[0], { name: "deaf" }] });

  const server = await serve(["--db", ":memory:"]);
  expect((await benchmark(`${own} --methods rpm,deaf --url ${server.url}`)).summary).toEqual(summary);
  await server.stop();
});

test("it takes its models and noise from the flags, and grows only when asked to", async () => {
  const tuning = "tuning --like exact-2 --problems zdt1 --models satisficing,trade-off --noise 0.3 --methods asf";
  const { out, summary } = await benchmark(`${tuning} --instances 1`);
  expect(summary.rules.decisionMakers.map(({ kind, imperfections }) => [kind, imperfections.noise])).toEqual([
    ["trade-off", 0.3],
    ["satisficing", 0.3],
  ]);
  for (const flags of ["--instances 2", "--instances 5 --grow --seed 2"])
    expect((await run(["benchmark", ...`${tuning} ${flags}`.split(" "), "--out", out])).code).toBe(1);
  const grown = await benchmark("tuning --instances 2 --grow --methods asf", out);
  expect([grown.stderr, grown.summary.runCount]).toEqual([expect.stringContaining("3 of 6 runs"), 6]);
});

test.each([
  ["tuning --grow", /--instances/],
  ["tuning --like exact-2 --max-evaluations 500", /exact rules/],
  ["exact-1 --seed 2", /--seed.*--like/],
  ["--like exact-1", /Give a name/],
  ["exact-1 --methods rmp", /"rmp"/],
  ["tuning --like exact-1 --objectives 4", /--problems/],
  ["tuning --like exact-1 --instances 0", /at least 1/],
])("%s is refused before any file is made", async (flags, message) => {
  const out = join(scratchFolder(), "results");
  const { code, stderr } = await run(["benchmark", ...flags.split(" "), "--out", out]);
  expect([code, stderr, existsSync(out)]).toEqual([1, expect.stringMatching(message), false]);
});
