import fc from "fast-check";
import { expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { unitBox } from "../support/numbers.js";
import { join, makeTrial, usualStep, workerFor } from "../support/trials.js";

const api = useApi();
const MOVES = ["step", "step", "stop", "show", "show", "show nothing", "ask", "repeat", "release", "finish", "fail"];
const ANSWERS = ["aspirations", "classifications", "comparisons"];

test("in any order of a person's and a worker's requests, each accepted one counts once, and the person reaches the end", async () => {
  const answers = fc.tuple(fc.constantFrom(...ANSWERS), fc.constantFrom(...ANSWERS));
  const pairs = fc.array(fc.array(fc.constantFrom(...MOVES), { minLength: 1, maxLength: 2 }), {
    minLength: 8,
    maxLength: 25,
  });
  await fc.assert(
    fc.asyncProperty(answers, pairs, async (kinds, rounds) => {
      const methods = kinds.map((kind, index) => ({ name: `m${index}`, answers: kind }));
      const trial = await makeTrial(api, { ...unitBox(2), methods, participants: 1 });
      const person = await join(api, trial);
      const worker = workerFor(api, trial);
      const [steps, shown] = [new Map(), new Map()];
      let [run, last] = [];
      const refresh = async () => {
        await person.look();
        const seen = run && (await worker.look(run));
        run = ["active", "waiting"].includes(seen?.body.status) ? seen.body : undefined;
        for (const { name } of methods) run ??= (await workerFor(api, trial, name).claim()).body || undefined;
      };
      const step = async (content, { step: number, task }) => {
        const answer = await person.send(content, number);
        if (answer.status === 200 && !steps.has(number)) steps.set(number, task);
        return answer;
      };
      const show = async (held, rows) => {
        const number = held.completedIterations + 1;
        const answer = await worker.show(held, number, rows);
        if (answer.status === 200) shown.set(`${held.seed} ${number}`, rows);
        return answer;
      };
      const requestFor = (move) => {
        const { view } = person;
        const held = run;
        const level = (1 + (held?.completedIterations ?? 0)) / 5;
        const takesStep = !["waiting", "done"].includes(view.stage);
        if (move === "repeat") return last;
        if (move === "step") return () => step(takesStep ? usualStep(view) : {}, view);
        if (move === "stop") return () => step({ current: 0, finish: true }, view);
        if (!held) return undefined;
        return {
          show: () => show(held, [[level, 1 - level]]),
          "show nothing": () => show(held, []),
          ask: () =>
            worker.ask(held, held.completedQueries + 1, {
              kind: "choice",
              points: [
                [level, 1 - level],
                [0.9, 0.1],
              ],
            }),
          release: () => api.call("DELETE", `/v1/runs/${held.id}/claim`),
          finish: () => worker.finish(held),
          fail: () => worker.finish(held, { failure: "broke" }),
        }[move];
      };

      // The moves of one round are sent at the same moment.
      for (const round of rounds) {
        await refresh();
        const requests = round.flatMap((move) => requestFor(move) ?? []);
        for (const { status } of await Promise.all(requests.map((request) => request())))
          expect(status).toBeLessThan(500);
        last = requests.at(-1) ?? last;
      }
      for (await refresh(); person.view.stage !== "done"; await refresh())
        expect((await requestFor(person.view.stage === "waiting" ? "show" : "step")()).status).toBe(200);

      const [{ key }] = api.store.participants.of(api.store.trials.byName(trial.name).key);
      const stored = api.store.tasks
        .of(key)
        .flatMap(({ seed, iterations }) => iterations.map(({ solutions }, at) => [`${seed} ${at + 1}`, solutions]));
      expect(new Map(stored)).toEqual(shown);
      // A step goes to the task that the person saw. Only the last of a failed task may be dropped.
      const taken = api.store.participants.steps(key).map(({ number, task }) => [number, task]);
      const mayDrop = ([number, task]) =>
        api.store.tasks.of(key)[task - 1]?.status === "failed" && steps.get(number + 1) !== task;
      expect(taken).toEqual(
        [...steps].filter((sent) => !mayDrop(sent) || taken.some(([number]) => number === sent[0])),
      );
      expect([person.view.isComplete, run]).toEqual([true, undefined]);
    }),
    { numRuns: 30 },
  );
});
