// Simulated people take a trial through the requests that its pages make.
import { existsSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../dist/package-files.js";
import { seeded, times } from "../test/support/numbers.js";
import { scratchFolder, serve, start } from "../test/support/processes.js";
import { call, cpuTime, median, ms, peakMemory, percentile, report } from "./tools.mjs";

const PEOPLE = Number(process.env.PEOPLE ?? 200);
const PYTHON_PEOPLE = 30;
const PYTHON = process.env.PYTHON ?? packageFile(".cache/python/bin/python");
const ROUNDS = 10;
const IDLE_SECONDS = 10;

/** A browser with a connection and cookies of its own. It follows redirects, and gives the page and its address. */
function openBrowser(url) {
  const agent = new Agent({ keepAlive: true });
  const cookies = new Map();
  const load = (path, fields) =>
    new Promise((resolve, reject) => {
      const headers = { cookie: [...cookies].map((pair) => pair.join("=")).join("; ") };
      const outgoing = request(url + path, { agent, headers, method: fields ? "POST" : "GET" }, (response) => {
        const chunks = [];
        for (const cookie of response.headers["set-cookie"] ?? []) cookies.set(...cookie.split(";")[0].split("="));
        response.on("data", (chunk) => chunks.push(chunk));
        response.on("end", () => {
          if (response.statusCode >= 400) return reject(new Error(`A page answered ${response.statusCode}.`));
          const { location } = response.headers;
          resolve(location ? load(location) : { path, html: Buffer.concat(chunks).toString() });
        });
      });
      outgoing.on("error", reject).end(fields && String(new URLSearchParams(fields)));
    });
  return { load, close: () => agent.destroy() };
}

async function arrive(url, code) {
  const browser = openBrowser(url);
  const consent = await browser.load(`/join/${code}`);
  const problem = await browser.load(consent.path, { consent: "yes" });
  return { browser, page: await browser.load(problem.path, {}) };
}

/** For each round, the ms from sending a wish until the page with its solutions has arrived. */
async function steer({ browser, page: first }, { ideal, nadir }, random, think) {
  const waits = [];
  let page = first;
  for (let round = 1; round <= ROUNDS; round++) {
    await sleep(1000 * think * (2 / 3) * (1 + random()));
    const hidden = [...page.html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((match) =>
      match.slice(1),
    );
    const levels = ideal.map((best, axis) => [`level-${axis}`, (best + random() * (nadir[axis] - best)).toFixed(4)]);
    const started = performance.now();
    page = await browser.load(first.path, [...hidden, ...levels, ["favourite", "0"]]);
    while (page.html.includes('<p id="waiting"')) page = await browser.load(`${first.path}?wait`);
    waits.push(performance.now() - started);
    if (!page.html.includes(`name="step" value="${round + 1}"`)) throw new Error("A step was not taken.");
  }
  browser.close();
  return waits;
}

/** A baseline, which the server plays. */
async function byServer(server, problem) {
  const methods = [{ name: "rpm", baseline: true }];
  await call(server.url, "PUT", "/v1/trials/class", { problem, methods, participants: PEOPLE });
  return { method: "rpm", player: "the server", pid: server.pid };
}

/** The README's method, which one process of `adm.trial` plays for everyone. */
async function byPython(server, problem) {
  const env = { ADM_URL: server.url, PYTHONPATH: packageFile("clients/python/src"), OMP_NUM_THREADS: "1" };
  const program = [PYTHON, packageFile("bench/trial_worker.py")];
  const { child, done } = start([problem, String(PYTHON_PEOPLE)], { program, env });
  await new Promise((resolve, reject) => {
    child.stdout.once("data", resolve);
    done.then(({ stderr }) => reject(new Error(stderr)));
  });
  const stop = () => child.kill("SIGINT") && done;
  return { method: "the README's method", player: "Python", pid: child.pid, stop };
}

async function measure(problem, think, startMethod) {
  const server = await serve(["--db", join(scratchFolder(), "adm.sqlite")]);
  const { method, player, pid, stop } = await startMethod(server, problem);
  const { body } = await call(server.url, "GET", "/v1/trials/class");
  const people = await Promise.all(times(body.participants, () => arrive(server.url, body.joinCode)));
  await sleep(1000);
  const beforeThinking = cpuTime(pid);
  await sleep(1000 * IDLE_SECONDS);
  const beforeSteering = cpuTime(pid);
  const played = people.map((person, n) => steer(person, body.definition, seeded(n + 1), think));
  const waits = (await Promise.all(played)).flat();
  const perAnswer = (1000 * (cpuTime(pid) - beforeSteering)) / waits.length;
  console.log(
    `  ${method} on ${problem}, ${people.length} people who think for ${(think * 2) / 3} to ${(think * 4) / 3} s`,
  );
  report(
    "  from a wish to its answer: median, 95th percentile",
    `${ms(median(waits))}, ${ms(percentile(waits, 0.95))}`,
  );
  report(`  ${player}'s processor time for an answer`, ms(perAnswer));
  report(`  and while everyone only thinks, for ${IDLE_SECONDS} s`, ms(1000 * (beforeSteering - beforeThinking)));
  report(`  ${player}'s peak memory`, peakMemory(pid));
  await stop?.();
  await server.stop();
}

const PROBLEMS = process.env.PROBLEMS?.split(",") ?? ["dtlz2", "crashworthiness", "river-pollution"];

export async function trial() {
  for (const problem of PROBLEMS) await measure(problem, 1.5, byServer);
}

export async function trialPython() {
  if (!existsSync(PYTHON)) return report("adm.trial", "skipped: run .ci/install first");
  for (const problem of PROBLEMS) await measure(problem, 1.5, byPython);
}
