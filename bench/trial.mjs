// Simulated people take a trial through the requests that its pages make.
import { Agent, request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { seeded, times } from "../test/support/numbers.js";
import { scratchFolder, serve } from "../test/support/processes.js";
import { call, cpuTime, median, ms, peakMemory, percentile, report } from "./tools.mjs";

const PEOPLE = Number(process.env.PEOPLE ?? 200);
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

async function measure(problem, think) {
  const server = await serve(["--db", join(scratchFolder(), "adm.sqlite")]);
  const methods = [{ name: "rpm", baseline: true }];
  const { body } = await call(server.url, "PUT", "/v1/trials/class", { problem, methods, participants: PEOPLE });
  const people = await Promise.all(times(PEOPLE, () => arrive(server.url, body.joinCode)));
  await sleep(1000);
  const beforeThinking = cpuTime(server.pid);
  await sleep(1000 * IDLE_SECONDS);
  const beforeSteering = cpuTime(server.pid);
  const played = people.map((person, n) => steer(person, body.definition, seeded(n + 1), think));
  const waits = (await Promise.all(played)).flat();
  const perAnswer = (1000 * (cpuTime(server.pid) - beforeSteering)) / waits.length;
  console.log(`  ${problem}, ${PEOPLE} people who think for ${(think * 2) / 3} to ${(think * 4) / 3} s`);
  report(
    "  from a wish to rpm's answer: median, 95th percentile",
    `${ms(median(waits))}, ${ms(percentile(waits, 0.95))}`,
  );
  report("  the server's processor time for an answer", ms(perAnswer));
  report(`  and while everyone only thinks, for ${IDLE_SECONDS} s`, ms(1000 * (beforeSteering - beforeThinking)));
  report("  the server's peak memory", peakMemory(server.pid));
  await server.stop();
}

export async function trial() {
  for (const problem of process.env.PROBLEMS?.split(",") ?? ["dtlz2", "crashworthiness", "river-pollution"])
    await measure(problem, 1.5);
}
