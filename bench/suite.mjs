import { setTimeout as sleep } from "node:timers/promises";
import { cleanUp, scratchFolder, start } from "../test/support/processes.js";
import { cpuTime, peakMemory, report } from "./tools.mjs";

export const COMMANDS = {
  suite: "suite --problems dtlz1,dtlz2,convex-dtlz2,dtlz7 --objectives 3,5,8 --methods rpm,nimbus",
  demo: "study --problem three-wells --methods rpm,nimbus --instances 100",
};

/** One command, from its start until its files are written into `out`. */
export async function timeCommand(command, out, program) {
  const started = performance.now();
  const { child, done } = start([...command.split(" "), "--out", out], { program });
  let [memory, cpu] = ["unknown", undefined];
  // Both figures go with the process, so the last that could be read are kept.
  while (child.exitCode === null && child.signalCode === null) {
    const peak = peakMemory(child.pid);
    if (peak !== "unknown") memory = peak;
    cpu = cpuTime(child.pid) ?? cpu;
    await sleep(50);
  }
  const { code, stderr } = await done;
  const seconds = (performance.now() - started) / 1000;
  if (code !== 0) throw new Error(stderr);
  return { seconds, text: `${seconds.toFixed(1)} s, ${cpu?.toFixed(1) ?? "unknown"} s of CPU, ${memory}` };
}

/** 24 studies, 1,440 runs and 14,400 iterations. */
export async function suite() {
  report("adm suite, with 3, 5 and 8 objectives", (await timeCommand(COMMANDS.suite, scratchFolder())).text);
  cleanUp();
}
