import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { blocksOf } from "../support/manual.js";
import { cleanUp, MAIN, scratchFolder } from "../support/processes.js";
import { ROOT, sh } from "./shell.js";

afterAll(cleanUp);

const UV = `${ROOT}/.cache/uv/bin/uv`;
const [{ code: PROGRAM }] = blocksOf("docs/guide/own-problem.md");

/** A folder with an empty environment. Its Python is pyenv's if there is one; otherwise uv finds or fetches it. */
async function project(version) {
  const cwd = scratchFolder();
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const own = existsSync(versions) && readdirSync(versions).find((name) => name.startsWith(`${version}.`));
  await sh(`${UV} venv -q --python ${own ? join(versions, own, "bin/python") : version}`, { cwd });
  writeFileSync(join(cwd, ".venv/bin/adm"), `#!/bin/sh\nexec node ${MAIN} "$@"\n`, { mode: 0o755 });
  return { cwd, run: (command) => sh(`unset PYTHONPATH && . .venv/bin/activate && ${command}`, { cwd }) };
}

test("from a wheel, on Python 3.10 with its oldest dependencies and no pandas, the manual's program runs", async () => {
  const { cwd, run } = await project("3.10");
  await sh(`git clone -q ${ROOT} clone && ${UV} build -q clone/clients/python -o wheels`, { cwd });
  await run(`${UV} pip install -q --resolution lowest-direct -r clone/clients/python/pyproject.toml && rm -rf clone`);
  await run(`${UV} pip install -q wheels/*.whl && ! python -c "import pandas"`);
  await run("test -f .venv/lib/python3.10/site-packages/adm_client/py.typed");
  writeFileSync(join(cwd, "program.py"), PROGRAM);
  const verdict = await run("python program.py");
  console.log(verdict);
  const summary = JSON.parse(readFileSync(join(cwd, "results/summary.json"), "utf8"));
  expect(verdict).toBe(`${summary.verdict.join("\n")}\n`);
  expect([summary.complete, summary.methods, summary.rows.length]).toEqual([true, ["mine", "rpm"], 16]);
  expect(summary.listening.filter(({ interval }) => interval.low > 0)).toHaveLength(2);
});

test("from a git URL, on Python 3.13 with pandas, it gives data frames", async () => {
  const { run } = await project("3.13");
  await run(`${UV} pip install -q "adm-client[pandas] @ git+file://${ROOT}#subdirectory=clients/python"`);
  const program =
    "import adm_client as adm; print(adm.compare({}, 'zdt1', baselines='rpm', instances=2).table.runs.sum())";
  expect(await run(`python -c "${program}"`)).toBe("4\n");
});
