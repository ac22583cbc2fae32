// Sessions at the documented limits, against a real server on loopback whose heap is capped at 512 MB.
import { statSync } from "node:fs";
import { join } from "node:path";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { MAIN, scratchFolder, serve } from "../test/support/processes.js";
import { call, median, ms, report, send } from "./tools.mjs";
import { watched } from "./watched.mjs";
import { playOver, workload } from "./workloads.mjs";

const program = [process.execPath, "--max-old-space-size=512", MAIN];
const json = (body) => Buffer.from(JSON.stringify(body));

async function withServer(work) {
  const db = join(scratchFolder(), "adm.sqlite");
  const server = await serve(["--db", db], { program });
  await work(server, db).finally(() => server.stop());
  return db;
}

const open = async (url, settings) => `/v1/sessions/${(await call(url, "POST", "/v1/sessions", settings)).body.id}`;

/** Sends bytes, and counts those of the answer without keeping them. */
async function transfer(url, method, path, body, { type = "application/json", status = 200 } = {}) {
  const response = await fetch(url + path, { method, body, headers: { "content-type": type } });
  if (response.status !== status && response.status !== 201) throw new Error(await response.text());
  let bytes = 0;
  for await (const chunk of response.body) bytes += chunk.length;
  return bytes;
}

function rowsWithVariables(rows, columns, seed) {
  const random = seeded(seed);
  const digits = 10 ** Math.min(15, Math.floor(30e6 / rows / columns) - 3);
  const row = () => times(columns, () => Math.round(digits * random()) / digits);
  return { solutions: spherePoints(rows, 3, random), variables: times(rows, row) };
}

const PARTS = {
  async bodies(server) {
    const { url } = server;
    for (const rows of [1000, 10_000]) {
      const content = rowsWithVariables(rows, 500, 1);
      content.variables = content.variables.map((row) => row.map((x) => Math.round(1000 * x) / 1000));
      const csv = Buffer.from(content.solutions.map((row, at) => [...row, ...content.variables[at]].join()).join("\n"));
      for (const [form, body, query, type] of [
        ["JSON", json(content), ""],
        ["CSV", csv, "?variables=4-503", "text/csv"],
      ]) {
        const path = await open(url, unitBox(3));
        const put = () => transfer(url, "PUT", `${path}/iterations/1${query}`, body, { type });
        await watched(server, `${rows} rows of 500 variables as ${form}`, put);
        if (rows === 10_000) await watched(server, "  its retry", put);
        if (rows === 10_000 && !type) await watched(server, "  deleting it", () => send(url, "DELETE", path));
      }
    }
  },

  async refusals(server) {
    const path = `${await open(server.url, unitBox(2))}/iterations/1`;
    const column = "0,".repeat(7e6);
    for (const [form, body, type] of [
      ["5 million rows", `{"solutions": [${"[0,0],".repeat(5e6)}[0,0]]}`],
      ["7 million rows as named columns", `{"solutions": {"f1": [${column}0], "f2": [${column}0]}}`],
      ["8 million rows as CSV", "0,0\n".repeat(8e6), "text/csv"],
    ]) {
      await watched(server, `refusing ${form}`, () => transfer(server.url, "PUT", path, body, { type, status: 400 }));
    }
  },

  async reading(server) {
    const { url } = server;
    const variables = JSON.stringify(rowsWithVariables(1500, 1000, 1).variables);
    const path = await open(url, unitBox(3));
    for (let n = 1; n <= 20; n++) {
      const body = `{"solutions": ${JSON.stringify(spherePoints(1500, 3, seeded(n)))}, "variables": ${variables}}`;
      await transfer(url, "PUT", `${path}/iterations/${n}`, body);
      if (n !== 2 && n !== 20) continue;
      const size = `${n} iterations of 1500 rows of 1000 variables`;
      await watched(server, `${size}: history`, () => transfer(url, "GET", `${path}/iterations`));
      await watched(server, "  pool", () => transfer(url, "GET", `${path}/pool`));
      await watched(server, "  page", () => transfer(url, "GET", path.replace("/v1", "")));
    }
  },

  async resending(server) {
    const { url } = server;
    const body = json({ solutions: spherePoints(100, 3, seeded(1)) });
    for (const maxIterations of [100, 1000]) {
      const path = await open(url, { ...unitBox(3), stop: { maxIterations } });
      for (let n = 1; n <= maxIterations; n++) await transfer(url, "PUT", `${path}/iterations/${n}`, body);
      const what = `the same 100 rows ${maxIterations} times: history`;
      await watched(server, what, () => transfer(url, "GET", `${path}/iterations`));
    }
  },

  async extremes(server) {
    const { url } = server;
    const points = spherePoints(10_000, 32, seeded(1));
    const front = json({ ...unitBox(12), paretoFront: spherePoints(100_000, 12, seeded(1)) });
    const path = await open(url, unitBox(32));
    const giant = await open(url, unitBox(2));
    for (const [what, method, address, body] of [
      ["a session with a front of 100000 rows of 12", "POST", "/v1/sessions", front],
      ["10000 points of 32 objectives: rankings", "POST", `${path}/rankings`, json({ solutions: points })],
      ["  query", "PUT", `${path}/queries/1`, json({ kind: "ranking", points })],
      ["  iteration", "PUT", `${path}/iterations/1`, json({ solutions: points })],
      [
        "one solution of 5 million variables",
        "PUT",
        `${giant}/iterations/1`,
        `{"solutions": [[0.4, 0.6]], "variables": [[${"0.125,".repeat(5e6)}0]]}`,
      ],
      ["  the list of sessions", "GET", "/v1/sessions?limit=1000"],
    ]) {
      await watched(server, what, () => transfer(url, method, address, body));
    }
  },
};

export async function sessionLimits(chosen = Object.keys(PARTS)) {
  for (const name of chosen) await withServer(PARTS[name]);
}

export async function storage() {
  const sessions = 40;
  const empty = await withServer(async () => {});
  const db = await withServer(async ({ url }) => {
    for (let seed = 0; seed < sessions; seed++) await playOver(url, workload(3, "rpm", seed));
  });
  const bytes = (statSync(db).size - statSync(empty).size) / (25 * sessions);
  report("an iteration of four 3-objective rows on disk", `${(bytes / 1000).toFixed(2)} kB`);
}

/** The four kinds of request take turns, so that the machine's noise falls on all alike. */
export async function queries() {
  await withServer(async ({ url }) => {
    const spent = { iteration: [], choice: [], ranking: [], aspiration: [] };
    for (let seed = 0; seed < 24; seed++) {
      const { derive } = workload(3, "rpm", seed);
      const settings = { ...unitBox(3), seed, decisionMaker: { imperfections: { errorRate: 0.1 } } };
      let { id, preference } = (await call(url, "POST", "/v1/sessions", settings)).body;
      for (let asked = 0; preference; ) {
        const points = derive(preference.aspiration);
        const box = { best: preference.aspiration, worst: preference.reservation };
        const put = async (kind, path, body) => {
          const answer = await call(url, "PUT", `/v1/sessions/${id}/${path}`, body);
          if (seed >= 8) spent[kind].push(answer.time);
          return answer.body;
        };
        for (const kind of ["choice", "ranking", "aspiration"])
          await put(kind, `queries/${++asked}`, { kind, ...(kind === "aspiration" ? box : { points }) });
        ({ preference } = await put("iteration", `iterations/${preference.iteration}`, { solutions: points }));
      }
    }
    for (const [kind, each] of Object.entries(spent))
      report(`3 objectives, four rows: ${kind}`, `median ${ms(median(each))}`);
  });
}
