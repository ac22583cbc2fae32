// A real server in its own process, on loopback. Every load here is bounded in time or in count.
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { scratchFolder, serve } from "../test/support/processes.js";
import { COMMANDS, timeCommand } from "./suite.mjs";
import { call, median, ms, peakMemory, percentile, report, send } from "./tools.mjs";
import { playOver, workload } from "./workloads.mjs";

async function withServer(work, { db = join(scratchFolder(), "adm.sqlite"), program } = {}) {
  const server = await serve(["--db", db], { program });
  return work(server, db).finally(() => server.stop());
}

/** 64 connections replay recorded RPM sessions, so that the client does no solving. Returns requests a second. */
async function hammer(url, recordings, seconds) {
  const end = performance.now() + 1000 * seconds;
  let requests = 0;
  await Promise.all(
    times(64, async (client) => {
      const { session, bodies } = recordings[client % recordings.length];
      while (performance.now() < end) {
        const { id } = (await call(url, "POST", "/v1/sessions", session.settings)).body;
        requests++;
        for (let n = 1; n <= bodies.length && performance.now() < end; n++, requests++) {
          const { status, text } = await send(url, "PUT", `/v1/sessions/${id}/iterations/${n}`, bodies[n - 1]);
          if (status !== 200) throw new Error(text);
        }
      }
    }),
  );
  return requests / seconds;
}

const record = (url) => Promise.all(times(8, (seed) => playOver(url, workload(3, "rpm", seed))));

/** `ownProgram` is another checkout's command. */
export async function throughput(ownProgram) {
  const program = [process.execPath, fileURLToPath(new URL("bare-server.mjs", import.meta.url))];
  const compare = async (own, bare) => {
    const recordings = await record(own.url);
    const rounds = [];
    for (const seconds of [3, 3, 3, 3, 3, 3])
      rounds.push([await hammer(own.url, recordings, seconds), await hammer(bare.url, recordings, seconds)]);
    const [ours, theirs] = [0, 1].map((side) => Math.round(median(rounds.slice(1).map((round) => round[side]))));
    report(
      "64 connections, 3 objectives: requests a second",
      `${ours}, against ${theirs} bare: ${(ours / theirs).toFixed(2)}; peak ${peakMemory(own.pid)}`,
    );
  };
  await withServer((own) => withServer((bare) => compare(own, bare), { program }), { program: ownProgram });
}

export async function neighbours() {
  await withServer(async ({ url, pid }) => {
    await record(url);
    let isDone = false;
    const heavy = playOver(url, workload(15, "rpm", 1)).finally(() => {
      isDone = true;
    });
    const light = [];
    for (let seed = 0; !isDone; seed++)
      light.push(...(await playOver(url, workload(3, "rpm", seed), () => isDone)).answerTimes);
    await heavy;
    report(
      "3 objectives beside a session with 15: an answer",
      `median ${ms(median(light))}, 99th percentile ${ms(percentile(light, 0.99))}`,
    );
    for (const k of [3, 5, 10]) await playOver(url, workload(k, "near", 1));
    report("peak memory after those, and 100 solutions with 3, 5, 10", peakMemory(pid));
  });
}

export async function growth() {
  for (const size of [100, 1000]) {
    await withServer(async ({ url, pid }) => {
      const { answerTimes, truncated } = await playOver(url, workload(3, "spread", 1, size));
      report(
        `3 objectives, a pool of ${25 * size}: the last answers`,
        `${ms(median(answerTimes.slice(-6, -1)))}; ${truncated} truncated; peak ${peakMemory(pid)}`,
      );
    });
  }
  const db = join(scratchFolder(), "adm.sqlite");
  for (const stored of [500, 5000]) {
    const fill = async ({ url }) => {
      const recordings = await record(url);
      while ((await call(url, "GET", "/v1/sessions?limit=1")).body.total < stored) await hammer(url, recordings, 1);
    };
    await withServer(fill, { db });
    const measure = async ({ url, pid }) => {
      const { total } = (await call(url, "GET", "/v1/sessions?limit=1")).body;
      const answers = [];
      for (let seed = 0; seed < 20; seed++)
        answers.push(...(await playOver(url, workload(3, "rpm", seed))).answerTimes);
      report(
        `${total} stored sessions: an answer`,
        `${ms(median(answers))}; file ${Math.round(statSync(db).size / 2 ** 20)} MB; peak ${peakMemory(pid)}`,
      );
    };
    await withServer(measure, { db });
  }
}

export async function extremes() {
  const cases = [
    ["32 objectives, 10,000 rows", 32, {}],
    [
      "32 objectives, 10,000 rows, ties (31 objectives ignored)",
      32,
      { decisionMaker: { imperfections: { ignoredObjectives: 31 } } },
    ],
    [
      "16 objectives, 10,000 rows, ces with mixing",
      16,
      { valueFunction: { kind: "ces", exponent: -2 }, decisionMaker: { imperfections: { mixing: 0.3 } } },
    ],
  ];
  for (const [name, k, settings] of cases) {
    await withServer(async ({ url, pid }) => {
      const derive = () => spherePoints(10_000, k, seeded(1));
      const { answerTimes, truncated } = await playOver(url, {
        settings: { ...unitBox(k), ...settings, stop: { maxIterations: 2 } },
        derive,
      });
      report(name, `${ms(answerTimes[0])}, ${truncated ? "truncated" : "exact"}; peak ${peakMemory(pid)}`);
    });
  }
}

export async function study() {
  const out = scratchFolder();
  report("the paper's study, with all exports", (await timeCommand(`${COMMANDS.demo} --name paper`, out)).text);

  const showPage = async ({ url, pid }) => {
    const renders = [];
    for (let count = 0; count < 12; count++) renders.push((await send(url, "GET", "/studies/paper")).time);
    report("its page", `median ${ms(median(renders.slice(1)))}; the first, which loads the charts, ${ms(renders[0])}`);
    await record(url);
    const end = performance.now() + 4000;
    const isOver = () => performance.now() > end;
    const reader = (async () => {
      while (!isOver()) await send(url, "GET", "/studies/paper");
    })();
    const answers = [];
    for (let seed = 0; !isOver(); seed++)
      answers.push(...(await playOver(url, workload(3, "rpm", seed), isOver)).answerTimes);
    await reader;
    report(
      "3 objectives while that page renders: an answer",
      `99th percentile ${ms(percentile(answers, 0.99))}; peak ${peakMemory(pid)}`,
    );
  };
  await withServer(showPage, { db: join(out, "study.sqlite") });
}
