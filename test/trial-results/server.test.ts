import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { baseline, bearer, expectRefusal, join, makeTrial, usualStep, workerFor } from "../support/trials.js";

const api = useApi();
const FILES =
  "summary summary.md summary.tex summary.txt steps.csv responses.csv results.csv participants.csv report.html charts";
const fileOf = async ({ name }, file) => (await api.call("GET", `/v1/trials/${name}/${file}`)).text;
const rowsOf = async (trial, file) => parse(await fileOf(trial, file), { columns: true });
const summaryOf = ({ name }) => api.get(`/v1/trials/${name}/summary`);
const pageOf = async ({ name }) => (await api.call("GET", `/trials/${name}`)).text;
const everything = async (trial) => (await Promise.all(FILES.split(" ").map((file) => fileOf(trial, file)))).join("\n");
const close = ({ name }) => api.ok("POST", `/v1/trials/${name}/close`);
const writing = (comment) => (view) =>
  view.stage === "questions" ? { responses: { ...usualStep(view).responses, comment } } : usualStep(view);

/** As many simulated people as the trial wants, one after another. */
async function fill(trial, answer = usualStep) {
  for (let count = 0; count < trial.participants; count++) await (await join(api, trial)).playUntil("done", answer);
}

describe("the files", () => {
  test("have one row for each step of every kind, and the figures follow from them", async () => {
    const methods = ["rpm", "nimbus", "tchebycheff"].map((name) => baseline(name));
    const trial = await makeTrial(api, { methods, participants: 5 });
    const sent = [];
    await (await join(api, trial)).playUntil("done", (view) => sent[sent.push(usualStep(view)) - 1]);
    const rows = await rowsOf(trial, "steps.csv");
    const steps = rows.filter(({ step }) => step !== "");
    expect(steps.map(({ step }) => +step)).toEqual(sent.map((_, index) => index + 1));
    expect(new Set(rows.map(({ kind }) => kind))).toEqual(
      new Set("aspiration classification option choice solution finish questions final-choice".split(" ")),
    );
    const levelsOf = ({ f1, f2, f3 }) => [+f1, +f2, +f3];
    steps.forEach((row, index) => {
      const { aspiration, classification, current, finish } = sent[index];
      if (aspiration) expect(levelsOf(row)).toEqual(aspiration);
      if (classification) expect([row.class_f1, row.class_f2, row.class_f3]).toEqual(classification);
      const favourite = rows.find(({ task, solutionNumber }) => task === row.task && +solutionNumber === current + 1);
      if (finish) expect([levelsOf(row), row.favouriteNumber]).toEqual([levelsOf(favourite), favourite.solutionNumber]);
    });

    const responses = await rowsOf(trial, "responses.csv");
    expect(responses).toHaveLength(3 * 7);
    for (const { name, outcomes } of (await summaryOf(trial)).methods) {
      const mean = (id) => outcomes.find(({ outcome }) => outcome === id).mean;
      const thought = steps.filter(
        ({ method, kind }) => method === name && !["questions", "final-choice"].includes(kind),
      );
      expect(mean("thinking")).toBeCloseTo(
        thought.reduce((total, row) => total + +row.secondsThinking, 0),
        9,
      );
      expect(mean("effort")).toBe(
        +responses.find(({ method, question }) => method === name && question === "effort").rating,
      );
      expect(mean("iterations")).toBe(3);
    }
  });

  test("have no preview, nobody who withdrew, no code, and an external id only when asked", async () => {
    const trial = await makeTrial(api, { participants: 3 });
    const previewCode = trial.previewUrl.split("/").at(-1);
    await (await join(api, { ...trial, joinCode: previewCode })).playUntil("done", writing("a preview"));
    const leaver = await join(api, trial, { externalId: "gone-1" });
    await leaver.playUntil("done", writing("second thoughts"));
    await api.ok("DELETE", "/v1/participant", undefined, bearer(leaver.token));
    const stayer = await join(api, trial, { externalId: "prolific-7" });
    const { completionCode } = await stayer.playUntil("done", writing("kept"));
    await close(trial);

    const summary = await summaryOf(trial);
    expect([summary.finished, summary.withdrawn, summary.methods[0].finished]).toEqual([1, 1, 1]);
    expect(summary.cautions.map(({ code }) => code)).toEqual(["closed-early"]);
    const all = await everything(trial);
    expect(all).toContain("kept");
    const secrets = [
      "a preview",
      "second thoughts",
      "prolific-7",
      completionCode,
      trial.joinCode,
      previewCode,
      stayer.token,
    ];
    expect(secrets.filter((secret) => all.includes(secret))).toEqual([]);
    expect(await rowsOf(trial, "participants.csv?externalId=true")).toMatchObject([
      { externalId: "prolific-7", completionCode },
    ]);
    expect((await rowsOf(trial, "steps.csv?externalId=true"))[0].externalId).toBe("prolific-7");
    expect((await api.call("GET", `/v1/trials/${trial.name}/steps.csv?externalID=true`)).status).toBe(400);
  });

  test("keep people's text as text", async () => {
    const typed = '=cmd|"<script>\\input{x}';
    const questions = [
      { id: "<i>", kind: "rating", text: "\\evil{<u>}" },
      { id: "comment", kind: "text", text: "?" },
      { id: "pick", kind: "choice", text: "?", options: ["+<s>", "no"] },
    ];
    const trial = await makeTrial(api, { participants: 1, maxIterations: 1, questions });
    await (await join(api, trial, { externalId: "@id" })).playUntil("done", writing(typed));
    const rows = await rowsOf(trial, "responses.csv?externalId=true");
    expect(rows.map(({ externalId, text }) => [externalId, text])).toEqual([
      ["'@id", ""],
      ["'@id", `'${typed}`],
      ["'@id", "'+<s>"],
    ]);
    expect((await summaryOf(trial)).methods[0].options.map(({ count }) => count)).toEqual([1, 0]);
    const page = await pageOf(trial);
    expect(page).toContain("=cmd|&#34;&#60;script");
    expect(page + (await fileOf(trial, "report.html"))).not.toMatch(/<script>|<[ius]>/);
    expect(await fileOf(trial, "summary.tex")).not.toContain("\\evil");
  });
});

test("the page shows the link, the stages and the workers, and a verdict only at the end", async () => {
  const trial = await makeTrial(api, { methods: [{ name: "mine" }], participants: 2 });
  const person = await join(api, trial);
  await person.step(usualStep(person.view));
  const before = await api.call("GET", `/trials/${trial.name}`);
  for (const words of [trial.joinUrl, "has no worker, with 1 run waiting", "waiting for the method", "still open"])
    expect(before.text).toContain(words);
  const again = () => api.call("GET", `/trials/${trial.name}`, undefined, { "if-none-match": before.headers.etag });
  expect((await again()).status).toBe(304);
  expect(await api.get("/")).toContain(`href="/trials/${trial.name}"`);

  const worker = workerFor(api, trial);
  await worker.finish(await worker.take(), { failure: "Out of <memory>" });
  expect((await again()).text).toMatch(/has a worker.*Out of &#60;memory/s);
  expectRefusal(await api.call("PUT", `/v1/trials/${trial.name}/twins`), 409, "trial-open");
  expect((await api.call("POST", `/trials/${trial.name}/close`)).status).toBe(303);
  expect(await pageOf(trial)).not.toContain(trial.joinCode);
  expect((await summaryOf(trial)).cautions.map(({ code }) => code)).toEqual(["closed-early", "failed-tasks"]);
  expect(await everything(trial)).not.toMatch(/NaN|undefined/);
});

test("on an approximate front, regret is against the best that any finished task has shown", async () => {
  const paretoFront = [
    [0.2, 1],
    [0.7, 0.7],
    [1, 0.2],
  ];
  const problem = {
    ideal: [0, 0],
    nadir: [1, 1],
    paretoFront,
    approximateFront: true,
    valueFunction: { kind: "linear" },
  };
  const trial = await makeTrial(api, { ...problem, methods: [{ name: "mine" }], participants: 2, maxIterations: 1 });
  const worker = workerFor(api, trial);
  for (const level of [0.1, 0]) {
    const person = await join(api, trial);
    await person.step(usualStep(person.view));
    expect((await worker.show(await worker.take(), 1, [[level, level]])).status).toBe(200);
    await person.playUntil();
  }
  const [worse, better] = await rowsOf(trial, "results.csv");
  // A linear value is 1 at the ideal and 0.9 at the first solution.
  const values = paretoFront.map(([a, b]) => 1 - (a * worse.weight_f1 + b * worse.weight_f2) / 2).sort();
  expect([+worse.regret, +better.regret]).toEqual([expect.closeTo(0.1 / (1 - values[1]), 9), 0]);
  expect((await summaryOf(trial)).notes.map(({ code }) => code)).toContain("approximate-front");
});

test("a solution that beats a front which is not approximate gets a caution", async () => {
  const problem = {
    ideal: [0, 0],
    nadir: [1, 1],
    paretoFront: [
      [0, 1],
      [0.7, 0.7],
      [1, 0],
    ],
    valueFunction: { kind: "linear" },
  };
  const trial = await makeTrial(api, { ...problem, methods: [{ name: "mine" }], participants: 1, maxIterations: 1 });
  const [worker, person] = [workerFor(api, trial), await join(api, trial)];
  await person.step(usualStep(person.view));
  await worker.show(await worker.take(), 1, [[-0.1, -0.1]]);
  await person.playUntil();
  expect((await summaryOf(trial)).cautions.map(({ code }) => code)).toEqual(["beyond-optimum"]);
});

describe("twins", () => {
  test("of a baseline are played by the server, in no list, and steps.csv gives the same habits", async () => {
    const trial = await makeTrial(api, {
      methods: [baseline("rpm"), baseline("nimbus")],
      participants: 2,
      maxSolutions: 4,
    });
    await fill(trial);
    while (!(await api.ok("PUT", `/v1/trials/${trial.name}/twins`)).done);
    const { habits, modelScores } = await summaryOf(trial);
    expect([habits.map(({ method, alike }) => [method, alike]), modelScores]).toEqual([[["rpm", []]], []]);
    expect([(await api.get("/v1/sessions")).total, (await api.get("/v1/suites")).total]).toEqual([0, 0]);
    const log = Buffer.from(await fileOf(trial, "steps.csv")).toString("base64");
    const { sessions, models } = await api.ok("POST", "/v1/habits", { problem: "dtlz2", method: "rpm", log });
    expect([sessions, models]).toEqual([habits[0].sessions, habits[0].models]);
    expect(JSON.parse(await fileOf(trial, "charts")).charts.map(({ name }) => name)).toContain("habits-rpm");
  });

  test("of a user's method are played in a suite, and with assigned preferences give each model's scores", async () => {
    // A linear value is greatest at an end of this front, and the median row is the middle one.
    const paretoFront = [
      [0, 1],
      [0.5, 0.5],
      [1, 0],
    ];
    const problem = { ideal: [0, 0], nadir: [1, 1], paretoFront, valueFunction: { kind: "linear" } };
    const methods = [{ name: "mine" }, baseline("asf")];
    const trial = await makeTrial(api, { ...problem, methods, design: "between", participants: 2, maxIterations: 1 });
    const worker = workerFor(api, trial);
    const people = [await join(api, trial), await join(api, trial)];
    for (const person of people) await person.step({ aspiration: [0.5, 0.5] });
    await worker.show(await worker.take(), 1, paretoFront);
    for (const person of people)
      await person.playUntil("done", (view) =>
        view.mustFinish ? { finish: true, current: view.solutions.length >> 1 } : usualStep(view),
      );
    const tasks = await rowsOf(trial, "results.csv");
    const figures = Object.fromEntries(
      tasks.map(({ method, targetScore, regret }) => [method, [+targetScore, +regret]]),
    );
    expect(figures).toEqual({ mine: [1, expect.closeTo(1)], asf: [0, expect.closeTo(1)] });
    expect((await summaryOf(trial)).notes.map(({ code }) => code)).toContain("twins-unplayed");

    const { suite } = await api.ok("PUT", `/v1/trials/${trial.name}/twins`);
    const weights = new Set();
    for (const { name, instanceCount } of (await api.get(`/v1/suites/${suite}`)).studies)
      await Promise.all(
        Array.from({ length: instanceCount }, async (_, index) => {
          const session = await api.ok("PUT", `/v1/studies/${name}/methods/mine/runs/${index + 1}`);
          weights.add(String(session.settings.valueFunction.weights));
          await api.send(session, paretoFront);
        }),
      );
    expect(weights).toEqual(new Set(tasks.map((task) => `${task.weight_f1},${task.weight_f2}`)));
    while (!(await api.ok("PUT", `/v1/trials/${trial.name}/twins`)).done);
    const { modelScores, verdict } = await summaryOf(trial);
    expect(modelScores.map(({ scores, agrees }) => [scores[0], agrees])).toEqual(
      Array(5).fill([{ method: "mine", score: 100 }, true]),
    );
    expect(verdict.at(-1)).toContain("mine, then asf. It agrees with every model. But");
    expect((await api.call("GET", `/suites/${suite}`)).status).toBe(200);
  });
});
