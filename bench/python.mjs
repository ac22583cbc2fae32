// The README's method on exact-1, on Linux, in turn with another checkout that has been built:
// `node bench/python.mjs ../other`. Each checkout plays with its own server and its own Python package.
import { join, resolve } from "node:path";
import { packageFile } from "../dist/package-files.js";
import { cleanUp, run, scratchFolder, serve } from "../test/support/processes.js";
import { cpuTime, median, peakMemory, report } from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const WORKERS = (process.env.WORKERS ?? "2,4").split(",").map(Number);
/** From .ci/install. */
const PYTHON = packageFile(".cache/python/bin/python");
/** pip compiles what it installs and uv does not, so Python caches its bytecode here, in a first start that is not timed. */
const BYTECODE = { PYTHONDONTWRITEBYTECODE: "", PYTHONPYCACHEPREFIX: packageFile(".cache/bytecode") };

/** The time runs from Python's start to its exit, and so includes the summary, the reports and the archive. */
async function measure(what, checkout, workers) {
  const program = [process.execPath, join(checkout, "dist/cli/main.js")];
  const { url, pid, stop } = await serve(["--db", join(scratchFolder(), "adm.sqlite")], { program });
  const env = { ADM_URL: url, PYTHONPATH: join(checkout, "clients/python/src"), ...BYTECODE };
  await run(["-c", "import adm_client, numpy.random"], { program: [PYTHON], env });
  const [started, cpuBefore] = [performance.now(), cpuTime(pid)];
  const { code, stdout, stderr } = await run([String(workers)], {
    program: [PYTHON, packageFile("bench/readme_method.py")],
    env,
  });
  if (code !== 0) throw new Error(stderr);
  const seconds = (performance.now() - started) / 1000;
  const [serverCpu, serverMemory] = [cpuTime(pid) - cpuBefore, Number.parseFloat(peakMemory(pid))];
  await stop();
  cleanUp();
  const { score, clientCpu, clientMemory } = JSON.parse(stdout);
  const server = `server ${serverCpu.toFixed(1)} s of CPU, ${serverMemory} MB`;
  const client = `Python ${clientCpu.toFixed(1)} s of CPU, ${clientMemory.toFixed(0)} MB`;
  report(what, `${seconds.toFixed(1)} s; ${server}; ${client}; score ${score.toFixed(3)}`);
  return { seconds, serverCpu, serverMemory, clientCpu, clientMemory, score };
}

const counts = [1, ...WORKERS];
const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  const other = await measure("the other checkout, serial", resolve(process.argv[2]), 1);
  const here = {};
  for (const workers of counts) {
    here[workers] = await measure(`this checkout, workers=${workers}`, packageFile(""), workers);
    if (here[workers].score !== other.score) throw new Error("The scores differ.");
  }
  rounds.push({ other, here });
}

console.log("Median ratios to the other checkout's serial call");
for (const workers of counts) {
  const ratio = (figure) => median(rounds.map(({ other, here }) => here[workers][figure] / other[figure])).toFixed(2);
  const server = `server's CPU ${ratio("serverCpu")}, memory ${ratio("serverMemory")}`;
  const client = `Python's CPU ${ratio("clientCpu")}, memory ${ratio("clientMemory")}`;
  report(`workers=${workers}`, `time ${ratio("seconds")}; ${server}; ${client}`);
}
