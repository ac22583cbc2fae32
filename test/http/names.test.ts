import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { nameKey } from "../../src/api/names.js";
import { useApi } from "../support/api.js";
import { unitBox } from "../support/numbers.js";
import { cleanUp, run, scratchFolder } from "../support/processes.js";

const headers = { authorization: "Bearer key" };
const api = useApi({ apiKey: "key" });
const TINY = { like: "exact-1", instanceCount: 1, problems: ["zdt1"] };
let url = "";

beforeAll(async () => {
  url = await api.app.listen({ host: "127.0.0.1", port: 0 });
});
afterAll(cleanUp);

/** Sends the path as it is, where `fetch` would drop the name ".". */
const statusOf = (method, path, body) =>
  new Promise((resolve, reject) => {
    request(url, { method, path, headers, agent: false }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end(JSON.stringify(body));
  });
const makeContest = (name) => api.ok("PUT", `/v1/benchmarks/${name}`, { ...TINY, secret: true }, headers);
const issue = (contest, entry) => statusOf("POST", `/v1/benchmarks/${contest}/entries/${entry}/token`);
const entriesOf = (contest) => api.store.entries.of(contest).map(({ name }) => name);

test.each([
  ["Ann Öberg", " ANN\u00a0 O\u0308BERG\u200b"],
  ["Ann B.", "Ann B"],
  ["Weiß", "WEISS"],
  ["İpek Işık", "ipek IŞIK"],
  ["O'Neil", "O\u2019Neil"],
  ["Team 1", "Ｔｅａｍ １"],
])("%s is the same name as %s", (one, other) => expect(nameKey(one)).toBe(nameKey(other)));

test("an accent or a space makes another name, and capitals never do", () => {
  expect(new Set(["Aberg", "Åberg", "Äberg", "A berg"].map(nameKey)).size).toBe(4);
  fc.assert(
    fc.property(fc.stringMatching(/^[a-zäöåßéçσςıжд ]+$/), (name) => nameKey(name.toUpperCase()) === nameKey(name)),
  );
});

test.each([".", "..", "%2E", "%20"])("nothing new may be called %s", async (name) => {
  await makeContest("dots");
  await api.ok("PUT", "/v1/studies/s", unitBox(2), headers);
  const statuses = [
    await statusOf("PUT", `/v1/studies/${name}`, unitBox(2)),
    await statusOf("PUT", `/v1/suites/${name}`, { studies: ["s"] }),
    await statusOf("PUT", `/v1/benchmarks/${name}`, TINY),
    await statusOf("PUT", `/v1/studies/s/methods/${name}/runs/1`),
    await statusOf("PUT", `/v1/benchmarks/exact-1/entries/${name}`),
    await issue("dots", name),
  ];
  expect(statuses).toEqual(statuses.map(() => 400));
});

test("a contest has one entry for each name, while elsewhere capitals tell methods apart", async () => {
  await makeContest("case");
  expect([await issue("case", "Ann"), await issue("case", "ANN"), await issue("case", "Ann")]).toEqual([200, 409, 200]);
  expect(await statusOf("PUT", "/v1/benchmarks/case/entries/ann%20")).toBe(409);
  for (const name of ["mine", "MINE"])
    expect(await statusOf("PUT", `/v1/benchmarks/exact-1/entries/${name}`)).toBe(201);
});

test("a second class list adds only the latecomers, and the names of an earlier version keep working", async () => {
  await makeContest("old");
  await api.store.write(() => {
    for (const name of [".", "Ann", "ANN", "Bob Lee"])
      api.store.entries.insert({ benchmark: "old", name, answers: "aspirations", isBaseline: false });
  });
  expect([await issue("old", "."), await issue("old", "ANN")]).toEqual([200, 200]);
  const cwd = scratchFolder();
  const contest = (...words) => run(["contest", ...words, "--url", url], { cwd, env: { ADM_API_KEY: "key" } });
  writeFileSync(`${cwd}/names.txt`, "ann\nBOB  LEE\n# left\nCon\n");
  const trial = await contest("tokens", "old", "names.txt", "--dry-run");
  expect(trial).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 token, for:\n {2}Con\n$/) });
  expect(trial.stderr).toContain("Left out line 3");
  expect([readdirSync(cwd), entriesOf("old").length]).toEqual([["names.txt"], 4]);

  expect((await contest("tokens", "old", "names.txt")).code).toBe(0);
  expect(readFileSync(`${cwd}/tokens.csv`, "utf8")).toMatch(/^name,token\nCon,\w+\n$/);
  expect(entriesOf("old")).toEqual([".", "ANN", "Ann", "Bob Lee", "Con"]);
  expect((await contest("close", "old")).code).toBe(0);
  expect(readdirSync(`${cwd}/adm-results/entries`).sort()).toEqual(
    ["ANN", "Ann-2", "Bob_Lee", "Con-2", "_"].map((stem) => `${stem}.jsonl.gz`),
  );
});
