import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

export const median = (values) => percentile(values, 0.5);
export const total = (values) => values.reduce((a, b) => a + b, 0);
export const ms = (time) => `${Number(time.toPrecision(3)).toLocaleString("en")} ms`;

export function timed(work) {
  const started = performance.now();
  const result = work();
  return { result, time: performance.now() - started };
}

/** A process's peak resident memory, where Linux's /proc tells it. */
export function peakMemory(pid = process.pid) {
  try {
    return `${Math.round(Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024)} MB`;
  } catch {
    return "unknown";
  }
}

/** The CPU time of all a process's threads, in seconds, where Linux's /proc tells it. */
export function cpuTime(pid) {
  try {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
    return (Number(user) + Number(system)) / 100;
  } catch {
    return undefined;
  }
}

export const report = (what, figures) => console.log(`  ${what.padEnd(58)} ${figures}`);

const agent = new Agent({ keepAlive: true });

/** One request to a server of our own on loopback. It resolves with the status, the text and the time taken. */
export function send(url, method, path, body) {
  const payload = JSON.stringify(body);
  const started = performance.now();
  return new Promise((resolve, reject) => {
    const headers = payload === undefined ? {} : { "content-type": "application/json" };
    const outgoing = request(url + path, { method, agent, headers }, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      response.on("end", () =>
        resolve({
          status: response.statusCode,
          text: Buffer.concat(chunks).toString(),
          time: performance.now() - started,
        }),
      );
    });
    outgoing.on("error", reject).end(payload);
  });
}

export async function call(...args) {
  const { status, text, time } = await send(...args);
  if (status >= 300) throw new Error(text);
  return { body: JSON.parse(text), time };
}
