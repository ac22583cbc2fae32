// A whole entry in an exact standard, on a real server in its own process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../dist/package-files.js";
import { cleanUp, scratchFolder, serve } from "../test/support/processes.js";
import { call, peakMemory, report } from "./tools.mjs";

/** From .ci/install. */
const PYTHON = packageFile(".cache/python/bin/python");
const METHOD = `
import adm_client as adm

def mine(run):
    for preference in run:
        run.send(run.problem.solve(preference.aspiration))

adm.benchmark({"mine": mine}, progress=False)
`;

async function playBaseline(url, base) {
  for (let isDone = false; !isDone; ) isDone = (await call(url, "PUT", `${base}/baselines/rpm`)).body.done;
}

async function playInPython(url) {
  const env = { ...process.env, ADM_URL: url, PYTHONPATH: packageFile("clients/python/src") };
  const [code] = await once(spawn(PYTHON, ["-c", METHOD], { env, stdio: "inherit" }), "close");
  if (code !== 0) throw new Error("The Python method failed.");
}

async function measure(what, standard, entry, play) {
  const base = `/v1/benchmarks/${standard}`;
  const { url, pid, stop } = await serve(["--db", join(scratchFolder(), "adm.sqlite")]);
  const started = performance.now();
  await play(url, base);
  const seconds = (performance.now() - started) / 1000;
  const { score } = (await call(url, "GET", `${base}/entries/${entry}`)).body;
  await call(url, "GET", `${base}/summary`);
  report(what, `${seconds.toFixed(1)} s, score ${score.toFixed(1)}; the server's peak ${peakMemory(pid)}`);
  await stop();
}

export async function benchmark() {
  for (const standard of ["exact-1", "exact-2"])
    await measure(`the server plays rpm's 540 runs of ${standard}`, standard, "rpm", playBaseline);
  const inPython = "Python plays the 540 runs of exact-1, with one projection an iteration";
  if (existsSync(PYTHON)) await measure(inPython, "exact-1", "mine", playInPython);
  else report(inPython, "skipped: run .ci/install first");
  cleanUp();
}
