// Random walks through sessions and benchmarks' runs. Most requests are good. The others are repeats, come out of turn, or
// have several faults at once, which shows the order of refusals.
import { seeded, spherePoints, times, unitBox } from "../../test/support/numbers.js";

const FAULTS = [
  (rows) => [...rows, ...rows, ...rows, ...rows, ...rows, ...rows],
  (rows) => rows.map((row) => row.map((level) => level - 0.3)),
  (rows) => [rows[0], ...rows],
  (rows) => [rows[0].map(() => 1e12), ...rows],
  (rows) => [...rows, rows[0].map(() => -1e12)],
  (rows) => [...rows, rows[0].slice(1)],
  (rows) => [...rows, rows[0].map(() => null)],
  () => [],
];

/** `pointsOf(count)` gives good rows for a query, and for an iteration unless the run takes variables. */
async function walk(call, path, first, pointsOf, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const spoilt = (rows) =>
    times(2, () => pick(FAULTS)).reduce(
      (sofar, fault) => (random() < 0.15 && sofar.length > 0 ? fault(sofar) : sofar),
      rows,
    );
  const { variableCount } = first.problem ?? {};
  const variables = (count) => spoilt(times(count, () => times(variableCount ?? 3, random)));
  const sent = [];
  let run = first;
  for (let step = 0; step < 45; step++) {
    const slip = random() < 0.1 ? pick([-1, 1]) : 0;
    const next = (taken = 0) => Math.max(1, taken + 1 + slip);
    const iteration = async () => [
      `iterations/${next(run.completedIterations)}`,
      variableCount && random() < 0.95 ? { variables: variables(3) } : { solutions: spoilt(await pointsOf(3)) },
    ];
    const query = async () => [
      `queries/${next(run.completedQueries)}`,
      { kind: pick(["choice", "ranking", "choice", "aspiration"]), points: spoilt(await pointsOf(pick([2, 3]))) },
    ];
    const batch = () => [`evaluations/${next(run.completedBatches)}`, { variables: variables(pick([1, 40, 450])) }];
    const repeat = () => pick(sent.slice(-4)) ?? iteration();
    const request = await pick([iteration, iteration, query, repeat, variableCount ? batch : pick([query, batch])])();
    sent.push(request);
    await call("PUT", `${path}/${request[0]}`, request[1]);
    if (random() < 0.02) await call("POST", `${path}/finish`, pick([{}, { failure: "gave up" }, { failure: 1 }]));
    run = await call("GET", path);
  }
  for (const other of [`/v1/sessions/${run.id}`, `/v1/runs/${run.id}`, "/v1/runs/none", "/v1/sessions/none"]) {
    await call("PUT", `${other}/iterations/1`, { solutions: "none" });
    await call("POST", `${other}/finish`, { failure: 1 });
  }
  await call("POST", `${path}/finish`, {});
  await call("GET", `/v1/sessions/${run.id}/iterations`);
}

export async function playRuns(call) {
  const random = seeded(7);
  const paretoFront = spherePoints(200, 3, random);
  const problems = [{ label: "table", ...unitBox(3), paretoFront }, { problem: "river-pollution" }];
  await call("PUT", "/v1/benchmarks/own", { like: "exact-1", instanceCount: 2, problems });
  for (const name of ["exact-1", "black-box-1", "own"]) {
    for (const answers of ["aspirations", "comparisons"]) {
      const entry = `/v1/benchmarks/${name}/entries/${answers}`;
      await call("PUT", entry, { answers });
      for (let n = 1; n <= 12; n++) {
        const run = await call("PUT", `${entry}/runs/${n}`);
        const { name: problem, ideal, nadir } = run.problem;
        const pointsOf = async (count) => {
          const inBox = times(count, () => ideal.map((best, axis) => best + random() * (nadir[axis] - best)));
          if (!problem) return inBox;
          if (problem === "table") return times(count, () => paretoFront[Math.floor(200 * random())]);
          const request = { objectiveCount: ideal.length, subproblems: inBox.map((reference) => ({ reference })) };
          const { solutions } = await call("POST", `/v1/problems/${problem}/projections`, request);
          return solutions.map(({ objectives }) => objectives);
        };
        await walk(call, `/v1/runs/${run.id}`, run, pointsOf, random);
      }
      for (const file of ["", "/archive.jsonl.gz"]) await call("GET", entry + file);
    }
  }
  for (const method of ["rpm", "nimbus", "tchebycheff", "deaf"]) {
    while ((await call("PUT", `/v1/benchmarks/own/baselines/${method}`, undefined, false)).done === false);
    await call("GET", `/v1/benchmarks/own/entries/${method}/archive.jsonl.gz`);
  }
  for (const name of ["exact-1", "own"])
    for (const file of ["summary", "results.csv"]) await call("GET", `/v1/benchmarks/${name}/${file}`);
  for (let seed = 1; seed <= 12; seed++) {
    const limits = { maxSolutions: 4, maxQueries: 6, stop: { maxIterations: 9 } };
    const session = await call("POST", "/v1/sessions", { ...unitBox(3), seed, ...limits });
    await walk(call, `/v1/sessions/${session.id}`, session, (count) => spherePoints(count, 3, random), random);
  }
}
