import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Refusal } from "../../src/api/refusal.js";
import { useApi } from "../support/api.js";
import { unitBox } from "../support/numbers.js";
import { cleanUp, run, scratchFolder } from "../support/processes.js";
import { exported, sendArchive, verified } from "./helpers.js";
import { linesOf, sealed } from "./support.js";

const key = { authorization: "Bearer key" };
const [source, target, host] = [useApi({ threads: 1 }), useApi({ threads: 1 }), useApi({ threads: 1, apiKey: "key" })];
const TINY = { like: "exact-1", instanceCount: 1, problems: ["zdt1"] };
const BASE = "/v1/benchmarks/small";
const archives = {};
const refusal = ({ status, body }) => [status, body.code];
const importAs = (archive, name) => target.call("POST", `/v1/archives?${new URLSearchParams({ as: name })}`, archive);

async function finishBaseline(path) {
  while (!(await source.ok("PUT", path)).done);
}

beforeAll(async () => {
  await source.ok("PUT", BASE, TINY);
  await source.ok("PUT", `${BASE}/entries/mine`);
  await source.ok("PUT", `${BASE}/entries/mine/runs/1`);
  await source.ok("DELETE", `${BASE}/entries/mine/runs/1`);
  const { id } = await source.ok("PUT", `${BASE}/entries/mine/runs/1`);
  await source.ok("PUT", `/v1/runs/${id}/iterations/1`, { solutions: [[0.25, 0.5]] });
  await source.ok("POST", `/v1/runs/${id}/finish`);
  for (const method of ["asf", "tchebycheff"]) await finishBaseline(`${BASE}/baselines/${method}`);
  for (const name of ["mine", "asf", "tchebycheff"])
    archives[name] = await exported(source, name, "benchmarks/small/entries");
});
afterAll(cleanUp);

function withAnswers(archive, answers) {
  return sealed(linesOf(archive).map((line) => (line.type === "entry" ? { ...line, answers } : line)));
}

test("an entry can be imported under another name, with its runs, score and restarts", async () => {
  expect((await sendArchive(target, archives.mine)).status).toBe(201);
  const again = await sendArchive(target, archives.mine);
  expect([...refusal(again), again.body.detail]).toEqual([409, "entry-conflict", expect.stringContaining("--as")]);
  const { body, headers } = await importAs(archives.mine, "their & mine");
  expect([body.name, headers.location]).toEqual(["their & mine", `${BASE}/entries/their%20%26%20mine`]);
  const original = await source.get(`${BASE}/entries/mine`);
  expect(original).toMatchObject({ restarts: 1, finished: 1 });
  expect(await target.get(headers.location)).toEqual({ ...original, name: "their & mine" });
  expect((await target.ok("PUT", `${headers.location}/runs/1`)).status).toBe("finished");
  expect(await verified(await exported(target, "their & mine", "benchmarks/small/entries"))).toMatchObject({
    name: "their & mine",
    score: expect.closeTo(original.score, 9),
  });
  expect(refusal(await importAs(archives.asf, "mine"))).toEqual([409, "entry-conflict"]);
  for (const name of ["", "..", "x".repeat(101)]) expect((await importAs(archives.mine, name)).status).toBe(400);
});

test("a baseline's entry under another baseline's name is no longer that method's", async () => {
  expect((await importAs(archives.asf, "tchebycheff")).status).toBe(201);
  expect((await verified(await exported(target, "tchebycheff", "benchmarks/small/entries"))).runs).toBe(3);
});

test("a study and a suite can be imported beside themselves, and joined under the new name", async () => {
  const definitions = {
    studies: { problem: "zdt1", instances: { count: 2 } },
    suites: { problems: ["zdt1", "zdt2"], instances: { count: 2 } },
  };
  for (const [plural, definition] of Object.entries(definitions)) {
    await source.ok("PUT", `/v1/${plural}/mine`, definition);
    await finishBaseline(`/v1/${plural}/mine/baselines/asf`);
    const archive = await exported(source, "mine", plural);
    expect((await sendArchive(target, archive)).status).toBe(201);
    expect((await importAs(archive, "theirs")).body).toMatchObject({ name: "theirs", warnings: [] });
    expect((await target.call("PUT", `/v1/${plural}/theirs`, definition)).status).toBe(200);
    await target.ok("DELETE", `/v1/${plural}/mine`);
    const methodsOf = async (api, name) => (await api.get(`/v1/${plural}/${name}/summary`)).methods;
    expect(await methodsOf(target, "theirs")).toEqual(await methodsOf(source, "mine"));
    expect((await verified(await exported(target, "theirs", plural))).name).toBe("theirs");
  }
});

test("adm import takes --as, with a database and with a server", async () => {
  const cwd = scratchFolder();
  await source.ok("PUT", "/v1/studies/box", unitBox(2));
  writeFileSync(`${cwd}/box.jsonl.gz`, await exported(source, "box"));
  const url = await target.app.listen({ host: "127.0.0.1", port: 0 });
  for (const flags of [[], ["--url", url]]) {
    const { stdout } = await run(["import", "box.jsonl.gz", "--as", "ö + 1", ...flags], { cwd });
    expect(stdout).toContain('Restored the study "ö + 1"');
  }
});

test("an entry's answers are refused where the record contradicts them, and doubted where it cannot tell", async () => {
  await expect(verified(withAnswers(archives.tchebycheff, "aspirations"))).rejects.toThrow(/aspirations/);
  await expect(verified(withAnswers(archives.asf, "comparisons"))).rejects.toThrow(/"asf" takes aspirations/);
  const edited = withAnswers(archives.mine, "comparisons");
  expect((await verified(edited)).caveats).toEqual([expect.stringContaining("comparisons")]);
  expect((await importAs(edited, "edited")).body.warnings).toMatchObject([{ code: "answers-unproved" }]);
  for (const archive of Object.values(archives)) expect((await verified(archive)).caveats).toEqual([]);
});

test("a value of the wrong type, anywhere in an entry's archive, is never a fault of the server", async () => {
  const pathsIn = (value, path) =>
    value && typeof value === "object"
      ? [path, ...Object.entries(value).flatMap(([step, part]) => pathsIn(part, [...path, step]))]
      : [path];
  const paths = linesOf(archives.mine).flatMap((line, index) => pathsIn(line, [index]).slice(1));
  const withValue = (path, value) => {
    const lines = linesOf(archives.mine);
    path.slice(0, -1).reduce((part, step) => part[step], lines)[path.at(-1)] = value;
    return sealed(lines);
  };
  const odd = { toString: 1 };
  for (const field of ["name", "digest", "like"])
    expect((await importAs(withValue([1, "definition", field], odd), "odd")).status).toBe(400);
  const values = fc.constantFrom(odd, [odd], null, "constructor", -1, []);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), values, (path, value) =>
      verified(withValue(path, value)).then(
        () => true,
        (error) => error instanceof Refusal,
      ),
    ),
    { numRuns: 60 },
  );
});

test("a closed contest takes no import where it was held, while a copy takes every published archive", async () => {
  const contest = "/v1/benchmarks/class";
  await host.ok("PUT", contest, { ...TINY, secret: true }, key);
  for (const name of ["one", "two"]) await host.ok("PUT", `${contest}/entries/${name}`, {}, key);
  await host.ok("POST", `${contest}/close`, undefined, key);
  const published = [];
  for (const name of ["one", "two"]) {
    published.push(
      (await host.app.inject({ url: `${contest}/entries/${name}/archive.jsonl.gz`, headers: key })).rawPayload,
    );
    expect((await sendArchive(target, published.at(-1))).status).toBe(201);
  }
  const late = async () => refusal(await host.call("POST", "/v1/archives?as=late", published[0], key));
  expect(await late()).toEqual([409, "contest-closed"]);

  // An earlier version kept no mark of having closed it, but its tokens tell.
  await host.ok("POST", `${contest}/entries/one/token`, undefined, key);
  host.store.db.exec("UPDATE benchmarks SET is_closed = 1");
  expect(await late()).toEqual([409, "contest-closed"]);
  expect(host.store.entries.of("class")).toHaveLength(2);
});
