import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { MODELS } from "../../src/adm/models/kinds.js";
import { FORMAT } from "../../src/archive/format.js";
import { summaryLines } from "../../src/archive/summary.js";
import { packageFile } from "../../src/package-files.js";
import { playRun, useApi } from "../support/api.js";
import { cleanUp } from "../support/processes.js";
import { exported, sendArchive, verified } from "./helpers.js";
import { DEFINITION, fillStudy, linesOf, onFront, sealed } from "./support.js";

const NAME = "a/b ü";
const PATH = `/v1/studies/${encodeURIComponent(NAME)}`;
const [source, target] = [useApi({ threads: 1 }), useApi({ threads: 1 })];
let archive: Buffer;

beforeAll(async () => {
  await source.ok("PUT", PATH, DEFINITION);
  await fillStudy(source.ok, NAME);
  archive = await exported(source, NAME);
});
afterAll(cleanUp);

const rowCount = ({ store }, table) => store.db.prepare(`SELECT count(*) FROM ${table}`).pluck().get();

/** Changes the first line of that type which passes the test. */
function edited(type, change, where = () => true) {
  const lines = linesOf(archive);
  change(lines.find((line) => line.type === type && where(line)));
  return sealed(lines);
}

const without = (drop) => sealed(linesOf(archive).filter((line) => !drop(line)));
const second = ({ iteration }) => iteration === 2;
const set = (fields) => (line) => Object.assign(line, fields);

test("a restored study answers every request as the original does, and its open runs carry on", async () => {
  const { status, body, headers } = await sendArchive(target, archive);
  expect(body).toEqual({ kind: "study", name: NAME, studies: 1, runs: 8, iterations: 19, queries: 13, warnings: [] });
  expect([status, headers.location]).toEqual([201, PATH]);
  expect(linesOf(await exported(target, NAME))).toEqual(linesOf(archive));

  const same = async (...request) => expect(await target.ok(...request)).toEqual(await source.ok(...request));
  for (const part of ["", "/summary", "/results.csv", "/solutions.csv", "/front"]) await same("GET", PATH + part);
  await same("PUT", PATH, DEFINITION);
  const lines = linesOf(archive);
  expect(lines.at(-2).summary).toEqual(await source.get(`${PATH}/summary`));
  expect(lines.at(-2).summary.cautions.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["runs-restarted", "uncounted-rankings"]),
  );
  let path = "";
  for (const line of lines) {
    if (line.type === "run") {
      path = `/v1/sessions/${line.id}`;
      for (const part of ["", "/iterations", "/pool", "/queries"]) await same("GET", path + part);
    } else if (line.type === "iteration") {
      const { solutions, variables, attributes, evaluations } = line;
      await same("PUT", `${path}/iterations/${line.iteration}`, { solutions, variables, attributes, evaluations });
    }
  }
  const open = lines.filter(({ status }) => status === "active");
  expect(open).toHaveLength(3);
  for (const { id, completedIterations: n, completedQueries } of open) {
    const points = [onFront(0.3), onFront(0.9)];
    await same("PUT", `/v1/sessions/${id}/queries/${completedQueries + 1}`, { kind: "choice", points });
    await same("PUT", `/v1/sessions/${id}/iterations/${n + 1}`, { solutions: points });
  }
  await same("GET", `${PATH}/summary`);
});

test("a name that exists is refused, and once it is deleted the archive restores the earlier state", async () => {
  const { status, body } = await sendArchive(target, archive);
  expect([status, body.code]).toEqual([409, "study-conflict"]);
  await target.ok("DELETE", PATH);
  const twice = await Promise.all([sendArchive(target, archive), sendArchive(target, archive)]);
  expect(twice.map(({ status }) => status).sort()).toEqual([201, 409]);
  expect(linesOf(await exported(target, NAME))).toEqual(linesOf(archive));
  expect(rowCount(target, "studies")).toBe(1);
  await target.ok("DELETE", PATH);
});

test("an archive verifies, also unpacked and as an editor on Windows would save it", async () => {
  const result = await verified(archive);
  expect(result).toMatchObject({ runs: 8, caveats: [], rounded: 0, verdict: linesOf(archive).at(-2).summary.verdict });
  const saved = `\ufeff${gunzipSync(archive).toString().replaceAll("\n", "\r\n")}\r\n`;
  expect(await verified(saved)).toEqual(result);
});

const nudge = (holder, key, factor = 1 + 1e-6) => Object.assign(holder, { [key]: holder[key] * factor });

test.each([
  ["a solution", () => edited("iteration", set({ solutions: [onFront(0.7), onFront(0.8)] })), /iteration 1: score is/],
  [
    "a preference",
    () => edited("iteration", (line) => nudge(line.preference.aspiration, 1), second),
    /method "asks", instance 1, iteration 2: preference.aspiration\[1\] is [\d.]+ in the file, but comes out as/,
  ],
  [
    "a classification",
    () => edited("iteration", (line) => delete line.preference.classification, second),
    /preference.classification is absent/,
  ],
  [
    "an answer",
    () => edited("query", (line) => line.preferred.fill((line.preferred[0] + 1) % 3)),
    /query 1: preferred\[0\]/,
  ],
  ["a wrong answer", () => edited("query", (line) => set({ wrong: !line.wrong })(line)), /query 1: wrong is/],
  [
    "a warning",
    () => edited("iteration", set({ warnings: [] }), (line) => line.warnings.length),
    /warnings\[0\] is absent/,
  ],
  ["a stop reason", () => edited("run", set({ stopReason: "target-reached" })), /after iteration 4: stopReason is/],
  ["an end by the client", () => edited("run", set({ stopReason: "client" })), /after iteration 4: status is/],
  ["a best solution", () => edited("run", (line) => nudge(line.best.objectives, 0)), /best.objectives\[0\]/],
  ["an optimum", () => edited("instance", (line) => nudge(line, "optimumScore")), /instance 1: optimumScore is/],
  ["a weight", () => edited("instance", (line) => nudge(line.weights, 1)), /instance 1: weights\[1\] is/],
  ["a seed", () => edited("instance", (line) => line.seed++), /instance 1: seed is/],
  [
    "a mean",
    () => edited("summary", ({ summary }) => nudge(summary.methods[1].accuracy, "mean")),
    /summary of the study "a\/b ü": methods\[1\].accuracy.mean is/,
  ],
  ["a p-value", () => edited("summary", ({ summary }) => nudge(summary.comparisons[0], "pValue")), /\[0\].pValue is/],
  ["a caution", () => edited("summary", ({ summary }) => summary.cautions.pop()), /cautions\[\d\] is absent/],
  ["the verdict", () => edited("summary", ({ summary }) => summary.verdict.fill("Mine wins.")), /verdict\[0\] is/],
  ["the restarts", () => edited("study", set({ restarts: [] })), /methods\[1\].restarts is 1/],
  ["a run", () => without((line) => line.method === "asks" && line.instance === 2), /methods\[0\].runs is 2 .* as 1/],
])("verifying names the place where someone has changed %s", async (_, forge, complaint) => {
  await expect(verified(forge())).rejects.toMatchObject({
    code: "archive-differs",
    message: expect.stringMatching(complaint),
  });
});

test("a change that no figure depends on shows in the checksum", async () => {
  const changed = gunzipSync(archive).toString().replace("=round", "square");
  await expect(verified(changed)).rejects.toThrow(/has been changed/);
  expect((await sendArchive(target, gzipSync(changed))).body.detail).toMatch(/has been changed/);
});

test("last digits may differ, and are counted", async () => {
  const lines = linesOf(archive);
  for (const line of lines) if (line.type === "instance") nudge(line, "optimumScore", 1 + 4e-16);
  expect((await verified(sealed(lines))).rounded).toBeGreaterThan(4);
});

test("of another version's summary the figures are checked, and what is not is said", async () => {
  const earlier = (change) => {
    const lines = linesOf(archive);
    const { summary } = lines.find(({ type }) => type === "summary");
    const comparisons = summary.comparisons.filter(({ indicator }) => indicator !== "anytimeAccuracy");
    lines[0].version = "0.2.0";
    Object.assign(summary, { version: "0.2.0", verdict: ["In other words."], comparisons });
    for (const method of summary.methods) delete method.anytimeAccuracy;
    change(summary);
    return sealed(lines);
  };
  const { caveats } = await verified(
    earlier(({ comparisons }) => set({ interval: { low: -9, high: 9 } })(comparisons[0])),
  );
  expect(caveats.join()).toMatch(/sentences.*adm 0.2.0.*intervals.*corrected/);
  await expect(verified(earlier(({ methods }) => nudge(methods[0].accuracy, "mean")))).rejects.toThrow(/accuracy.mean/);
  await expect(verified(earlier(({ comparisons }) => nudge(comparisons[0], "pValue")))).rejects.toThrow(/pValue/);
});

test.each([undefined, "0.2.0"])(
  "the first line decides the version, whatever the summary says: %s",
  async (version) => {
    const forged = edited("summary", ({ summary }) => Object.assign(summary, { version, verdict: ["Mine wins."] }));
    await expect(verified(forged)).rejects.toMatchObject({ code: "archive-differs" });
  },
);

test("an earlier version's suite is not held to the ranks that an incomplete method moved, but to its means", async () => {
  await source.ok("PUT", "/v1/suites/earlier", { studies: [NAME] });
  const suite = await exported(source, "earlier", "suites");
  const earlier = (change) => {
    const lines = linesOf(suite);
    for (const { summary } of lines.filter(({ type }) => type === "summary")) summary.version = "0.2.0";
    lines[0].version = "0.2.0";
    change(lines.at(-2).summary);
    return sealed(lines);
  };
  const { caveats } = await verified(earlier(({ rankings }) => set({ methods: [] })(rankings[0])));
  expect(caveats.join()).toContain("the ranks and gains beside an incomplete method");
  await expect(verified(earlier(({ rows }) => nudge(rows[0].methods[0], "mean")))).rejects.toThrow(/rows\[0\].*mean/);
  await source.ok("DELETE", "/v1/suites/earlier");
});

test("an import restores what was recorded where this version would answer otherwise, and says so", async () => {
  const other = edited("iteration", (line) => nudge(line.preference.aspiration, 0, 0.9), second);
  const { body } = await sendArchive(target, other);
  expect(body.warnings).toEqual([{ code: "replay-differs", message: expect.stringContaining("aspiration[0]") }]);
  const iterations = (bytes) => linesOf(bytes).filter(({ type }) => type === "iteration");
  expect(iterations(await exported(target, NAME))).toEqual(iterations(other));
  await target.ok("DELETE", PATH);
});

test.each([
  ["nothing", () => Buffer.alloc(0), "invalid-archive", /not an adm archive/],
  ["a table", () => gzipSync("a,b\n1,2\n"), "invalid-archive", /not an adm archive/],
  ["half a file", () => archive.subarray(0, archive.length / 2), "truncated-archive", /truncated/],
  ["all but its last byte", () => archive.subarray(0, -1), "truncated-archive", /truncated/],
  ["half a line", () => gunzipSync(archive).subarray(0, 9000), "truncated-archive", /truncated/],
  ["no last line", () => gunzipSync(archive).subarray(0, -91), "truncated-archive", /truncated/],
  [
    "a damaged byte",
    () => Buffer.from(archive).fill(0, archive.length - 8, archive.length - 4),
    "invalid-archive",
    /damaged/,
  ],
  ["two archives", () => Buffer.concat([archive, archive]), "invalid-archive", /follows the end/],
  ["a newer format", () => edited("archive", set({ format: 99, extra: 1 })), "newer-archive", /format 99.*Upgrade/],
  ["a control character", () => edited("archive", set({ name: "\x02x" })), "invalid-archive", /control characters/],
  ["an unknown field", () => edited("run", set({ memo: {} })), "invalid-archive", /Line 8 .* no field "memo"/],
  [
    "a bad definition",
    () => edited("study", (line) => line.definition.nadir.fill(0)),
    "invalid-archive",
    /Line 2 .* same ideal/,
  ],
  ["another front", () => edited("front", (line) => line.paretoFront.pop()), "invalid-archive", /another front/],
  ["no optimum", () => edited("instance", set({ optimumScore: undefined })), "invalid-archive", /optimum/],
  [
    "a missing instance",
    () => without((line) => line.type === "instance" && line.instance === 2),
    "invalid-archive",
    /instance is 3, where 2/,
  ],
  [
    "a missing iteration",
    () => without((line) => line.type === "iteration" && second(line)),
    "invalid-archive",
    /line missing/,
  ],
  ["a missing query", () => without((line) => line.query === 4), "invalid-archive", /completedQueries is 4, but 3/],
  [
    "a null",
    () => edited("iteration", (line) => line.solutions[0].fill(null)),
    "invalid-archive",
    /row 1.*finite number/,
  ],
  [
    "a short aspiration",
    () => edited("iteration", (line) => line.preference.aspiration.push(1)),
    "invalid-archive",
    /3 entries/,
  ],
  [
    "a solution never sent",
    () => edited("run", (line) => set({ index: 7 })(line.best)),
    "invalid-archive",
    /had not been sent/,
  ],
  ["an answer out of range", () => edited("query", set({ preferred: [3] })), "invalid-archive", /does not fit/],
  ["an active run with no preference", () => edited("run", set({ status: "active" })), "invalid-archive", /active run/],
  [
    "one run twice",
    () => edited("run", set({ instance: 1 }), (line) => line.instance === 2),
    "invalid-archive",
    /earlier run/,
  ],
  [
    "blank lines without end",
    () => gzipSync(`${JSON.stringify(linesOf(archive)[0])}${"\n".repeat(1e6)}`),
    "invalid-archive",
    /not a JSON object/,
  ],
  [
    "an endless line",
    () => Buffer.concat(Array(200).fill(gzipSync(Buffer.alloc(2 ** 20)))),
    "limit-exceeded",
    /Line 1 is longer/,
  ],
])("an import of %s is refused, and leaves nothing", async (_, make, code, complaint) => {
  const { body } = await sendArchive(target, make());
  expect(body).toMatchObject({ code, detail: expect.stringMatching(complaint) });
  expect(["studies", "sessions", "fronts"].map((table) => rowCount(target, table))).toEqual([0, 0, 0]);
  expect(readdirSync(dirname(target.store.file)).filter((name) => name.includes("scratch"))).toEqual([]);
});

test("a file is refused if it unpacks to too much, or is too large to send", async () => {
  await expect(verified(archive, 10_000)).rejects.toThrow(/unpacks to more than the limit/);
  const { status } = await target.call("POST", "/v1/archives", archive, { "content-length": String(2 ** 30 + 1) });
  expect(status).toBe(413);
});

test("whatever rows any model is sent, its archive verifies", async () => {
  const level = fc.oneof(fc.double({ min: -0.3, max: 1.3, noNaN: true }), fc.constantFrom(0, 0.5, 1, 1e19));
  const rows = fc.array(fc.array(level, { minLength: 3, maxLength: 3 }), { maxLength: 4 });
  const runs = fc.sample(fc.array(rows, { minLength: 5, maxLength: 5 }), { seed: 1, numRuns: 4 });
  for (const [index, kind] of Object.keys(MODELS).entries()) {
    await source.ok("PUT", `/v1/studies/${kind}`, {
      ...(index % 2 ? { problem: "dtlz2" } : { ideal: [0, 0, 0], nadir: [1, 1, 1] }),
      decisionMaker: { kind, ...(kind === "scripted" && { aspirations: Array(6).fill([0.2, 0.3, 0.4]) }) },
      valueFunction: { kind: ["cobb-douglas", "linear", "chebyshev"][index % 3] },
      instances: { grid: [[1, 2], [1, 3], [1]] },
    });
    let iterations = 0;
    for (const [at, run] of runs.entries()) {
      let session = await source.ok("PUT", `/v1/studies/${kind}/methods/mine/runs/${at + 1}`);
      for (const rows of run) if (session.status === "active") session = await source.send(session, rows);
      iterations += (await source.ok("POST", `/v1/sessions/${session.id}/finish`, {})).completedIterations;
    }
    expect(iterations).toBeGreaterThan(runs.length);
    expect(await verified(await exported(source, kind))).toMatchObject({ iterations, caveats: [], rounded: 0 });
  }
});

test("a summary's long list may go over several lines", async () => {
  const grid = Array.from({ length: 20_001 }, (_, instance) => ({ instance }));
  const [first, ...rest] = summaryLines({ kind: "study", name: NAME }, { grid });
  expect(rest.map(({ type, field, entries }) => [type, field, entries.length])).toEqual([
    ["more", "grid", 10_000],
    ["more", "grid", 1],
  ]);
  expect(JSON.stringify(first.summary.grid.concat(...rest.map(({ entries }) => entries)))).toBe(JSON.stringify(grid));

  const lines = linesOf(archive);
  const entries = lines.at(-2).summary.comparisons.splice(1);
  const more = { type: "more", study: NAME, field: "comparisons", entries };
  expect((await verified(sealed([...lines, more]))).caveats).toEqual([]);
  await expect(verified(sealed(lines))).rejects.toThrow(/comparisons\[1\] is absent/);
});

test("a suite is restored whole, with what it owns and what it has lost, or not at all", async () => {
  const definition = {
    problems: ["zdt1", "zdt2"],
    decisionMakers: ["potential-region", "random"],
    instances: { count: 2 },
  };
  const { studies } = await source.ok("PUT", "/v1/suites/s", definition);
  for (const [place, { name }] of studies.entries()) {
    for (const [method, instance] of [
      ["a", 1],
      ["a", 2],
      ["b", 1],
      ["b", 2],
    ])
      await playRun(source, name, method, instance, [
        [[0.2 + place / 10 + instance / 20, method === "a" ? 0.9 : 0.95]],
      ]);
  }
  await source.ok("DELETE", `/v1/studies/${studies[3].name}`);
  const suite = await exported(source, "s", "suites");
  expect(await verified(suite)).toMatchObject({ kind: "suite", studies: 3, runs: 12, caveats: [] });
  const lines = linesOf(suite);
  expect(lines.at(-2).summary).toEqual(await source.get("/v1/suites/s/summary"));
  nudge(lines.at(-2).summary.rankings[0].methods[0], "meanRank");
  await expect(verified(sealed(lines))).rejects.toThrow(/suite "s": rankings\[0\].methods\[0\].meanRank/);

  await target.ok("PUT", `/v1/studies/${studies[2].name}`, { problem: "zdt1", instances: { count: 1 } });
  expect((await sendArchive(target, suite)).body.code).toBe("study-conflict");
  expect([rowCount(target, "studies"), rowCount(target, "suites")]).toEqual([1, 0]);
  await target.ok("DELETE", `/v1/studies/${studies[2].name}`);
  expect((await sendArchive(target, suite)).body).toMatchObject({ kind: "suite", studies: 3, warnings: [] });
  expect((await sendArchive(target, suite)).body.code).toBe("suite-conflict");
  for (const part of ["", "/summary", "/solutions.csv"])
    expect(await target.get(`/v1/suites/s${part}`)).toEqual(await source.get(`/v1/suites/s${part}`));
  const table = (await target.get("/v1/suites/s/solutions.csv")).trimEnd().split("\n");
  expect(table).toHaveLength(13);
  expect(table.slice(0, 2)).toEqual([
    "study,method,instance,iteration,index,runStatus,f1,f2",
    `${studies[0].name},a,1,1,0,finished,0.25,0.9`,
  ]);
  await target.ok("DELETE", "/v1/suites/s");
  expect(rowCount(target, "studies")).toBe(0);
});

test("a run that the released version ended with nothing inside the box is restored as it was", async () => {
  await source.ok("PUT", "/v1/studies/outside", { ideal: [0, 0], nadir: [1, 1], instances: { count: 1 } });
  const { warnings } = await playRun(source, "outside", "mine", 1, [[[2, 2]]], { end: null });
  expect(warnings.map(({ code }) => code)).toContain("nothing-inside");
  // What that version stored for the same request.
  const ended = JSON.stringify({ status: "finished", stopReason: "region-exhausted" });
  source.store.db.exec(`
    UPDATE sessions SET status = 'finished', memo = '{}', standing = json_patch(json_remove(standing, '$.preference'), '${ended}')
    WHERE key = (SELECT max(key) FROM sessions)`);
  const released = await exported(source, "outside");
  expect((await verified(released)).caveats).toEqual([expect.stringMatching(/^in 1 run, the end: it was region-exh/)]);
  expect((await sendArchive(target, released)).body.warnings).toEqual([]);
  expect(linesOf(await exported(target, "outside"))).toEqual(linesOf(released));
  await target.ok("DELETE", "/v1/studies/outside");
});

// Users' files are held to their sentences too while the version stays the same. To reword a summary, raise the version.
test.each(Array.from({ length: FORMAT }, (_, index) => index + 1))(
  "an archive of format %i verifies and imports",
  async (format) => {
    const kept = readFileSync(packageFile(`test/fixtures/archives/${format}.jsonl.gz`));
    expect(await verified(kept)).toMatchObject({ kind: "suite", studies: 2, runs: 16 });
    expect((await sendArchive(target, kept)).body.warnings).toEqual([]);
    const ofRuns = (bytes) => linesOf(bytes).filter(({ method }) => method);
    expect(ofRuns(await exported(target, "kept", "suites"))).toMatchObject(ofRuns(kept));
    for (const path of ["suites/kept", "studies/potential-region", "studies/random"])
      await target.ok("DELETE", `/v1/${path}`);
  },
);

test.each(Array.from({ length: FORMAT - 2 }, (_, index) => index + 3))(
  "an entry's archive of format %i verifies and imports, with its headroom",
  async (format) => {
    const kept = readFileSync(packageFile(`test/fixtures/archives/${format}-entry.jsonl.gz`));
    expect(await verified(kept)).toMatchObject({ kind: "entry", runs: 3 });
    expect((await sendArchive(target, kept)).body.warnings).toEqual([]);
    const [{ score, headroom }] = (await target.get("/v1/benchmarks/kept/summary")).entries;
    expect(headroom.ifBestEvaluatedShown).toBeGreaterThan(score);
    await target.ok("DELETE", "/v1/benchmarks/kept");
  },
);
