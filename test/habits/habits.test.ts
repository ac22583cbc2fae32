import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { habitsOf } from "../../src/analysis/habits/habits.js";
import { asLongAs } from "../../src/analysis/habits/twins.js";
import { playTwins } from "../../src/habits/play-twins.js";
import { twinStudies } from "../../src/habits/twin-studies.js";
import { packageFile } from "../../src/package-files.js";
import { useApi } from "../support/api.js";
import { run, scratchFolder } from "../support/processes.js";
import { crowd, times } from "./support.js";

const api = useApi();
const UNIT = { ideal: [0, 0], nadir: [1, 1] };
const FOREST = {
  objectives: ["income", "co2", "habitat"].map((name) => ({ name, sense: "max" })),
  ideal: [6.285, 8.269, 3.244],
  nadir: [1.877, 6.733, 2.139],
};
const CHECK = [
  [0.031, 0.5, 0.061, -0.048],
  [0.064, 0.667, 0.095, -0.054],
];
const forestFile = packageFile("examples/habits/forest.csv");
const figuresOf = ({ sessions }) =>
  sessions.map(({ step, changed, reach, hope }) => [step, changed, reach, hope].map((figure) => +figure.toFixed(3)));
const codesOf = ({ notes }) => notes.map(({ code }) => code);
const compare = (sessions, more) =>
  api.ok("POST", "/v1/habits", { problem: "dtlz2", method: "rpm", sessions, ...more });

describe("the four habits", () => {
  test("are taken against the nearest of all solutions shown before the aspiration", () => {
    const session = [
      { aspiration: [0.2, 0.2], solutions: [[0.5, 0.5]] },
      { aspiration: [0.21, 0.9], solutions: [[0.1, 1]] },
      { aspiration: [0.4, 0.6], solutions: [[0.4, 0.6]] },
    ];
    const rms = (a, b) => Math.hypot(a, b) / Math.SQRT2;
    expect(habitsOf(session, UNIT)).toEqual({
      step: expect.closeTo((rms(0.01, 0.7) + rms(0.19, 0.3)) / 2, 12),
      changed: 0.75,
      reach: expect.closeTo((rms(0.29, 0.4) + 0.1) / 2, 12),
      hope: expect.closeTo((0.29 - 0.4) / 4, 12),
    });
  });

  test("do not depend on units or signs", () => {
    const point = fc.array(
      fc.integer({ min: -300, max: 1300 }).map((level) => level / 997),
      { minLength: 2, maxLength: 2 },
    );
    const session = fc.array(fc.record({ aspiration: point, solutions: fc.tuple(point) }), {
      minLength: 2,
      maxLength: 2,
    });
    fc.assert(
      fc.property(session, fc.constantFrom(-1e9, -3, 1e-6), (iterations, unit) => {
        const moved = ([a, b]) => [unit * (a + 7), b];
        const other = iterations.map((each) => ({
          aspiration: moved(each.aspiration),
          solutions: each.solutions.map(moved),
        }));
        const habits = habitsOf(other, { ideal: moved(UNIT.ideal), nadir: moved(UNIT.nadir) });
        for (const [habit, figure] of Object.entries(habitsOf(iterations, UNIT)))
          expect(habits[habit]).toBeCloseTo(figure, 9);
      }),
    );
  });

  test("of the forest expert are the published ones, from a table, from Base64 and from the command", async () => {
    const log = readFileSync(forestFile);
    const query = new URLSearchParams({ settings: JSON.stringify(FOREST) });
    const summary = await api.ok("POST", `/v1/habits?${query}`, log, { "content-type": "text/csv" });
    expect(figuresOf(summary)).toEqual(CHECK);
    expect([summary.peopleCount, summary.models, codesOf(summary)[0]]).toEqual([1, undefined, "repeated-people"]);
    expect(await api.ok("POST", "/v1/habits", { ...FOREST, log: log.toString("base64") })).toEqual(summary);

    const out = scratchFolder();
    const flags = `--ideal ${FOREST.ideal} --nadir ${FOREST.nadir} --senses max --names income,co2,habitat`;
    const { code, stderr } = await run(["habits", forestFile, ...flags.split(" "), "--out", out]);
    expect(code, stderr).toBe(0);
    expect(JSON.parse(readFileSync(`${out}/summary.json`, "utf8"))).toEqual(summary);
    expect(readFileSync(`${out}/habits.svg`, "utf8")).toContain("People");
  });

  test("are absent from a session that is too short, and other units get a caution", async () => {
    const first = { aspiration: [0, 0], solutions: [[0.5, 50]] };
    const sessions = [[first], [], [{ aspiration: [0, 0] }, first], [first, first]];
    const summary = await api.ok("POST", "/v1/habits", { ...UNIT, sessions });
    expect(summary.sessions.map(({ step }) => step)).toEqual([undefined, undefined, undefined, 0]);
    expect(codesOf(summary).slice(0, 2)).toEqual(["outside-box", "short-sessions"]);
    expect(summary.cautions[0].message).toMatch(/of "f2" lie/);
  });
});

describe("twins", () => {
  const people = crowd({ seed: 5 });

  test("are twenty for each model and level of noise, and no two studies share a seed", () => {
    const studies = twinStudies({ ...UNIT, iterations: 3, maxSolutions: 1, seed: 1 });
    const ids = studies.flatMap(({ request, indices }) =>
      indices.map((index) => JSON.stringify([request.decisionMaker, index])),
    );
    expect([ids.length, new Set(ids).size]).toEqual([200, 200]);
    expect(new Set(studies.map(({ request }) => request.seed)).size).toBe(studies.length);
  });

  test("stop after as many iterations as the people did", () => {
    const twins = Array.from({ length: 20 }, (_, index) => ({ index, iterations: Array(9).fill(0) }));
    const lengths = asLongAs([7, 2, 2, 4], twins).map(({ iterations }) => iterations.length);
    expect(lengths).toEqual([...Array(10).fill(2), ...Array(5).fill(4), ...Array(5).fill(7)]);
  });

  test.each(["rpm", "nimbus", "tchebycheff"])(
    "start a long run with %s as they do a short one, on a tiny front too",
    (method) => {
      const objectives = [
        { name: "a", sense: "max" },
        { name: "b", sense: "min" },
      ];
      const front = new Float64Array([10, 1, 6, 0.2, 0, 0]);
      const [short, long] = [2, 5].map((iterations) => {
        const plan = {
          objectives,
          ideal: [10, 0],
          nadir: [0, 1],
          paretoFrontDigest: "tiny",
          iterations,
          maxSolutions: 2,
          seed: 1,
        };
        return twinStudies(plan).flatMap((study) =>
          playTwins({ plan, method, front, study: { ...study, indices: [0] } }),
        );
      });
      expect(asLongAs([2], long)).toEqual(short);
      expect(long.filter(({ iterations }) => iterations.length === 5).length).toBeGreaterThan(20);
    },
  );

  test.each(["smooth-front", "trade-off", "satisficing"])("match a group of %s with its model", async (kind) => {
    const { models, alike, verdict } = await compare(times(15, () => people.ofModel(kind)));
    expect([models.length, models[0].model, alike[0]]).toEqual([5, kind, kind]);
    expect(models.map(({ distance }) => distance)).toEqual(
      models.map(({ distance }) => distance).sort((a, b) => a - b),
    );
    expect(verdict[1]).toContain(`nearest model is ${kind}, and the people are not shown to differ`);
  });

  test("all differ from people who ask for random points", async () => {
    const { models, alike, verdict } = await compare(times(10, people.atRandom));
    expect([models.filter(({ pValue }) => pValue < 0.05).length, alike]).toEqual([5, []]);
    expect(verdict.at(-1)).toContain("differ from every model");
  });

  test("are not called like too few people, however many sessions those have", async () => {
    const sessions = times(12, () => people.ofModel("satisficing"));
    const summary = await compare(sessions, { people: sessions.map((_, index) => `<b>${index % 3}`), files: true });
    expect([summary.peopleCount, summary.alike, summary.cautions[0].code]).toEqual([3, [], "too-few-people"]);
    expect(summary.verdict.join(" ")).not.toContain("satisficing");
    expect(summary.files.find(({ name }) => name === "report.html").text).not.toContain("<b>");
  });

  test("show their progress, and give the same answer to a client that waits in steps", async () => {
    const request = { problem: "dtlz2", method: "rpm", seed: 2, sessions: times(8, people.atRandom) };
    let answer = await api.call("POST", "/v1/habits?wait=0", request);
    expect([answer.status, answer.body.total]).toEqual([202, 200]);
    while (answer.status === 202) answer = await api.call("POST", "/v1/habits?wait=0.2", request);
    expect(answer.body).toEqual(await api.ok("POST", "/v1/habits", request));
    expect(answer.body.models).not.toEqual((await compare(request.sessions)).models);
  });
});

test.each([
  [{ sessions: [] }, "/sessions"],
  [{ sessions: [[{ aspiration: [0, 0, 0] }]] }, "/sessions/0/0/aspiration"],
  [{ sessions: [[{ aspiration: [0, 0], solutions: [[0, null]] }]] }, "/sessions/0/0/solutions/0/1"],
  [{ sessions: [[{ aspiration: [0, 1e200] }]] }, "/sessions/0"],
  [{ people: ["a", "b"] }, "/people"],
  [{ method: "rpm" }, "/method"],
  [{ method: "tchebycheff", problem: "dtlz2" }, "/method"],
  [{ log: "YQ==" }, "/log"],
  [{ nadir: undefined }, "/nadir"],
  [{ sesions: [] }, "/sesions"],
])("refuses %j", async (change, pointer) => {
  const { status, body } = await api.call("POST", "/v1/habits", {
    ...UNIT,
    sessions: [[{ aspiration: [0, 0] }]],
    ...change,
  });
  expect([status, body.errors[0].pointer]).toEqual([400, pointer]);
});
