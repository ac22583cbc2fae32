// Another user of a server, as a thread: it sends small iterations until told to stop, and reports its longest wait.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData as url } from "node:worker_threads";
import { unitBox } from "../test/support/numbers.js";
import { call } from "./tools.mjs";

let isStopped = false;
parentPort.once("message", () => {
  isStopped = true;
});

let longest = 0;
let session;
for (let step = 0; !isStopped; step++) {
  const n = session?.preference?.iteration;
  const { body, time } = await (n
    ? call(url, "PUT", `/v1/sessions/${session.id}/iterations/${n}`, { solutions: [[n / 26, 1 - n / 26]] })
    : call(url, "POST", "/v1/sessions", unitBox(2)));
  session = body;
  if (step === 3) parentPort.postMessage("warm");
  if (step > 3) longest = Math.max(longest, time);
  await sleep(10);
}
parentPort.postMessage(longest);
