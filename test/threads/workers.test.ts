import { expect, onTestFinished, test, vi } from "vitest";
import { proposalOf } from "../../src/studies/request.js";
import { Workers } from "../../src/threads/workers.js";
import { NEVER_ABORTED } from "../../src/work/work.js";
import { times } from "../support/numbers.js";

/** Finding these optima would take a quarter of an hour. */
const endless = { definition: proposalOf({ problem: "dtlz7", objectiveCount: 32 }).definition, from: 0, to: 10_000 };
const sample = { name: "zdt1", objectiveCount: 2, count: 3, seed: 1 };

function open(options) {
  const workers = new Workers(undefined, options);
  onTestFinished(() => workers.close());
  return workers;
}

test("a kind of work has a thread however many tasks another has, and unwanted tasks stop", async () => {
  const workers = open({ threads: 1 });
  const controller = new AbortController();
  const hogs = Promise.allSettled(
    times(3, () => workers.for("instances").run("instances", endless, controller.signal)),
  );
  expect(JSON.parse(await workers.for("problems").run("sample", sample, NEVER_ABORTED)).paretoFront).toHaveLength(3);
  expect(workers.pending("instances")).toBe(3);
  controller.abort();
  expect((await hogs).map(({ reason }) => reason.code)).toEqual(times(3, () => "work-dropped"));
  expect(workers.pending("instances")).toBe(0);
});

test("a fault in a task keeps its message, and the next task runs", async () => {
  const problems = open().for("problems");
  await expect(problems.run("sample", { ...sample, name: undefined }, NEVER_ABORTED)).rejects.toMatchObject({
    name: "TypeError",
  });
  await expect(problems.run("sample", sample, NEVER_ABORTED)).resolves.toMatch(/paretoFront/);
});

test.each(["win32", "darwin"])(
  "on %s threads keep their priority, and a thread's failure is only reported",
  (platform) => {
    const [onError, spy] = [vi.fn(), vi.spyOn(process, "platform", "get").mockReturnValue(platform)];
    const { pool } = open({ onError });
    spy.mockRestore();
    pool.emit("error", new Error("gone"));
    expect([pool.options.niceIncrement, onError.mock.calls.length]).toEqual([0, 1]);
  },
);
