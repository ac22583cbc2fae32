import { join as joinPath } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { openApi, useApi } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";
import { scratchFolder } from "../support/processes.js";
import { baseline, expectRefusal, join, makeTrial, workerFor } from "../support/trials.js";

const api = useApi();
const later = (seconds) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 1000 * seconds });
afterEach(() => vi.useRealTimers());

const [A, B, C] = [
  [0.2, 0.8],
  [0.5, 0.5],
  [0.9, 0.1],
];
const aspiration = [0.1, 0.1];

async function begin(method = {}, fields = {}, on = api) {
  const trial = await makeTrial(on, { ...unitBox(2), methods: [{ name: "mine", ...method }], ...fields });
  const taskOf = () => on.store.tasks.of(on.store.participants.of(on.store.trials.byName(trial.name).key)[0].key)[0];
  return { trial, person: await join(on, trial), worker: workerFor(on, trial), taskOf };
}

test("a run waits for its person, and each side is woken by the other", async () => {
  const { trial, person, worker } = await begin();
  expect((await api.get(`/v1/trials/${trial.name}`)).methods[0]).toMatchObject({ hasWorker: false, unclaimed: 1 });
  const run = await worker.take();
  expect(run).toMatchObject({ status: "waiting", trial: trial.name, run: 1, leaseSeconds: 60, earlierSteps: [] });
  expect((await api.get(`/v1/trials/${trial.name}`)).methods[0]).toMatchObject({ hasWorker: true, unclaimed: 0 });
  expectRefusal(await worker.show(run, 1, [A]), 409, "run-waiting");
  const [{ body: active }] = await Promise.all([worker.look(run, 50), person.step({ aspiration })]);
  expect(active).toMatchObject({ status: "active", preference: { iteration: 1, aspiration } });
  expectRefusal(await person.send({ aspiration }), 409, "step-out-of-turn");
  expectRefusal(await worker.show(run, 2, [A]), 409, "iteration-out-of-turn");
  expectRefusal(
    await worker.show(
      run,
      1,
      times(6, () => A),
    ),
    400,
    "limit-exceeded",
  );
  expectRefusal(await worker.ask(run, 1, { kind: "choice", points: [A, B] }), 409, "queries-closed");
  const [view, shown] = await Promise.all([person.look(50), worker.show(run, 1, [A, B])]);
  expect([view.solutions.map(({ objectives }) => objectives), shown.body.status]).toEqual([[A, B], "waiting"]);
  expect((await worker.show(run, 1, [A, B])).status).toBe(200);
  expectRefusal(await worker.show(run, 1, [A]), 409, "iteration-conflict");
  const [{ body: ended }] = await Promise.all([worker.look(run, 50), person.step({ current: 1, finish: true })]);
  expect(ended).toMatchObject({ status: "finished", stopReason: "person", completedIterations: 1 });
  expect((await worker.claim()).status).toBe(204);
});

test("each run goes to one of the workers that wait", async () => {
  const { trial, worker } = await begin();
  const claims = times(4, () => worker.claim("?wait=1"));
  await Promise.all([join(api, trial), join(api, trial)]);
  const answers = await Promise.all(claims);
  expect(answers.map(({ body }) => body.run).sort()).toEqual([1, 2, 3, undefined]);
});

test("a query gets 202 until the person has answered it", async () => {
  const { person, worker } = await begin({ answers: "comparisons" });
  const run = await worker.take();
  expect(run.preference).toEqual({ iteration: 1 });
  const ranking = { kind: "ranking", points: [A, B, C] };
  for (const _ of times(2, Number)) expect((await worker.ask(run, 1, ranking)).status).toBe(202);
  expect(await person.look()).toMatchObject({ stage: "query", query: ranking, step: 1 });
  expectRefusal(await worker.ask(run, 1, { ...ranking, points: [A, B] }), 409, "query-conflict");
  expectRefusal(await worker.show(run, 1, [A]), 409, "run-waiting");
  expectRefusal(await person.send({ ranks: [1, 2] }), 400, "invalid-request", "/ranks");
  const [{ body }] = await Promise.all([worker.ask(run, 1, ranking, 50), person.step({ ranks: [3, 2, 2] })]);
  expect(body).toEqual({ query: 1, iteration: 1, ranks: [3, 1, 1], preferred: [1, 2], warnings: [] });
  expectRefusal(await worker.ask(run, 2, ranking), 409, "queries-spent");
  expect((await worker.show(run, 1, [B])).body).toMatchObject({ status: "active", preference: { iteration: 2 } });
  await worker.ask(run, 2, { kind: "choice", points: [A, B] });
  await person.look();
  expect((await person.step({ current: 0, finish: true })).stage).toBe("questions");
  expectRefusal(await worker.ask(run, 2, { kind: "choice", points: [A, B] }), 409, "session-ended");
});

test.each([
  [[A, B], undefined],
  [[A, C], true],
])("after a lapse, a worker that repeats the first step with %j leaves isRestarted %s", async (again, isRestarted) => {
  const { person, worker, taskOf } = await begin();
  await person.step({ aspiration });
  const old = await worker.take();
  await worker.show(old, 1, [A, B]);
  await person.look();
  await person.step({ aspiration: [0.3, 0.3], current: 0 });
  for (const _ of times(3, Number)) {
    later(50);
    expect([(await worker.claim()).status, (await worker.look(old)).status]).toEqual([204, 200]);
  }
  later(61);
  expectRefusal(await worker.show(old, 2, [C]), 409, "claim-lost");
  const run = await worker.take();
  expect(run).toMatchObject({
    seed: old.seed,
    preference: { iteration: 2 },
    earlierSteps: [{ preference: old.preference, solutions: [A, B] }],
  });
  expectRefusal(await worker.look(old), 409, "claim-lost");
  expect((await worker.show(run, 1, again)).body.preference.iteration).toBe(2);
  await worker.show(run, 2, [C]);
  expect([(await person.look()).solutions.map(({ objectives }) => objectives), taskOf().isRestarted]).toEqual([
    [A, B, C],
    isRestarted,
  ]);
});

test("a later worker's other query is answered from the nearest points that the person judged", async () => {
  const { person, worker, taskOf } = await begin({ answers: "comparisons" });
  const old = await worker.take();
  await worker.ask(old, 1, { kind: "choice", points: [A, C] });
  await person.look();
  await person.step({ preferred: [1] });
  await api.ok("DELETE", `/v1/runs/${old.id}/claim`);
  const { body } = await worker.ask(await worker.take(), 1, {
    kind: "choice",
    points: [
      [0.8, 0.2],
      [0.1, 0.9],
      [0.3, 0.7],
    ],
  });
  expect([body.preferred, taskOf().isRestarted, (await person.look()).step]).toEqual([[0], true, 2]);
});

test("an idle person's run ties up no worker, and is offered again when they return", async () => {
  const { person, worker } = await begin({}, { idleMinutes: 1 });
  const run = await worker.take("?lease=600");
  later(61);
  expectRefusal(await worker.look(run), 409, "claim-lost");
  expect((await worker.claim()).status).toBe(204);
  await person.step({ aspiration });
  expect((await worker.take()).status).toBe("active");
});

test("a failure ends only its task, and the person is told nothing of it but that", async () => {
  const { trial, person, worker } = await begin(
    {},
    { problem: "dtlz2", ...unitBox(2), methods: [{ name: "mine" }, { name: "other" }] },
  );
  const workers = [worker, workerFor(api, trial, "other")];
  const claims = await Promise.all(workers.map((each) => each.claim()));
  const run = claims.find(({ status }) => status === 200).body;
  await person.step({ aspiration });
  expectRefusal(await worker.show(run, 1, [[0.1, 0.1]]), 400, "unattainable");
  expect((await worker.finish(run, { failure: "/home/secret.py" })).body.status).toBe("failed");
  expect(await person.look()).toMatchObject({ stage: "steering", task: 2, notice: { code: "task-failed" } });
  expect(JSON.stringify(person.view)).not.toContain("secret");
  expect((await person.step({ aspiration })).notice).toBeUndefined();
});

test.each([
  ["the next task", [baseline("rpm")], { stage: "steering", task: 2, iteration: 1, solutions: [] }],
  ["the end", [], { stage: "done" }],
])("a step for a task that has failed meanwhile is dropped, and leads to %s", async (_, others, expected) => {
  const trial = await makeTrial(api, { problem: "dtlz2", ...unitBox(2), methods: [{ name: "mine" }, ...others] });
  const [person, worker] = [
    await join(api, trial, { code: trial.previewUrl.split("/").at(-1) }),
    workerFor(api, trial),
  ];
  await worker.finish(await worker.take(), { failure: "singular" });
  for (const _attempt of [1, 2]) {
    const { status, body } = await person.send({ aspiration }, 1);
    expect([status, body]).toMatchObject([200, { ...expected, step: 2, notice: { code: "task-failed" } }]);
  }
});

test("time spent on a task that failed is not charged to the next method", async () => {
  const { trial, person, worker } = await begin({}, { methods: [{ name: "mine" }, { name: "other" }] });
  const claims = await Promise.all([worker, workerFor(api, trial, "other")].map((each) => each.claim()));
  await worker.finish(claims.find(({ status }) => status === 200).body, { failure: "singular" });
  later(100);
  await person.step({ aspiration });
  later(7);
  await person.step({ aspiration });
  const [{ key }] = api.store.participants.of(api.store.trials.byName(trial.name).key);
  expect(api.store.participants.steps(key)).toMatchObject([{ number: 2, task: 2, secondsThinking: 7 }]);
});

test("a method that stops early leaves the person to pick, or fails if it has shown nothing", async () => {
  for (const [solutions, stage, status] of [
    [[A], "steering", "steering"],
    [[], "done", "failed"],
  ]) {
    const { person, worker, taskOf } = await begin();
    await person.step({ aspiration });
    const run = await worker.take();
    await worker.show(run, 1, solutions);
    await worker.finish(run);
    expect([(await person.look()).stage, taskOf().status]).toEqual([stage, status]);
  }
});

test("closing a trial ends its runs, and wakes those who wait", async () => {
  const { trial, person, worker } = await begin();
  const run = await worker.take();
  const [{ body }] = await Promise.all([worker.look(run, 50), api.ok("POST", `/v1/trials/${trial.name}/close`)]);
  expect(body).toMatchObject({ status: "finished", stopReason: "trial-ended" });
  expect(await person.look()).toMatchObject({ stage: "done", isComplete: false });
});

test("after a restart a worker keeps its claim, and a baseline makes the move that was due", async () => {
  const file = joinPath(scratchFolder(), "adm.sqlite");
  const first = await openApi({ file });
  const { trial, person, worker } = await begin({}, {}, first);
  const run = await worker.take();
  const other = await join(first, await makeTrial(first, { problem: "crashworthiness", methods: [baseline("rpm")] }));
  await Promise.all([person.step({ aspiration }), other.step({ aspiration: [1670, 7, 0.1] })]);
  expect(other.view.stage).toBe("waiting");
  await first.close();
  Object.assign(first, await openApi({ file }));
  const resumed = workerFor(first, trial);
  expect([(await resumed.claim()).status, (await resumed.show(run, 1, [A])).status]).toEqual([204, 200]);
  expect(await other.look(50)).toMatchObject({ stage: "steering", iteration: 2 });
  await first.close();
});
