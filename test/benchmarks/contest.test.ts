import { createHash, createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { pino } from "pino";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { ENTRANT_LIMITS } from "../../src/http/entrant-limits.js";
import { sendArchive, verified } from "../archive/helpers.js";
import { linesOf, sealed } from "../archive/support.js";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const KEY = "organiser";
const log = [];
const api = useApi({ apiKey: KEY, logger: pino({ level: "trace" }, { write: (line) => log.push(line) }) });
const keyless = useApi();

const tiny = (like) => ({ like, instanceCount: 1, problems: [{ problem: "dtlz2", objectiveCount: 3 }] });
const bearer = (credential) => ({ authorization: `Bearer ${credential}` });
const holding = (credential) => ({
  token: credential,
  call: (method, url, body) => api.call(method, url, body, bearer(credential)),
  ok: (method, url, body) => api.ok(method, url, body, bearer(credential)),
});
const organiser = holding(KEY);
const refusal = ({ status, body }) => [status, body.code];
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const at = (name) => `/v1/benchmarks/${name}`;

async function contest(name, entries, { like = "exact-1", ...more } = {}) {
  await organiser.ok("PUT", at(name), { ...tiny(like), secret: true, ...more });
  const issue = async (entry) => holding((await organiser.ok("POST", `${at(name)}/entries/${entry}/token`)).token);
  return Promise.all(entries.map(issue));
}

/** Plays some iterations of a run under either rules, and returns all that the server said. */
async function play(who, path, iterations = 10) {
  const said = [await who.ok("PUT", path)];
  for (let n = 1; n <= iterations; n++) {
    const { id, problem, preference } = said.at(-1);
    const point = preference.aspiration.map(Math.abs);
    const body = problem.variableCount
      ? { variables: [times(problem.variableCount, () => n / 11)] }
      : { solutions: [point.map((level) => level / Math.hypot(...point))] };
    said.push(await who.ok("PUT", `/v1/runs/${id}/iterations/${n}`, body));
  }
  return said;
}

beforeAll(() => organiser.ok("PUT", at("drill"), tiny("exact-1")));

test.each(["exact-2", "black-box-2"])(
  "a contest like %s hides its people until it closes, and cannot grow",
  async (like) => {
    const name = `like-${like}`;
    const [ann] = await contest(name, ["ann"], { like });
    const said = await play(ann, `${at(name)}/entries/ann/runs/1`);
    expect(JSON.stringify(said)).not.toMatch(/decisionMaker|noise/);
    expect((await ann.call("GET", `${at(name)}/instances`)).status).toBe(403);
    expect(refusal(await organiser.call("PATCH", at(name), { instanceCount: 2 }))).toEqual([409, "benchmark-conflict"]);
    await organiser.ok("POST", `${at(name)}/close`);
    const { instances } = await ann.ok("GET", `${at(name)}/instances`);
    expect(new Set(instances.map(({ decisionMaker }) => decisionMaker.kind)).size).toBe(3);
    await verified(
      (await api.app.inject({ url: `${at(name)}/entries/ann/archive.jsonl.gz`, headers: bearer(KEY) })).rawPayload,
    );
  },
);

describe("making a contest", () => {
  test("needs a key, no seed, and a practice that is not secret", async () => {
    const request = { ...tiny("exact-1"), secret: true };
    expect(refusal(await keyless.call("PUT", at("bad"), request))).toEqual([409, "key-required"]);
    await contest("hidden", []);
    for (const more of [{ seed: 1 }, { practice: "hidden" }, { practice: "bad" }, { secret: false, practice: "drill" }])
      expect(refusal(await organiser.call("PUT", at("bad"), { ...request, ...more }))).toEqual([
        400,
        "invalid-request",
      ]);
    for (const path of ["close", "entries/a/token"])
      expect(refusal(await organiser.call("POST", `${at("drill")}/${path}`))).toEqual([409, "not-a-contest"]);
  });

  test("can be repeated, and the same request under another name has other people", async () => {
    const request = { ...tiny("exact-1"), secret: true };
    const [first, again, twin] = await Promise.all(
      ["twin1", "twin1", "twin2"].map((name) => organiser.ok("PUT", at(name), request)),
    );
    expect(again).toEqual(first);
    expect(await organiser.ok("PUT", at("twin1"), request)).toEqual(first);
    expect(twin.digest).not.toBe(first.digest);
    expect(refusal(await organiser.call("PUT", at("twin1"), tiny("exact-1")))).toEqual([409, "benchmark-conflict"]);
  });
});

describe.each(["exact-1", "black-box-1"])("a contest like %s", (like) => {
  const base = at(like.slice(0, 5));
  const name = like.slice(0, 5);
  const said = [];
  let [one, two, ended, active] = [];

  beforeAll(async () => {
    [one, two] = await contest(name, ["one", "two", "absent"], { like, practice: "drill" });
    said.push(await one.ok("PUT", `${base}/entries/one`, { about: "A test." }));
    said.push(
      ...(await play(one, `${base}/entries/one/runs/1`)),
      ...(await play(one, `${base}/entries/one/runs/2`, 3)),
    );
    [ended, active] = [said[1].id, said.at(-1).id];
    await one.ok("PUT", `${at("drill")}/entries/one`);
  });

  /** Every route that the app has registered, whether or not the document describes it. */
  function routes() {
    const parents = [];
    return api.app
      .printRoutes({ commonPrefix: false })
      .split("\n")
      .flatMap((line) => {
        const [, indent, part, methods] = /^(.*?)[├└]── (\S+)(?: \((.*)\))?/.exec(line) ?? [];
        if (!part) return [];
        parents.splice(indent.length / 4, Infinity, part);
        return (methods?.split(", ") ?? []).map((method) => `${method} ${parents.join("")}`);
      });
  }

  /** The routes that do not answer 403. The body is no JSON, so that little is changed. */
  async function opened({ token }, values) {
    const found = [];
    // The files under /docs go with that page. A trial's participants need no key, so a token adds nothing on their routes.
    for (const route of routes().filter((route) => !/ \/docs.| \/join|\/participant/.test(route))) {
      const [method, pattern] = route.split(" ");
      const url = pattern.replace(/:(\w+)[|:\w]*|\*/g, (_, parameter) => ({ n: 1, ...values })[parameter] ?? "x");
      const payload = ["PUT", "POST", "PATCH"].includes(method) ? "?" : undefined;
      if ((await api.app.inject({ method, url, payload, headers: bearer(token) })).statusCode !== 403)
        found.push(route);
    }
    expect(found.filter((route) => route.startsWith("HEAD")).map((route) => route.slice(5))).toEqual(
      found.filter((route) => route.startsWith("GET")).map((route) => route.slice(4)),
    );
    return found.filter((route) => !route.startsWith("HEAD")).sort();
  }
  const PROBLEMS = ["GET ", "GET /:name", "GET /:name/front", "POST /:name/projections", "POST /:name/evaluations"];
  const always = [
    ...["", "health", "openapi.json", "docs"].map((path) => `GET /${path}`),
    "GET /v1/token",
    ...(like === "exact-1" ? PROBLEMS : []).map((route) => route.replace(" ", " /v1/problems")),
  ];
  const RULES = "GET /v1/benchmarks/:name";
  const ENTRY = ["GET ", "PUT ", "PUT /runs/:n"].map((route) =>
    route.replace(" ", " /v1/benchmarks/:name/entries/:entry"),
  );
  const RUN = ["GET ", "PUT /iterations/:n", "PUT /queries/:n", "PUT /evaluations/:n", "POST /finish"].map((route) =>
    route.replace(" ", " /v1/runs/:id"),
  );

  test("opens to a token only its own play, of all routes and pages", async () => {
    expect(routes()).toEqual(
      expect.arrayContaining(["GET /", "GET /metrics", "HEAD /sessions/:id", "GET /docs/json", "POST /v1/archives"]),
    );
    expect(await opened(one, { name, entry: "one", id: ended })).toEqual([...always, RULES, ...ENTRY, ...RUN].sort());
    expect(await opened(two, { name, entry: "one", id: ended })).toEqual([...always, RULES].sort());
    expect(await opened(one, { name: like, entry: "one", id: "x" })).toEqual([...always].sort());
    expect(await opened(two, { name: "drill", entry: "one", id: active })).toEqual([...always, RULES].sort());
  });

  test("is not opened by another spelling of an address", async () => {
    const paths = [
      `/${base}//instances/`,
      `${base}/%69nstances`,
      `${base}/entries/one/../../instances`,
      `${base}/entries/one%2F..%2Ftwo`,
      `${base}/entries/One`,
      `${base}/entries/two?entry=one`,
      "/v1/nothing",
    ];
    for (const url of paths)
      expect((await api.app.inject({ url, headers: bearer(one.token) })).statusCode, url).toBe(403);
  });

  test("tells a token nothing of scores, people or rivals", async () => {
    const rules = await one.ok("GET", base);
    said.push(rules, await one.ok("GET", `${base}/entries/one`), await one.ok("PUT", `${base}/entries/one`));
    expect(said.at(-1)).toMatchObject({ finished: 1, active: 1, missing: 1 });
    expect(rules.entries.map((entry) => entry.name)).toEqual(["one"]);
    expect(rules.problems).toHaveLength(like === "exact-1" ? 1 : 0);
    expect(JSON.stringify(said)).not.toMatch(
      /"(secret|score|regrets|runs|optimum|median|value|valueFunction|best|disguise)"/,
    );
    expect((await organiser.ok("GET", `${base}/entries/one`)).runs).toHaveLength(1);
    const change = await one.call("PUT", `${base}/entries/one`, { answers: "comparisons" });
    expect(refusal(change)).toEqual([409, "entry-conflict"]);
  });

  test("shows its secret to nobody until it closes, and then it fits the hash and the runs", async () => {
    expect(refusal(await organiser.call("GET", `${base}/entries/one/archive.jsonl.gz`))).toEqual([409, "contest-open"]);
    const paths = [
      "/",
      "/v1/benchmarks",
      `/benchmarks/${name}`,
      ...["", "/summary", "/instances", "/report.html"].map((path) => base + path),
    ];
    const before = JSON.stringify([said, await Promise.all(paths.map((path) => organiser.ok("GET", path)))]);
    const { secret, secretHash, isClosed } = await organiser.ok("POST", `${base}/close`);
    expect([secret, secretHash, isClosed]).toEqual([expect.stringMatching(/^[\da-f]{32}$/), sha256(secret), true]);
    expect([before.includes(secretHash), before.includes(secret)]).toEqual([true, false]);
    expect(await organiser.ok("GET", `${base}/report.html`)).toContain(secret);
    expect((await organiser.ok("POST", `${base}/close`)).secret).toBe(secret);

    const { kind } = (await one.ok("GET", `${base}/instances`)).instances[0].valueFunction;
    const draw = createHmac("sha256", `${like.slice(0, -2)}, secret ${secret}`).update(
      `["dtlz2",3,"${kind}",0,"public seed"]`,
    );
    expect(said[1].seed).toBe(draw.digest().readUInt32BE() >>> 1);
  });

  test("once closed, has ended every run, ranks every entry and takes no more play", async () => {
    expect(await one.ok("GET", `/v1/runs/${active}`)).toMatchObject({ status: "finished", completedIterations: 3 });
    const late =
      like === "exact-1" ? { solutions: [[1, 1, 1]] } : { variables: [times(said[1].problem.variableCount, () => 0)] };
    expect(refusal(await one.call("PUT", `/v1/runs/${active}/iterations/4`, late))).toEqual([409, "session-ended"]);
    for (const [who, path] of [
      [one, "one/runs/3"],
      [two, "two"],
      [organiser, "late"],
    ])
      expect(refusal(await who.call("PUT", `${base}/entries/${path}`))).toEqual([409, "contest-closed"]);
    const { entries, incompleteEntries } = await two.ok("GET", `${base}/summary`);
    expect([entries.length, incompleteEntries.length]).toEqual([3, 0]);
    expect(entries.find((entry) => entry.name === "absent")).toMatchObject({ score: 0, failed: 3 });
    const own = await one.ok("GET", `${base}/entries/one`);
    expect(own).toMatchObject({ done: true, finished: 2, failed: 1, active: 0, missing: 0 });
    expect(own.runs[2].regrets).toEqual(times(10, () => 100));
  });

  test("once closed, opens its results to a token, and nothing else", async () => {
    const files = [
      "instances",
      "summary",
      "summary.md",
      "summary.tex",
      "summary.txt",
      "results.csv",
      "report.html",
      "charts",
    ];
    const results = ["GET /benchmarks/:name", ...files.map((file) => `${RULES}/${file}`)];
    expect(await opened(two, { name, entry: "one", id: ended })).toEqual([...always, RULES, ...results].sort());
  });

  test("has archives that verify and import elsewhere, but not with another secret", async () => {
    const url = `${base}/entries/one/archive.jsonl.gz`;
    const archive = (await api.app.inject({ url, headers: bearer(one.token) })).rawPayload;
    const { score } = await one.ok("GET", `${base}/entries/one`);
    const { secret, secretHash } = await one.ok("GET", base);
    const found = await verified(archive);
    expect(found.score).toBeCloseTo(score, 9);
    expect(found.verdict.join()).toContain(secretHash);
    expect((await sendArchive(keyless, archive)).status).toBe(201);
    expect(await keyless.get(base)).toMatchObject({ secret, isClosed: true });

    const forged = (contest) => {
      const lines = linesOf(archive);
      Object.assign(lines[1].definition.contest, contest);
      return verified(sealed(lines));
    };
    const other = "0".repeat(32);
    await expect(forged({ secret: other })).rejects.toThrow(/SHA-256/);
    await expect(forged({ secret: other, secretHash: sha256(other) })).rejects.toThrow(/runs\[0\]/);

    const kept = [gunzipSync(archive), api.store.db.serialize(), log.join(), await organiser.ok("GET", "/metrics")];
    expect(log.length).toBeGreaterThan(100);
    for (const text of kept) expect(text.includes(one.token.slice(-32))).toBe(false);
    expect(kept[1].includes(sha256(one.token))).toBe(true);
  });
});

describe("a token", () => {
  test("is revoked by the next one, and with its entry", async () => {
    const [first] = await contest("revoking", ["one"]);
    const [second] = await contest("revoking", ["one"]);
    expect(refusal(await first.call("GET", "/v1/token"))).toEqual([401, "unauthorized"]);
    expect(await second.ok("GET", "/v1/token")).toEqual({ benchmark: "revoking", entry: "one" });
    expect((await holding(sha256(second.token)).call("GET", "/v1/token")).status).toBe(401);
    await organiser.ok("DELETE", `${at("revoking")}/entries/one`);
    expect((await second.call("GET", "/v1/token")).status).toBe(401);
  });

  test("practises, sees its score and starts again, but never in a contest or a baseline's entry", async () => {
    await organiser.ok("PUT", at("yard"), tiny("exact-1"));
    await organiser.ok("PUT", `${at("yard")}/baselines/asf`);
    const [own, namesake] = await contest("practising", ["own", "asf"], { practice: "yard" });
    const entry = `${at("yard")}/entries/own`;
    await own.ok("PUT", entry);
    await play(own, `${entry}/runs/1`);
    await play(own, `${entry}/runs/2`, 1);
    await own.ok("DELETE", `${entry}/runs/2`);
    expect(await own.ok("GET", entry)).toMatchObject({ restarts: 1, score: expect.any(Number), runs: [{ run: 1 }] });
    await own.ok("DELETE", entry);
    expect((await namesake.call("DELETE", `${at("yard")}/entries/asf`)).status).toBe(403);

    await organiser.ok("DELETE", at("yard"));
    await contest("yard", ["own"]);
    for (const method of ["GET", "DELETE"]) expect((await own.call(method, entry)).status).toBe(403);
  });

  test("sends only small bodies, whether or not it declares their length", async () => {
    const [{ token, call }] = await contest("bodies", ["one"]);
    const url = `${at("bodies")}/entries/one`;
    const padded = (extra) => "{}".padEnd(ENTRANT_LIMITS.bodyBytes + extra);
    const headers = { ...bearer(token), "transfer-encoding": "chunked" };
    for (const [extra, status] of [
      [0, 200],
      [1, 413],
    ]) {
      expect((await call("PUT", url, padded(extra))).status).toBe(status);
      const payload = Readable.from([padded(extra)]);
      expect((await api.app.inject({ method: "PUT", url, headers, payload })).statusCode).toBe(status);
    }
    const subproblems = times(1000, (i) => ({ reference: times(8, (j) => Math.sin(i + j)) }));
    expect((await call("POST", "/v1/problems/dtlz2/projections", { objectiveCount: 8, subproblems })).status).toBe(200);
  });

  test("that floods the server waits for itself alone", async () => {
    const [flooder, rival] = await contest("flooded", ["flooder", "rival"]);
    const url = await api.app.listen({ host: "127.0.0.1", port: 0 });
    // Each of these is slow enough for a thread, and together they would fill the threads' queue.
    const { ideal } = await rival.ok("GET", "/v1/problems/river-pollution");
    const body = JSON.stringify({ subproblems: times(40, () => ({ reference: ideal })) });
    const stop = new AbortController();
    const project = ({ token }, signal) =>
      fetch(`${url}/v1/problems/river-pollution/projections`, { method: "POST", body, headers: bearer(token), signal });
    const answers = [];
    const flood = times(300, () =>
      project(flooder, stop.signal).then(
        (answer) => answers.push(answer),
        () => {},
      ),
    );
    await vi.waitFor(() => expect(answers.length).toBeGreaterThanOrEqual(300 - ENTRANT_LIMITS.requests), 20_000);
    const pending = /lane="problems"} (\d+)/.exec(await organiser.ok("GET", "/metrics"))[1];
    expect(Number(pending)).toBeLessThanOrEqual(1);
    expect((await project(rival)).status).toBe(200);
    const turnedAway = answers.find(({ status }) => status === 503);
    expect([turnedAway.headers.get("retry-after"), (await turnedAway.json()).code]).toEqual(["1", "too-many-requests"]);
    stop.abort();
    await Promise.all(flood);
    await vi.waitFor(async () => expect((await project(flooder)).status).toBe(200), 20_000);
    api.app.server.closeAllConnections();
  });
});

test("the ideal and nadir tell apart as many black-box problems as the docs say", () => {
  const boxes = standardBenchmark("black-box-1").problems.map(({ ideal, nadir }) => JSON.stringify([ideal, nadir]));
  const unique = boxes.filter((box) => boxes.indexOf(box) === boxes.lastIndexOf(box));
  const page = readFileSync(new URL("../../docs/reference/contests.md", import.meta.url), "utf8");
  expect(page).toContain(`identifies ${unique.length} of its ${boxes.length} problems`);
});
