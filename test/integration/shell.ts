import { expect } from "vitest";
import { packageFile } from "../../src/package-files.js";
import { start } from "../support/processes.js";

export const ROOT = packageFile("");

/** Runs a shell command, which must succeed, and returns what it printed. Python comes from .ci/install. `watch` gets all its output so far. */
export async function sh(command, { cwd = ROOT, env = {}, watch = (_output) => undefined } = {}) {
  const PATH = `${packageFile(".cache/python/bin")}:${process.env.PATH}`;
  const { child, output, done } = start(["--norc", "-euo", "pipefail", "-c", command], {
    program: ["bash"],
    cwd,
    env: { PATH, ...env },
  });
  child.stdout.on("data", () => watch(output.stdout));
  const { code, stdout, stderr } = await done;
  expect(code, `${command}\n${stdout.slice(-6000)}\n${stderr.slice(-4000)}`).toBe(0);
  return stdout;
}

/** Installs another version of Node from its npm package, and returns the folder with its bin and include. */
export async function nodeFolder(major, cwd) {
  await sh(`npm install --prefix . --no-save --ignore-scripts node-linux-${process.arch}@${major}`, { cwd });
  return `${cwd}/node_modules/node-linux-${process.arch}`;
}
