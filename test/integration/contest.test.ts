import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { cleanUp, MAIN, scratchFolder, serve, start } from "../support/processes.js";
import { freePort, startNginx } from "./nginx.js";
import { ROOT, sh } from "./shell.js";

afterAll(cleanUp);

const NAMES = ["red", "green/2", "blüe team"];

test.each(["exact-1", "black-box-1"])(
  "three entrants play a contest like %s through nginx, and it outlives a killed server",
  async (like) => {
    const cwd = scratchFolder();
    const read = (file) => readFileSync(`${cwd}/${file}`, "utf8");
    const [port, inner] = await Promise.all([freePort(), freePort()]);
    const url = `https://127.0.0.1:${port}/adm`;
    const certificate = `${cwd}/lab.example.crt`;
    const env = { ADM_API_KEY: "organiser", ADM_PUBLIC_URL: url, NODE_EXTRA_CA_CERTS: certificate };
    const startServer = () =>
      serve(["--db", "class.sqlite", "--port", `${inner}`, "--log-level", "debug"], { cwd, env });
    const adm = (words) => sh(`node ${MAIN} ${words}`, { cwd, env: { ...env, ADM_URL: url } });
    const first = await startServer();
    await startNginx(cwd, port, first.url);

    const made = await adm(`contest create class --like ${like} --problems dtlz2 --instances 1`);
    const [announced] = /[\da-f]{64}/.exec(made);
    writeFileSync(`${cwd}/names.txt`, NAMES.join("\n"));
    await adm("contest tokens class names.txt");
    const tokens = read("tokens.csv").match(/adm_entry_\w+/g);

    const enter = (token) =>
      start([`${ROOT}/test/integration/entrant.py`, url, token], {
        cwd,
        program: [`${ROOT}/.cache/python/bin/python`],
        env: { PYTHONPATH: `${ROOT}/clients/python/src`, REQUESTS_CA_BUNDLE: certificate },
      });
    const entrants = tokens.map(enter);
    await Promise.all(entrants.map(({ child, done }) => Promise.race([once(child.stdout, "data"), done])));
    for (const { output } of entrants) expect(output.stdout, output.stderr).toContain("waiting");

    // The first two find the server gone, and carry on when it is back. The third is cut off too, and starts again.
    const { stdout, stderr } = await first.stop("SIGKILL");
    entrants[2].child.kill("SIGKILL");
    writeFileSync(`${cwd}/go`, "");
    await startServer();
    entrants[2] = enter(tokens[2]);
    for (const { code, ...said } of await Promise.all(entrants.map(({ done }) => done))) {
      expect(code, said.stderr).toBe(0);
      expect(said.stdout).toMatch(/ended 3 of its 3 runs .* hidden/);
    }

    await adm("contest close class --out results");
    const { secret, entries } = JSON.parse(read("results/summary.json"));
    expect(createHash("sha256").update(secret).digest("hex")).toBe(announced);
    expect(read("results/report.html")).toContain(secret);
    const scores = Object.fromEntries(entries.map(({ name, score }) => [name, score]));
    // One method met the same people, so the restart changed nothing.
    expect(scores.red).toBe(scores["green/2"]);
    expect(scores["blüe team"]).toBeLessThanOrEqual(scores.red);
    for (const token of tokens) expect(stdout + stderr + read("results/report.html")).not.toContain(token);

    const files = ["red", "green_2", "blüe_team"].map((stem) => `${stem}.jsonl.gz`);
    expect(readdirSync(`${cwd}/results/entries`).sort()).toEqual(files.toSorted());
    const verdicts = await Promise.all(files.map((file) => adm(`verify results/entries/${file}`)));
    for (const [place, verdict] of verdicts.entries()) {
      const name = NAMES[place];
      expect(verdict).toContain(`3 runs, ${place < 2 ? 30 : 23} iterations`);
      expect(verdict).toContain(`"${name}" scores ${scores[name].toFixed(1)}`);
      expect(verdict).toContain(announced);
    }
  },
);
