// What a contest's entrants can do to one another, on a real server on loopback. The load lasts SECONDS.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ENTRANT_LIMITS } from "../dist/http/entrant-limits.js";
import { seeded, times, unitBox } from "../test/support/numbers.js";
import { scratchFolder, serve } from "../test/support/processes.js";
import { startUpload } from "../test/support/uploads.js";
import { median, ms, peakMemory, report } from "./tools.mjs";

const SECONDS = 10;
const PROJECTIONS = "/v1/problems/car-side-impact/projections";
const bearer = (credential) => ({ authorization: `Bearer ${credential}` });

/** Two tokens keep as many of the largest projections under way as they may, and a third stalls as many uploads. */
export async function entrants() {
  const key = bearer("organiser");
  const server = await serve(["--db", join(scratchFolder(), "adm.sqlite")], { env: { ADM_API_KEY: "organiser" } });
  const ok = async (...request) => {
    const { status, body } = await server.call(...request);
    if (status >= 300) throw new Error(body.detail);
    return body;
  };
  const contest = "/v1/benchmarks/class";
  await ok("PUT", contest, { like: "exact-1", problems: ["dtlz2"], instanceCount: 1, secret: true }, key);
  const issue = async (entry) => bearer((await ok("POST", `${contest}/entries/${entry}/token`, undefined, key)).token);
  const [first, second, staller, small] = await Promise.all(["first", "second", "staller", "small"].map(issue));

  const { ideal, nadir } = await ok("GET", "/v1/problems/car-side-impact", undefined, key);
  const random = seeded(1);
  const points = (count) => ({
    subproblems: times(count, () => ({ reference: ideal.map((best, axis) => best + random() * (nadir[axis] - best)) })),
  });
  const padded = { method: "POST", headers: key, body: JSON.stringify(unitBox(2)).padEnd(1_500_000) };
  const probes = {
    "another token projects one point": () => ok("POST", PROJECTIONS, points(1), small),
    "another token reads its entry": () => ok("GET", `${contest}/entries/small`, undefined, small),
    async "the key sends a body of 1.5 MB"() {
      const response = await fetch(`${server.url}/v1/sessions`, padded);
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    },
  };
  const waitsOf = async (probe, end) => {
    const waits = [];
    for (; performance.now() < end; await sleep(50)) {
      const started = performance.now();
      await probe();
      waits.push(performance.now() - started);
    }
    return waits;
  };
  const measure = (seconds) =>
    Promise.all(Object.values(probes).map((probe) => waitsOf(probe, performance.now() + 1000 * seconds)));
  await measure(1);
  const alone = await measure(2);

  const stop = new AbortController();
  const body = JSON.stringify(points(1000));
  const keepProjecting = async (headers) => {
    while (!stop.signal.aborted) {
      const response = await fetch(server.url + PROJECTIONS, { method: "POST", headers, body, signal: stop.signal });
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    }
  };
  const load = Promise.all(
    [first, second].flatMap((headers) => times(ENTRANT_LIMITS.requests, () => keepProjecting(headers))),
  ).catch((error) => {
    if (!stop.signal.aborted) throw error;
  });
  const uploads = times(ENTRANT_LIMITS.requests, () => startUpload(server.url + PROJECTIONS, staller, 1_100_000));
  const beside = await measure(SECONDS);
  stop.abort();
  for (const upload of uploads) upload.hangUp();
  await load;

  for (const [index, what] of Object.keys(probes).entries()) {
    const loaded = `${ms(median(beside[index]))}, slowest of ${beside[index].length} ${ms(Math.max(...beside[index]))}`;
    report(what, `${loaded}; alone ${ms(median(alone[index]))}`);
  }
  report("the server's peak memory", peakMemory(server.pid));
  await server.stop();
}
