import { gunzipSync } from "node:zlib";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { verified } from "../archive/helpers.js";
import { useApi } from "../support/api.js";
import { codesOf } from "../support/benchmark-results.js";
import { seeded, times } from "../support/numbers.js";

const KEY = "organiser";
const api = useApi({ apiKey: KEY });
const headers = (credential) => ({ authorization: `Bearer ${credential}` });
const ok = (method, url, body, credential = KEY) => api.ok(method, url, body, headers(credential));
const get = (url, credential) => ok("GET", url, undefined, credential);
const mainOf = async (url, credential) => parseHTML(await get(url, credential)).document.querySelector("main");
const column = (table, index) => [...table.querySelectorAll("tbody tr")].map((row) => row.children[index].textContent);
const random = seeded(1);

/** Plays the first iteration of some runs, and ends them. `bodyOf` gives the iteration from the run, and may evaluate. */
async function play(benchmark, name, runs, bodyOf, end = {}) {
  const entry = `/v1/benchmarks/${benchmark}/entries/${name}`;
  await ok("PUT", entry, {});
  for (const number of runs) {
    const run = await ok("PUT", `${entry}/runs/${number}`);
    await ok("PUT", `/v1/runs/${run.id}/iterations/1`, await bodyOf(run));
    await ok("POST", `/v1/runs/${run.id}/finish`, end);
  }
}
const projecting = async ({ problem, preference }) => {
  const request = { subproblems: [{ reference: preference.aspiration }] };
  return {
    solutions: [(await ok("POST", `/v1/problems/${problem.name}/projections`, request)).solutions[0].objectives],
  };
};
const corner = () => ({ solutions: [[1, 0, 0]] });

describe("a run's warnings", () => {
  test("reach the summary where every row was infeasible", async () => {
    await ok("PUT", "/v1/benchmarks/car", { like: "black-box-1", instanceCount: 1, problems: ["car-side-impact"] });
    await play("car", "ported", [1, 2, 3], async ({ id }) => {
      const variables = times(50, () => times(7, random));
      const { constraints } = await ok("PUT", `/v1/runs/${id}/evaluations/1`, { variables });
      return { variables: variables.filter((_, row) => Math.max(...constraints[row]) > 0).slice(0, 5) };
    });
    const { cautions, entries } = await get("/v1/benchmarks/car/summary");
    expect([entries[0].score, codesOf(cautions)]).toEqual([0, ["not-standard", "infeasible-rows"]]);
    expect(cautions[1].message).toMatch(/in 3 runs.* In 3 iterations the person was shown nothing/);
    const { runs } = await get("/v1/benchmarks/car/entries/ported");
    expect(runs[0]).toMatchObject({ warnings: ["infeasible-rows"], emptyIterations: 1 });
  });

  test("reach it under the exact rules too", async () => {
    await ok("PUT", "/v1/benchmarks/far", { like: "exact-1", instanceCount: 1, problems: ["dtlz2"] });
    await play("far", "far", [2], () => ({ solutions: [[5, 1, 1]] }));
    await play("far", "far", [1, 3], corner);
    const { cautions } = await get("/v1/benchmarks/far/summary");
    expect(cautions[1]).toEqual({
      code: "run-warnings",
      message: expect.stringMatching(/beyond-nadir in 1 run, first in run 2/),
    });
  });
});

test("rounding is no lead, and no scale for regret", async () => {
  const withFront = (paretoFront) => ({
    like: "exact-1",
    instanceCount: 3,
    problems: [{ label: "dot", ideal: [0, 0], nadir: [1, 1], paretoFront }],
  });
  const twins = times(5, (index) => [0.35 + index * 3e-16, 0.6 - index * 7e-16]);
  expect((await api.call("PUT", "/v1/benchmarks/dot", withFront(twins), headers(KEY))).status).toBe(400);
  const front = times(5, (index) => [0.1 + 0.2 * index, 0.9 - 0.2 * index]);
  await ok("PUT", "/v1/benchmarks/dot", withFront(front));
  for (const [name, error] of Object.entries({ exact: 0, rounded: 3e-16 }))
    await play(
      "dot",
      name,
      times(9, (run) => run + 1),
      () => ({ solutions: front.map((row) => row.map((level) => level + error)) }),
    );
  const { entries, comparisons } = await get("/v1/benchmarks/dot/summary");
  expect([entries.map(({ score }) => score), comparisons[0].pValue]).toEqual([[100, 100], 1]);
});

describe("a benchmark's page", () => {
  beforeAll(async () => {
    await ok("PUT", "/v1/benchmarks/own", { like: "exact-2", instanceCount: 2, problems: ["dtlz2"] });
    for (const [name, method] of Object.entries({ good: projecting, poor: corner, sweep: projecting }))
      await play("own", name, [1, 2, 3, 4, 5, 6], method);
  });

  test("says in the verdict where the entry is weak, and leads to the worst run there", async () => {
    const page = await mainOf("/benchmarks/own?entry=poor&entries=good");
    expect(page.querySelectorAll(".verdict p")[1].textContent).toMatch(
      /^Beside the best rival, poor is weakest .*against [\d.]+ for good/,
    );
    const link = page.querySelector(".verdict + p a").getAttribute("href");
    const runs = (await mainOf(`/benchmarks/own${link.split("#")[0]}`)).querySelector("[aria-label=Runs]");
    const run = await mainOf(runs.querySelector("a").getAttribute("href"));

    const number = Number(column(runs, 0)[0]);
    const rows = (await get("/v1/benchmarks/own/results.csv")).split("\n").map((row) => row.split(","));
    const scoreOf = (name) => (100 * rows.find((row) => row[0] === name && +row[3] === number)[8]).toFixed(1);
    const others = run.querySelector("[aria-label='With the same person']");
    expect([column(others, 0), column(others, 1)]).toEqual([
      ["good", "poor"],
      [scoreOf("good"), scoreOf("poor")],
    ]);
    expect(run.textContent).toContain(`This run scores ${scoreOf("poor")}`);
    expect(run.querySelector("svg.chart").querySelectorAll("[stroke-opacity='0.25'] line").length).toBe(11);
    expect((await mainOf(others.querySelector("a").getAttribute("href"))).querySelector("h1").textContent).toBe(
      `good, run ${number}`,
    );
  });

  test("a run that is under way has no page, and is not among what others reached", async () => {
    await ok("PUT", "/v1/benchmarks/own/entries/begun", {});
    const { id } = await ok("PUT", "/v1/benchmarks/own/entries/begun/runs/1");
    expect((await api.call("GET", `/sessions/${id}`, undefined, headers(KEY))).status).toBe(404);
    const ended = api.store.sessions.byRun(api.store.entries.byName("own", "good").key, "good", 1);
    expect((await mainOf(`/sessions/${ended.id}?within=1`)).textContent).not.toMatch(/begun|NaN/);
    await ok("DELETE", "/v1/benchmarks/own/entries/begun");
  });

  test("keeps chosen entries in its links and downloads, and each entry's colour in every chart", async () => {
    const [whole, limited] = await Promise.all(
      ["", "?entries=poor&entries=sweep"].map((query) => mainOf(`/benchmarks/own${query}`)),
    );
    const links = [...limited.querySelectorAll("a.cell, a[download^='summary']")].map((link) =>
      link.getAttribute("href"),
    );
    expect(links.filter((link) => !link.includes("entries=poor&entries=sweep"))).toEqual([]);
    const coloursOf = (page) =>
      [...page.querySelectorAll("svg.chart")].slice(1).map((chart) => new Set(chart.outerHTML.match(/#[0-9a-f]{6}/g)));
    const [[lines, dots], [fewer]] = [whole, limited].map(coloursOf);
    const swatch = (name) => whole.querySelector(`[value=${name}] + .method circle`).getAttribute("fill");
    expect([lines.size, dots, fewer]).toEqual([3, lines, new Set(["poor", "sweep"].map(swatch))]);
  });
});

describe("a contest in which 12 of 20 do not play", () => {
  const base = "/v1/benchmarks/class";
  const PRIVATE = "/home/ann/thesis.py";
  const tokens = {};
  const guessing = ({ problem }) => ({
    variables: times(5, () => times(problem.variableCount, () => 0.4 + 0.2 * random())),
  });

  beforeAll(async () => {
    await ok("PUT", base, { like: "black-box-2", instanceCount: 1, problems: ["river-pollution"], secret: true });
    for (const name of times(20, (index) => `s${10 + index}`))
      tokens[name] = (await ok("POST", `${base}/entries/${name}/token`)).token;
    for (const name of ["s10", "s11", "s12", "s13", "s14"]) await play("class", name, [1, 2, 3], guessing);
    await play("class", "s15", [1, 2, 3], () => ({ variables: [] }), { failure: `No such file: ${PRIVATE}` });
    await play("class", "s27", [1], () => ({ variables: [] }));
    await play("class", "s28", [1, 2], guessing);
  });

  test("while open, warns on top, lists the unfinished by progress, and has no headroom", async () => {
    const page = await mainOf("/benchmarks/class");
    expect(page.querySelector("h1 + *").textContent).toContain("its entrants must not see this");
    expect(column(page.querySelectorAll("[aria-label=Scores]")[1], 0).slice(0, 3)).toEqual(["s28", "s27", "s16"]);
    expect(JSON.stringify(await get(`${base}/summary?entry=s10`))).not.toMatch(/headroom|converg/i);
    expect(await get(`${base}/results.csv`)).not.toMatch(/[^,n]\n/);
  });

  test("once closed, has the ranking first, and one line on those who did not take part", async () => {
    await ok("POST", `${base}/close`);
    const { entries, comparisons, notes, cautions } = await get(`${base}/summary`);
    expect([entries.length, entries.filter(({ isAbsent }) => isAbsent).length, comparisons.length]).toEqual([
      20, 12, 28,
    ]);
    expect(entries[0].headroom.ifConverged).toBeGreaterThanOrEqual(entries[0].score - 1e-9);
    expect(codesOf(cautions)).toEqual(["too-few-runs"]);
    const about = (name) => codesOf(notes.filter(({ message }) => new RegExp(`\\b${name}\\b`).test(message)));
    expect(["s29", "s15", "s27"].map(about)).toEqual([["did-not-take-part"], ["failed-runs"], ["runs-not-opened"]]);
    const first = (await mainOf(`${base}/report.html`)).querySelector("figure, .card");
    expect([column(first, 1).length, first.nextElementSibling.textContent]).toEqual([
      8,
      expect.stringMatching(/^12 entrants did not take part: s16, .* and s29\.$/),
    ]);
  });

  test("gives a token the verdict on its entry", async () => {
    const [failing, absent] = await Promise.all(["s15", "s29"].map((name) => get(`${base}/summary`, tokens[name])));
    expect(codesOf(failing.cautions)).toContain("failed-runs");
    expect(failing.verdict[failing.cautions.length]).toMatch(/^s15 scores 0\.0/);
    expect(absent.verdict.at(-1)).toMatch(/^s29 did not take part/);
  });

  test("shows a failure's text to its entrant, and in nothing that others get", async () => {
    expect((await get(`${base}/entries/s15`, tokens.s15)).runs[0].failure).toContain(PRIVATE);
    const files = [
      "summary",
      "summary.md",
      "summary.tex",
      "summary.txt",
      "results.csv",
      "report.html",
      "charts",
      "solutions.csv",
    ];
    const run = api.store.sessions.byRun(api.store.entries.byName("class", "s10").key, "s10", 1);
    const paths = [
      ...files.map((file) => `${base}/${file}`),
      "/benchmarks/class",
      `/sessions/${run.id}`,
      `${base}/entries/s15`,
    ];
    for (const path of paths)
      for (const credential of path.includes("/entries/") ? [tokens.s10] : [tokens.s10, KEY]) {
        const { body } = await api.app.inject({ url: `${path}?entry=s15`, headers: headers(credential) });
        const embedded = (body.match(/(?<=base64,)[^"]+/g) ?? []).map((data) => Buffer.from(data, "base64").toString());
        expect([body, ...embedded].join(), path).not.toContain("thesis");
      }
    const { rawPayload } = await api.app.inject({ url: `${base}/entries/s15/archive.jsonl.gz`, headers: headers(KEY) });
    expect(gunzipSync(rawPayload).toString()).not.toContain("thesis");
    expect(await verified(rawPayload)).toMatchObject({ runs: 3, score: 0 });
  });
});
