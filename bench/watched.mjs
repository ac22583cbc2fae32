import { Worker } from "node:worker_threads";
import { ms, peakMemory, report } from "./tools.mjs";

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

/** Times `work` while another user, on a thread of its own, sends small iterations one after another. It may return its size in bytes. */
export async function watched({ url, pid }, what, work) {
  const neighbour = new Worker(new URL("neighbour.mjs", import.meta.url), { workerData: url });
  const message = () => new Promise((resolve, reject) => neighbour.once("message", resolve).once("error", reject));
  await message();
  const started = performance.now();
  const bytes = await work();
  const time = performance.now() - started;
  neighbour.postMessage("stop");
  const longest = await message();
  await neighbour.terminate();
  const size = bytes > 1e5 ? ` for ${megabytes(bytes)}` : "";
  report(what, `${ms(time)}${size}; others wait up to ${ms(longest)}; peak ${peakMemory(pid)}`);
}
