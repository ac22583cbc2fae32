import { expect, test } from "vitest";
import { linesOf } from "../archive/support.js";
import { useApi } from "../support/api.js";
import { plainValue } from "../support/plain.js";

const api = useApi();
const base = "/v1/benchmarks/small";

/** An entry's score as docs/reference/benchmarks.md defines it, from the rows in its archive. It shares no code with src/. */
function plainScore(lines) {
  const { problems, runs } = lines.find(({ type }) => type === "benchmark").definition;
  let reached = 0;
  for (const [index, { problem, valueFunction, optimum, median }] of runs.entries()) {
    const iterations = lines.filter(({ type, instance }) => type === "iteration" && instance === index + 1);
    for (let t = 1; t <= 10; t++) {
      const shown = iterations.filter(({ iteration }) => iteration <= t).flatMap(({ solutions }) => solutions);
      const { ideal, nadir } = problems[problem];
      const best = Math.max(0, ...shown.map((row) => plainValue(valueFunction, ideal, nadir, row)));
      const u = valueFunction.kind === "distance" ? best : Math.log(best);
      const regret = shown.length === 0 ? 100 : (optimum - u) / (optimum - median);
      for (let j = 0; j <= 10; j++) if (regret <= 10 ** (-0.5 - j / 4)) reached++;
    }
  }
  return (100 * reached) / (110 * runs.length);
}

test("a plain second implementation gets an entry's score from its archive", async () => {
  const problems = [{ problem: "dtlz7", objectiveCount: 5 }, "convex-dtlz2", "river-pollution"];
  const { runCount } = await api.ok("PUT", base, { like: "exact-1", instanceCount: 1, problems });
  await api.ok("PUT", `${base}/entries/mine`, {});
  // The first run is never played, the second fails, the third stops early, and the fourth begins with no rows.
  for (let number = 2; number <= runCount; number++) {
    let run = await api.ok("PUT", `${base}/entries/mine/runs/${number}`);
    while (run.preference) {
      const { iteration, aspiration } = run.preference;
      const request = { objectiveCount: aspiration.length, subproblems: [{ reference: aspiration }] };
      const { solutions } = await api.ok("POST", `/v1/problems/${run.problem.name}/projections`, request);
      const rows = number === 4 && iteration < 3 ? [] : solutions.map(({ objectives }) => objectives);
      run = await api.ok("PUT", `/v1/runs/${run.id}/iterations/${iteration}`, { solutions: rows });
      if (number <= 3 && iteration === 5)
        run = await api.ok("POST", `/v1/runs/${run.id}/finish`, number === 2 ? { failure: "It diverged." } : {});
    }
  }
  const archive = await api.app.inject(`${base}/entries/mine/archive.jsonl.gz`);
  const score = plainScore(linesOf(archive.rawPayload));
  expect(score).toBeGreaterThan(10);
  expect((await api.get(`${base}/entries/mine`)).score).toBeCloseTo(score, 10);
  expect((await api.get(`${base}/summary`)).incompleteEntries[0].score).toBeCloseTo(score, 10);
});
