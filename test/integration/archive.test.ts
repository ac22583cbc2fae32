import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parsePublicUrl } from "../../src/http/public-url.js";
import { startServer } from "../../src/http/server.js";
import { packageFile } from "../../src/package-files.js";
import { DEFINITION, fillStudy, linesOf, sealed } from "../archive/support.js";
import { fixture, openApi } from "../support/api.js";
import { cleanUp, run, scratchFolder, start } from "../support/processes.js";
import { sh } from "./shell.js";

let cwd = "";
beforeAll(() => {
  cwd = scratchFolder();
});
afterAll(cleanUp);

const at = (name) => join(cwd, name);
const adm = (command, env = {}) => run(command.split(" "), { cwd, env });
const RELEASED = packageFile("test/fixtures/databases/1.sqlite");

test("a study of the released version is exported with its database untouched, and verified as far as it can be", async () => {
  copyFileSync(RELEASED, at("old.sqlite"));
  writeFileSync(at("old.gz"), "mine");
  expect((await adm("export old old.gz --db old.sqlite")).stderr).toMatch(/exists already/);
  expect(readFileSync(at("old.gz"), "utf8")).toBe("mine");
  expect((await adm("export old old.gz --db old.sqlite --force")).code).toBe(0);
  expect(readFileSync(at("old.sqlite")).equals(readFileSync(RELEASED))).toBe(true);
  const { code, stdout } = await adm("verify old.gz");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Not checked, in 1 study, the optima: .*digest/)]);

  const lines = linesOf(readFileSync(at("old.gz")));
  lines.find(({ type }) => type === "iteration").solutions[0][0] = 0.5;
  writeFileSync(at("forged.gz"), sealed(lines));
  const forged = await adm("verify forged.gz");
  expect([forged.code, forged.stderr]).toEqual([1, expect.stringMatching(/^adm: .*instance 1, iteration 1: score is/)]);
  expect(readdirSync(cwd).filter((name) => name.includes("scratch"))).toEqual([]);
});

test("it goes to a server under a sub-path and back, and its open run answers as the released version did", async () => {
  const publicUrl = parsePublicUrl("https://example.org/lab/adm");
  const server = await startServer({ host: "127.0.0.1", port: 0, db: ":memory:", apiKey: "key", publicUrl });
  try {
    const url = `${server.url}/lab/adm/`;
    const env = { ADM_API_KEY: "key", ADM_DB: "unused.sqlite" };
    expect((await adm(`import old.gz --url ${url}`, env)).stdout).toMatch(/Restored the study "old": 2 runs/);
    expect((await adm(`export old back.gz --url ${url}`, env)).code).toBe(0);
    expect(linesOf(readFileSync(at("back.gz")))).toEqual(linesOf(readFileSync(at("old.gz"))));
    const { id } = linesOf(readFileSync(at("old.gz"))).find(({ status }) => status === "active");
    const exchanges = fixture("databases/1.json").exchanges.filter(({ path }) => path.includes(id));
    expect(exchanges).toHaveLength(4);
    for (const { method, path, body, answer } of exchanges) {
      const request = { method, body: JSON.stringify(body), headers: { authorization: "Bearer key" } };
      expect(await (await fetch(server.url + path, request)).json()).toMatchObject(answer);
    }
  } finally {
    await server.close();
  }
});

test("an import does not upgrade a database that an earlier version has open", async () => {
  const held = new Database(at("old.sqlite"));
  held.pragma("journal_mode = WAL");
  held.pragma("user_version");
  const { code, stderr } = await adm("import old.gz --db old.sqlite");
  expect([code, stderr, held.pragma("user_version", { simple: true })]).toEqual([
    1,
    expect.stringMatching(/earlier version of adm is using/),
    1,
  ]);
  held.close();
});

test("an import that is killed midway shows nothing to the server beside it, and can be repeated", async () => {
  const lines = linesOf(readFileSync(at("old.gz")));
  for (const line of lines)
    if (line.type === "iteration") line.attributes = line.solutions.map(() => ({ log: "x".repeat(2 ** 19) }));
  writeFileSync(at("large.gz"), sealed(lines));
  const api = await openApi({ file: at("live.sqlite") });
  const count = (table, on = api) => on.store.db.prepare(`SELECT count(*) FROM ${table}`).pluck().get();
  const { child, done } = start(["import", "large.gz", "--db", "live.sqlite"], { cwd });
  while (count("iterations") === 0 && child.exitCode === null) await sleep(2);
  child.kill("SIGKILL");
  await done;
  // Deleting anything empties the trash, which must leave an import alone.
  await api.ok("DELETE", `/v1/sessions/${(await api.open()).id}`);
  expect(count("iterations")).toBeGreaterThan(0);
  expect([(await api.get("/v1/studies")).total, (await api.get("/v1/sessions")).total]).toEqual([0, 0]);
  const leftOver = at(readdirSync(cwd).find((name) => name.includes("scratch")));

  expect((await adm("import large.gz --db live.sqlite")).code).toBe(0);
  const { sessions } = (await api.app.inject("/v1/sessions")).json();
  expect(sessions.map(({ id }) => id).sort()).toEqual(lines.flatMap(({ id }) => id ?? []).sort());
  await api.close();
  // The next start removes what the killed import left.
  const restarted = await openApi({ file: at("live.sqlite") });
  const left = () => ["studies", "iterations"].map((table) => count(table, restarted));
  await expect.poll(left, { timeout: 60_000 }).toEqual([1, 6]);
  await restarted.close();
  expect(existsSync(leftOver)).toBe(false);
});

test("pandas reads an archive and solutions.csv as the docs say, with every digit", async () => {
  const api = await openApi({ file: at("rich.sqlite") });
  const ok = async (method, url, payload) => (await api.app.inject({ method, url, payload })).body;
  await api.ok("PUT", "/v1/studies/trial", DEFINITION);
  await fillStudy(async (...request) => JSON.parse((await ok(...request)) || "{}"), "trial");
  await api.ok("PUT", "/v1/suites/trial", { studies: ["trial"] });
  writeFileSync(at("solutions.csv"), await api.get("/v1/studies/trial/solutions.csv"));
  await api.close();
  expect((await adm("export trial fronts.jsonl.gz --db rich.sqlite")).stderr).toMatch(/--study or --suite/);
  expect((await adm("export trial fronts.jsonl.gz --db rich.sqlite --suite")).stdout).toMatch(/Wrote the suite/);

  const [, documented] = /```python\n(.*?)```/s.exec(readFileSync(packageFile("docs/reference/archive.md"), "utf8"));
  const check = `
import json
assert len(pd.read_json("fronts.jsonl.gz", lines=True)) == len(lines)
table = pd.read_csv("solutions.csv", float_precision="round_trip")
print(json.dumps([rows["solutions"].tolist(), table[["cost", "yield"]].values.tolist(), summary["name"]]))`;
  writeFileSync(at("read.py"), documented + check);
  const sent = linesOf(readFileSync(at("fronts.jsonl.gz"))).flatMap(({ solutions = [] }) => solutions);
  expect(sent).toContainEqual([1e20, 2]);
  expect(JSON.parse(await sh("python read.py", { cwd }))).toEqual([sent, sent, "trial"]);
});
