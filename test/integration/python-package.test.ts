import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { blocksOf } from "../support/manual.js";
import { cleanUp, MAIN, scratchFolder } from "../support/processes.js";
import { ROOT, sh } from "./shell.js";

afterAll(cleanUp);

const UV = `${ROOT}/.cache/uv/bin/uv`;
/** The block that needs no extra. Its page has made the imports in earlier blocks. */
const { code } = blocksOf("docs/guide/own-problem.md").find((block) => block.code.includes("def mine(run)"));
const PROGRAM = `import adm_client as adm\nimport numpy as np\n${code}`;

/** A folder with an empty environment, which has that Python's bundled pip. */
async function project(version) {
  const cwd = scratchFolder();
  await sh(`${UV} run -q --no-project --python "$(${ROOT}/.ci/find-python ${version})" python -m venv .venv`, { cwd });
  writeFileSync(join(cwd, ".venv/bin/adm"), `#!/bin/sh\nexec node ${MAIN} "$@"\n`, { mode: 0o755 });
  return { cwd, run: (command) => sh(`unset PYTHONPATH && . .venv/bin/activate && ${command}`, { cwd }) };
}

test("from a wheel, on Python 3.10 with its oldest dependencies and no pandas, the manual's program runs", async () => {
  const { cwd, run } = await project("3.10");
  await sh(`git clone -q ${ROOT} clone && ${UV} build -q clone/clients/python -o wheels`, { cwd });
  await run(`${UV} pip install -q --resolution lowest-direct -r clone/clients/python/pyproject.toml && rm -rf clone`);
  await run(`${UV} pip install -q wheels/*.whl && ! python -c "import pandas"`);
  const inWorkers = "adm.compare({'m': lambda run: run.send([1, 0])}, 'zdt1', instances=1, workers=2).failures";
  expect(await run(`python -c "import adm_client as adm; print(${inWorkers})"`)).toBe("[]\n");
  await run("test -f .venv/lib/python3.10/site-packages/adm_client/py.typed");
  writeFileSync(join(cwd, "program.py"), PROGRAM);
  const verdict = await run("python program.py");
  console.log(verdict);
  const summary = JSON.parse(readFileSync(join(cwd, "results/summary.json"), "utf8"));
  expect(verdict).toBe(`${summary.verdict.join("\n")}\n`);
  expect([summary.complete, summary.methods, summary.rows.length]).toEqual([true, ["mine", "rpm"], 16]);
  expect(summary.listening.filter(({ interval }) => interval.low > 0)).toHaveLength(2);
});

test.each(["3.11", "3.13"])(
  "the manual's git URL installs with Python %s's pip, and plays in workers",
  async (version) => {
    const { run } = await project(version);
    const install = /^pip install .*git\+file:.*/m.exec(
      readFileSync(join(ROOT, "docs/reference/python.md"), "utf8"),
    )[0];
    await run(install.replace("/path/to/clone", ROOT.replace(/\/$/, "")));
    const program =
      "import adm_client as adm; mine = lambda run: run.send(run.problem.solve([0, 0])); " +
      "print(adm.compare({'mine': mine}, 'zdt1', instances=2, workers=2).table.runs.sum())";
    expect(await run(`python -c "${program}"`)).toBe("4\n");
  },
);
