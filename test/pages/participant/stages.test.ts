import { expect, onTestFinished, test, vi } from "vitest";
import { useApi } from "../../support/api.js";
import { times } from "../../support/numbers.js";
import { openBrowser, playUntil } from "../../support/participant-browser.js";
import { baseline, makeTrial, workerFor } from "../../support/trials.js";

const api = useApi();

const PROBLEM = {
  objectives: [
    { name: "cost", sense: "min", unit: "€", decimals: 0 },
    { name: "balance", sense: "max", decimals: 1 },
  ],
  ideal: [100, -1],
  nadir: [200, -9],
};
const SHOWN = [
  [120, -7],
  [150, -3],
];

/** A person at the start of a trial whose one method, `mine`, the test plays. */
async function begin(fields = {}, answers = undefined) {
  const trial = await makeTrial(api, { ...PROBLEM, methods: [{ name: "mine", answers }], ...fields });
  const worker = workerFor(api, trial);
  const browser = openBrowser(api);
  const problem = await (await browser.load(new URL(trial.joinUrl).pathname)).submit({ consent: "yes" });
  const [{ key }] = api.store.participants.of(api.store.trials.byName(trial.name).key);
  const steps = () => api.store.participants.steps(key).map(({ content }) => content);
  /** Sends a form, and lets the method answer the preference that comes of it. */
  async function round(run, number, sending, solutions = SHOWN) {
    const { preference } = (await worker.look(run, 20)).body;
    expect((await worker.show(run, number, solutions)).status).toBe(200);
    return { preference, page: await sending };
  }
  return { trial, worker, problem, steps, round, key };
}

/** The same, with the first solutions on the page. */
async function afterFirstRound(fields, answers) {
  const visit = await begin(fields, answers);
  const run = await visit.worker.take();
  const sending = visit.problem.submit().then((first) => (answers ? first : first.submit()));
  return { ...visit, run, page: (await visit.round(run, 1, sending)).page };
}

test("the controls start at the previous aspiration, and a level that was not touched comes back exactly", async () => {
  const { worker, problem, round } = await begin();
  const [first, run] = [await problem.submit(), await worker.take()];
  expect(first.fields).toMatchObject({ "level-0": "150", "level-1": "−5.0" });
  const one = await round(run, 1, first.submit({ "level-0": "123,456789", "level-1": " − 2,5 " }));
  const two = await round(run, 2, one.page.submit({ favourite: "1", "level-1": "-4" }));
  expect(one.preference.aspiration).toEqual([123.456789, -2.5]);
  expect(two.preference).toMatchObject({ aspiration: [123.456789, -4], current: { objectives: SHOWN[1] } });
});

test("each solution stands on the axes where its levels say, and the new ones stand out", async () => {
  const { page, run, round } = await afterFirstRound();
  const { page: next } = await round(run, 2, page.submit({ favourite: "0" }), [[190, -1.8], SHOWN[1]]);
  const positions = (selector, name) => next.all(selector).map((mark) => mark.getAttribute(name));
  expect(next.texts(".card .name")).toEqual([
    "Solution 3 New",
    "Solution 4 Same as 2",
    "Solution 1 Your last pick",
    "Solution 2",
  ]);
  expect(positions(".axis .earlier", "cx")).toEqual(["80%", "50%", "25%", "75%"]);
  expect(positions(".axis .stem", "x1")).toEqual(["10%", "50%", "75%", "90%"]);
  expect(positions(".favourite", "x")).toEqual(["80%", "25%"]);
  expect(next.texts(".goal .ends")).toEqual(["Worst 200 € Best 100 €", "Worst −9.0 Best −1.0"]);
  expect(next.texts(".goal .tag")).toEqual(["Lower is better", "Higher is better"]);
});

test("every fault in a form is said beside its control, and what was typed stays", async () => {
  const { page, steps } = await afterFirstRound();
  const refused = await page.submit({ "level-0": "cheap", "level-1": "-2,25" });
  expect(refused.status).toBe(400);
  expect(refused.all(".fault").map(({ id }) => id)).toEqual(["fault-favourite", "fault-level-0"]);
  expect(refused.fields).toMatchObject({ "level-0": "cheap", "level-1": "-2,25" });
  for (const link of refused.all(".faults a")) expect(refused.all(link.getAttribute("href"))).toHaveLength(1);
  const far = await refused.submit({ favourite: "1", "level-0": "150000" });
  expect([far.all(".fault")[0].id, far.fields.favourite]).toEqual(["fault-level-0", "1"]);
  expect(steps()).toHaveLength(1);
});

test("an impossible classification is explained beside its control, and a possible one reaches the method", async () => {
  const { page, run, round } = await afterFirstRound({}, "classifications");
  for (const [changes, fault, words] of [
    [{}, "answer", "one goal to make better"],
    [{ "class-0": "improve" }, "answer", "may get worse"],
    [{ "class-0": "improve-until", "class-1": "free" }, "level-0", "Type a number"],
    [{ "class-0": "improve-until", "level-0": "160", "class-1": "free" }, "level-0", "better means lower"],
    [{ "class-0": "improve", "class-1": "worsen-until", "level-1": "-2" }, "level-1", "worse means lower"],
  ]) {
    const refused = await page.submit({ favourite: "1", ...changes });
    expect(refused.texts(`#fault-${fault}`)[0]).toContain(words);
    expect(refused.fields).toMatchObject({ favourite: "1", ...changes });
  }
  const classes = { "class-0": "improve", "level-0": "unread", "class-1": "worsen-until", "level-1": "-6,5" };
  const { preference } = await round(run, 2, page.submit({ favourite: "1", ...classes }));
  expect(preference.aspiration).toEqual([100, -6.5]);
});

test("a double click counts once, and a tab that was left behind changes nothing", async () => {
  const { page, run, round, steps } = await afterFirstRound();
  const twice = Promise.all(times(2, () => page.submit({ favourite: "0" })));
  const pages = [...(await round(run, 2, twice)).page, await page.submit({ favourite: "0" })];
  expect(pages.map(({ heading, texts }) => [heading, texts(".notice")])).toEqual(
    Array(3).fill(["Round 3, the last", []]),
  );
  for (const changes of [
    { favourite: "1" },
    { "level-0": "?" },
    { step: "9" },
    { step: "x" },
    { step: "-1", favourite: "0" },
  ])
    expect((await page.submit(changes)).texts(".notice")[0]).toContain("out of date");
  expect(steps().map(({ current }) => current)).toEqual([undefined, 0]);
});

test("a wish for a task that has failed meanwhile is not given to the next method", async () => {
  const methods = [{ name: "mine" }, baseline("rpm")];
  const trial = await makeTrial(api, { methods });
  const page = await openBrowser(api).begin(trial.previewUrl);
  const worker = workerFor(api, trial);
  await worker.finish(await worker.take(), { failure: "ZeroDivisionError in mine" });
  const next = await page.submit();
  expect([next.fields.step, next.texts(".top b")]).toEqual(["2", ["Task 2 of 2 · Program B"]]);
  expect(next.heading).toMatch(/^Round 1 /);
  expect(next.texts(".notice")[0]).toContain("nothing that you did");
  expect(next.body).not.toContain("ZeroDivision");
});

test("a choice and a ranking reach the method, and the latest one chosen becomes the favourite", async () => {
  const { worker, problem, steps } = await begin({}, "comparisons");
  const run = await worker.take();
  await worker.ask(run, 1, { kind: "choice", points: SHOWN });
  const choice = await problem.submit();
  expect((await choice.submit()).all(".fault")[0].id).toBe("fault-option");
  const sending = choice.submit({ option: "1" });
  expect((await worker.ask(run, 1, { kind: "choice", points: SHOWN }, 20)).body.preferred).toEqual([1]);
  await worker.show(run, 1, SHOWN);
  await worker.ask(run, 2, { kind: "ranking", points: [...SHOWN, [180, -2]] });
  const ranking = await (await sending).reload();
  expect(ranking.fields.favourite).toBe("1");
  const refused = await ranking.submit({ "rank-0": "3", "rank-2": "1" });
  expect([refused.all(".fault")[0].id, refused.fields["rank-0"]]).toEqual(["fault-rank-1", "3"]);
  const waiting = await refused.submit({ "rank-1": "1" });
  expect(steps()).toEqual([{ preferred: [1] }, { ranks: [3, 1, 1] }]);
  expect(waiting.all("noscript meta")[0].getAttribute("content")).toBe("0; url=?wait");

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61_000 });
  onTestFinished(() => vi.useRealTimers());
  expect(waiting.texts("#waiting")[0]).not.toContain("whoever runs the study");
  expect((await waiting.reload()).texts("#waiting")[0]).toContain("whoever runs the study");
});

test("questions of each kind are stored by their ids, and the end links to the completion address", async () => {
  const questions = [
    { id: "a/b", kind: "rating", text: "Good?" },
    { id: "field", kind: "choice", text: "Field?", options: ["Arts", "Law"] },
    { id: "why", kind: "text", text: "Why?" },
    { id: "skipped", kind: "rating", text: "More?", optional: true },
  ];
  const completionUrl = "https://recruit.example/done?cc=1&x=2";
  const { page, steps } = await afterFirstRound({ questions, completionUrl });
  const asked = await page.submit({ favourite: "1", finish: "yes", "level-0": "unread" });
  expect(asked.texts(".card .level b")).toEqual(["150 €", "−3.0"]);
  const refused = await asked.submit({ "question-2": "Two\r\nlines" });
  expect(refused.all(".fault").map(({ id }) => id)).toEqual(["fault-question-0", "fault-question-1"]);
  const long = await refused.submit({ "question-0": "7", "question-1": "1", "question-2": "x".repeat(2001) });
  expect(long.all(".fault")[0].id).toBe("fault-question-2");
  const end = await long.submit({ "question-2": "Two\r\nlines" });
  expect(steps().at(-1)).toEqual({ responses: { "a/b": 7, field: "Law", why: "Two\nlines" } });
  const [link] = end.all("main a");
  expect([link.getAttribute("href"), link.getAttribute("rel")]).toEqual([completionUrl, "noreferrer"]);
});

test("with assigned preferences, the page tells each goal's importance and each solution's points", async () => {
  const paretoFront = [[100, -9], ...SHOWN, [200, -1]];
  const { page, key } = await afterFirstRound({ paretoFront, valueFunction: { kind: "linear" } });
  const { weights } = api.store.tasks.of(key)[0].assignment;
  const shares = weights.map((weight) => weight / (weights[0] + weights[1]));
  const value = ([cost, balance]) => 0.01 + (shares[0] * (200 - cost)) / 100 + (shares[1] * (balance + 9)) / 8;
  const best = Math.max(...paretoFront.map(value));
  expect(page.texts(".points")).toEqual(SHOWN.map((row) => `${((100 * value(row)) / best).toFixed(1)} points`));
  const told = page.texts(".importance .level b").map((text) => Number.parseFloat(text) || 0);
  expect(told).toEqual(shares.map((share) => Math.round(100 * share)));
});

test("with 50 solutions of ten objectives, only the new ones and the favourite are unfolded", async () => {
  const trial = await makeTrial(api, { objectiveCount: 10, maxIterations: 10 });
  let page = await openBrowser(api).begin(trial.joinUrl);
  for (let round = 0; round < 10; round++)
    page = await page.submit({ favourite: round ? "0" : "", [`level-${round}`]: "0.2" });
  page = await playUntil(page, "Pick your final solution");
  expect([page.all(".card").length, page.all(".more .card").length]).toEqual([50, 44]);
});

test("a full disk gets a polite page, and the same form is taken afterwards", async () => {
  const trial = await makeTrial(api);
  const page = await openBrowser(api).begin(trial.joinUrl);
  const write = vi.spyOn(api.store, "write").mockRejectedValueOnce(Object.assign(new Error(), { code: "SQLITE_FULL" }));
  onTestFinished(() => write.mockRestore());
  const failed = await page.submit();
  expect([failed.status, failed.heading]).toEqual([507, "Sorry, something went wrong on our side"]);
  expect((await page.submit()).fields.step).toBe("2");
});
