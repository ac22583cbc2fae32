import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

const children = new Set();
const folders = [];

/** Kills what is still running and removes the scratch folders. */
export function cleanUp() {
  for (const child of children) child.kill("SIGKILL");
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
process.on("exit", cleanUp);

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "adm-test-")));
  return folders.at(-1);
}

/** Starts the built command, or another `program`. `done` gives its exit code and output. */
export function start(args, { env = {}, cwd, program = [process.execPath, MAIN] } = {}) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("ADM_")));
  const child = spawn(program[0], [...program.slice(1), ...args], { cwd, env: { ...inherited, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  children.add(child);
  const done = once(child, "close").then(([code]) => {
    children.delete(child);
    return { code, ...output };
  });
  return { child, output, done };
}

export const run = (args, options) => start(args, options).done;

/** A real server, on a free port unless the arguments name one. */
export const serve = (args, options) => listening(start(["serve", "--port", "0", ...args], options));

/** Waits for a started server to print its address. */
export async function listening({ child, output, done }) {
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", () => resolve(/http:\S+/.exec(output.stdout)?.[0]));
    done.then(({ stderr }) => reject(new Error(stderr)));
  });
  const call = async (method, path, body, headers) => {
    const response = await fetch(url + path, { method, body: JSON.stringify(body), headers });
    return { status: response.status, body: await response.json() };
  };
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return done;
  };
  return { url, pid: child.pid, call, stop };
}
