import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { openSession } from "../../src/index.js";
import { useApi } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";
import { baseline, bearer, expectRefusal, join, makeTrial, usualStep, workerFor } from "../support/trials.js";

const api = useApi();
const ALL_KINDS = [baseline("rpm"), baseline("nimbus"), baseline("tchebycheff")];
const tasksOf = ({ name }) =>
  api.store.participants.of(api.store.trials.byName(name).key).map(({ key }) => api.store.tasks.of(key));
const tryJoin = ({ name, joinCode }, fields) =>
  api.call("POST", `/v1/trials/${name}/participants`, { code: joinCode, consent: true, ...fields });
const later = (minutes) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + minutes * 60_000 });
afterEach(() => vi.useRealTimers());

test("a person meets every method with its kind of answer, never by name, and then chooses", async () => {
  const trial = await makeTrial(api, {
    methods: ALL_KINDS,
    participants: 1,
    completionUrl: "https://example.org/done",
  });
  const person = await join(api, trial);
  const views = [];
  const choice = await person.playUntil("final-choice", (view) => views.push(view) && usualStep(view));
  const stages = (answers) =>
    views.filter((view) => view.answers === answers).map(({ stage, iteration }) => `${stage} ${iteration}`);
  expect(stages("aspirations")).toEqual(["steering 1", "steering 2", "steering 3", "steering 4", "questions 4"]);
  expect(stages("classifications")).toEqual(["steering 2", "steering 3", "steering 4", "questions 4"]);
  expect(stages("comparisons")).toEqual(["query 1", "query 2", "query 3", "steering 4", "questions 4"]);
  expect([...new Set(views.map(({ label }) => label))]).toEqual(["A", "B", "C"]);
  expect(JSON.stringify([views, choice])).not.toMatch(/rpm|nimbus|tchebycheff/i);

  const finals = views
    .filter(({ stage }) => stage === "questions")
    .map(({ solutions, current }) => solutions[current].objectives);
  expect(choice.solutions.map(({ objectives }) => objectives).sort()).toEqual([...finals].sort());
  expect(await person.step({ preferred: 1 })).toMatchObject({
    stage: "done",
    isComplete: true,
    completionUrl: "https://example.org/done",
  });
  const chosen =
    tasksOf(trial)[0][finals.findIndex((levels) => String(levels) === String(choice.solutions[1].objectives))];
  expect(api.store.participants.byKey(chosen.participant).finalChoice).toContain(chosen.method);
  expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ status: "full", finished: 1, underWay: 0 });
  expect((await api.get("/v1/sessions")).total).toBe(0);
});

test("a method gets every form of an aspiration as a scripted person with the same favourite gives it", async () => {
  const level = fc.integer({ min: 0, max: 20 }).map((n) => n / 20);
  const vector = fc.tuple(level, level, level);
  const box = { ideal: [0, 1, 0], nadir: [1, 0, 1], objectives: [{}, { sense: "max" }, {}] };
  const trial = await makeTrial(api, { ...box, methods: [{ name: "mine" }], participants: 100 });
  const worker = workerFor(api, trial);
  await fc.assert(
    fc.asyncProperty(vector, vector, vector, async (first, solution, second) => {
      const session = openSession({ ...box, decisionMaker: { kind: "scripted", aspirations: [first, second] } });
      const person = await join(api, trial);
      await person.step({ aspiration: first });
      const run = await worker.take();
      expect(run.preference).toEqual(session.state.preference);
      await worker.show(run, 1, [solution], { variables: [[7, 8]], attributes: [{ colour: "red" }] });
      await person.look();
      await person.step({ aspiration: second, current: 0 });
      const { preference } = session.send([solution], [[7, 8]], [{ colour: "red" }]);
      const { value: _, ...current } = preference.current;
      expect((await worker.look(run)).body.preference).toEqual({ ...preference, current });
      await worker.finish(run);
    }),
    { numRuns: 25 },
  );
});

describe("a classification", () => {
  async function classifying() {
    const methods = [{ name: "mine", answers: "classifications" }];
    const trial = await makeTrial(api, {
      ideal: [0, 10, 0],
      nadir: [1, 0, 1],
      objectives: [{}, { sense: "max" }, {}],
      methods,
    });
    const [person, worker] = [await join(api, trial), workerFor(api, trial)];
    const run = await worker.take();
    expect([person.view.stage, run.preference.aspiration]).toEqual(["waiting", [0.5, 5, 0.5]]);
    await worker.show(run, 1, [[0.4, 6, 0]]);
    await person.look();
    return { person, preference: async () => (await worker.look(run)).body.preference };
  }
  const until = (action, level) => ({ action: `${action}-until`, level });

  test("reaches the method as given, with the aspiration that it implies", async () => {
    const { person, preference } = await classifying();
    await person.step({ current: 0, classification: { f1: "free", f2: until("improve", 8), f3: "keep" } });
    expect(await preference()).toMatchObject({
      aspiration: [1, 8, 0],
      classification: [{ action: "free" }, { action: "improve-until", symbol: "<=", level: 8 }, { action: "keep" }],
    });
  });

  test("that is impossible is refused where the fault lies", async () => {
    const { person } = await classifying();
    for (const [classification, pointer] of [
      [["improve", "keep", "keep"], "/classification"],
      [["free", "keep", "keep"], "/classification"],
      [["free", "keep", "improve"], "/classification/2/action"],
      [[until("improve", 0.5), "free", "keep"], "/classification/0/level"],
      [["improve", until("worsen", 7), "keep"], "/classification/1/level"],
      [["improve", "worsen-until", "keep"], "/classification/1/level"],
      [["improve", "free"], "/classification"],
    ])
      expectRefusal(await person.send({ current: 0, classification }), 400, "invalid-request", pointer);
    expect(await person.look()).toMatchObject({ stage: "steering", step: 1 });
  });
});

test("a step counts once, however often and however soon it is sent again", async () => {
  const trial = await makeTrial(api);
  const person = await join(api, trial);
  const step = { aspiration: [0.2, 0.3, 0.4] };
  expect((await Promise.all(times(5, () => person.send(step)))).map(({ status }) => status)).toEqual(
    times(5, () => 200),
  );
  await person.look(20);
  expect((await person.send({ aspiration: { f1: 0.2, f2: 0.3, f3: 0.4 }, finish: false }, 1)).body).toEqual(
    person.view,
  );
  expectRefusal(await person.send({ aspiration: [0.3, 0.3, 0.4] }, 1), 409, "step-conflict");
  expect((await person.send({ ...step, current: 0 }, 3)).body).toMatchObject({
    code: "step-out-of-turn",
    expectedStep: 2,
  });
  expect(tasksOf(trial)[0][0].iterations).toHaveLength(1);
});

test("a bad step names its fault and changes nothing", async () => {
  const questions = [
    { id: "a/b", text: "A?", kind: "rating" },
    { id: "constructor", text: "B?", kind: "choice", options: ["yes", "no"] },
    { id: "c", text: "C?", kind: "text" },
  ];
  const person = await join(api, await makeTrial(api, { questions, maxIterations: 2 }));
  const refuses = async (...cases) => {
    const before = await person.look(20);
    for (const [content, pointer] of cases) expectRefusal(await person.send(content), 400, "invalid-request", pointer);
    expect(await person.look()).toEqual(before);
  };
  const aspiration = [0.1, 0.2, 0.3];
  await refuses(
    [{}, "/aspiration"],
    [{ finish: true }, "/finish"],
    [{ aspiration, current: 0 }, "/current"],
    [{ aspiration: [1, 2] }, "/aspiration"],
    [{ aspiration: [0, 0, 1e9] }, "/aspiration/2"],
    [{ aspiration, ranks: [1] }, "/ranks"],
  );
  await person.step({ aspiration });
  await refuses([{ aspiration }, "/current"], [{ aspiration, current: 9 }, "/current"], [{ finish: true }, "/current"]);
  await person.step({ aspiration, current: 0 });
  await refuses([{ aspiration, current: 0 }, "/finish"]);
  await person.step({ current: 1, finish: true });
  const fine = { "a/b": 7, constructor: "no" };
  await refuses(
    [{ responses: { "a/b": 7 } }, "/responses/constructor"],
    [{ responses: { ...fine, "a/b": 8 } }, "/responses/a~1b"],
    [{ responses: { ...fine, constructor: "maybe" } }, "/responses/constructor"],
    [{ responses: { ...fine, c: "x".repeat(2001) } }, "/responses/c"],
    [{ responses: { ...fine, d: 1 } }, "/responses/d"],
  );
  expect((await person.step({ responses: fine })).stage).toBe("done");
  expectRefusal(await person.send({ preferred: 0 }), 409, "participant-done");
});

describe("places", () => {
  test.each([
    ["within", 12, 6],
    ["between", 12, 3],
  ])("in a %s design, %i people who join at once share the %i orders equally", async (design, participants, orders) => {
    const trial = await makeTrial(api, { methods: ALL_KINDS, design, participants });
    const answers = await Promise.all(times(participants + 3, () => tryJoin(trial)));
    expect(answers.filter(({ body }) => body.code === "trial-full")).toHaveLength(3);
    const given = tasksOf(trial).map((tasks) => tasks.map(({ method }) => method).join());
    expect([...new Set(given)].map((order) => given.filter((other) => other === order).length)).toEqual(
      times(orders, () => participants / orders),
    );
  });

  test("an idle person frees their order, may come back while the trial is open, and is not cut off while active", async () => {
    const trial = await makeTrial(api, {
      methods: [baseline("rpm"), baseline("asf")],
      participants: 2,
      maxIterations: 1,
    });
    const [gone, steady] = [await join(api, trial), await join(api, trial)];
    await steady.playUntil();
    later(31);
    const newcomer = await join(api, trial);
    const orders = tasksOf(trial).map(([{ method }]) => method);
    expect([orders[2] === orders[0], orders[2] === orders[1]]).toEqual([true, false]);
    await gone.step(usualStep(gone.view));
    await newcomer.playUntil();
    expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ status: "open", finished: 2, underWay: 1 });
    later(31);
    expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ status: "full", idle: 1 });
    expect(await gone.look()).toMatchObject({ stage: "done", isComplete: false });
    await api.ok("DELETE", "/v1/participant", undefined, bearer(steady.token));
    expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ status: "full", finished: 1, withdrawn: 1 });
  });

  test("a preview meets every method, and takes no place", async () => {
    const trial = await makeTrial(api, { methods: ALL_KINDS, design: "between", participants: 1, maxIterations: 1 });
    const preview = await join(api, { ...trial, joinCode: trial.previewUrl.split("/").at(-1) });
    expect(await preview.playUntil()).toMatchObject({ isPreview: true, taskCount: 3, isComplete: true });
    expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({
      status: "open",
      finished: 0,
      methods: times(3, () => ({ finished: 0 })),
    });
  });

  test("joining needs the code and consent, takes an external id once, and stops when the trial closes", async () => {
    const trial = await makeTrial(api);
    expectRefusal(await tryJoin(trial, { code: "guess" }), 403, "wrong-code");
    expectRefusal(await tryJoin({ ...trial, name: "other" }), 403, "wrong-code");
    expectRefusal(await tryJoin(trial, { consent: false }), 400, "invalid-request", "/consent");
    const person = await join(api, { ...trial, joinCode: ` ${trial.joinCode.toUpperCase()}` }, { externalId: "5f3a" });
    expectRefusal(await tryJoin(trial, { externalId: "5f3a" }), 409, "already-joined");
    await api.ok("POST", `/v1/trials/${trial.name}/close`);
    expectRefusal(await tryJoin(trial), 409, "trial-closed");
    expectRefusal(await person.send(usualStep(person.view)), 409, "participant-done");
  });

  test("joining is limited for each trial, for a minute", async () => {
    const definition = { ...unitBox(2), methods: [{ name: "mine" }], participants: 400 };
    const [crowded, other] = [await makeTrial(api, definition), await makeTrial(api, definition)];
    const answers = await Promise.all(times(301, () => tryJoin(crowded)));
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(1);
    expect((await tryJoin(other)).status).toBe(201);
    later(1.1);
    expect((await tryJoin(crowded)).status).toBe(201);
  });
});

test("thinking and waiting are timed apart", async () => {
  const trial = await makeTrial(api, { ...unitBox(2), methods: [{ name: "mine" }] });
  later(0);
  const [person, worker] = [await join(api, trial), workerFor(api, trial)];
  later(2);
  await person.step({ aspiration: [0, 0] });
  later(0.25);
  const run = await worker.take();
  later(0.5);
  await worker.show(run, 1, [[0.5, 0.5]]);
  later(1);
  await person.look();
  await person.step({ current: 0, finish: true });
  const [[task]] = tasksOf(trial);
  expect([
    task.secondsWaited,
    ...api.store.participants.steps(task.participant).map(({ secondsThinking }) => secondsThinking),
  ]).toEqual([45, 120, 60]);
});
