// Follows the README and the guide as a reader does: page by page, in one folder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { blocksOf, proseOf } from "../support/manual.js";
import { cleanUp, MAIN, scratchFolder, serve } from "../support/processes.js";
import { sh } from "./shell.js";
import { simulatedClass } from "./simulated-class.js";

afterAll(cleanUp);

const GUIDE = proseOf("README.md").match(/(?<=\| \[\d\. .*\]\()docs\/guide\/[^)]*/g);
const END_OF_BLOCK = "=== end of block ===";

const cwd = scratchFolder();
writeFileSync(join(cwd, "adm"), `#!/bin/sh\nexec node ${MAIN} "$@"\n`, { mode: 0o755 });

/** The blocks to run, each with the text block that follows it. Those marked `skip` are left out. */
function stepsOf(page) {
  const blocks = blocksOf(page);
  return blocks
    .map((block, index) => ({ ...block, shown: blocks[index + 1]?.kind === "text" ? blocks[index + 1].code : "" }))
    .filter(({ kind }) => kind === "python" || kind === "sh");
}

/** One program for the page, since its Python blocks continue each other. */
function programOf(steps) {
  const inPython = ({ kind, code }) =>
    kind === "python" ? code : `subprocess.run(["bash", "-euc", ${JSON.stringify(code)}], check=True)`;
  return ["import subprocess", ...steps.flatMap((step) => [inPython(step), `print("${END_OF_BLOCK}")`])].join("\n");
}

test.each(["README.md", ...GUIDE])("the code of %s runs, and prints what the page shows", async (page) => {
  const key = page.endsWith("server.md") ? { ADM_API_KEY: "the-lab's-key" } : undefined;
  const server = await serve(["--db", ":memory:"], { env: key });
  const steps = stepsOf(page);
  writeFileSync(join(cwd, "page.py"), programOf(steps).replaceAll("http://127.0.0.1:8080", server.url));
  const env = { OMP_NUM_THREADS: "1", ...(key && { ...key, ADM_URL: server.url }) };
  const { watch, done } = simulatedClass();
  const output = await sh('PATH="$PWD:$PATH" python -u page.py', { cwd, env, watch }).finally(server.stop);
  await done();

  const printed = output.split(END_OF_BLOCK);
  expect(printed).toHaveLength(steps.length + 1);
  for (const [index, { shown }] of steps.entries()) {
    // A page may wrap a line, and puts … where it leaves something out.
    const unwrapped = (text) => text.replace(/\s+/g, " ").trim();
    for (const part of shown.split("…")) expect.soft(unwrapped(printed[index])).toContain(unwrapped(part));
  }
});
