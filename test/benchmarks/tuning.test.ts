import { expect, test } from "vitest";
import { exported, sendArchive, verified } from "../archive/helpers.js";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const [api, other] = [useApi(), useApi()];
const SMALL = { like: "exact-2", instanceCount: 1, problems: ["zdt1"] };
const pathOf = (name) => `/v1/benchmarks/${name}`;
const peopleOf = async (name) => (await api.get(`${pathOf(name)}/instances`)).instances;
const refusal = ({ status, body }) => [status, body.code];

/** Plays one iteration of each run that the entry has not played, and returns how many those were. */
async function playRest(name, entry, move = { solutions: [[0.25, 0.5]] }) {
  const { runCount } = await api.ok("PUT", `${pathOf(name)}/entries/${entry}`, {});
  let played = 0;
  for (let n = 1; n <= runCount; n++) {
    const { id, status } = await api.ok("PUT", `${pathOf(name)}/entries/${entry}/runs/${n}`);
    if (status !== "active") continue;
    await api.ok("PUT", `/v1/runs/${id}/iterations/1`, typeof move === "function" ? await move(id) : move);
    await api.ok("POST", `/v1/runs/${id}/finish`, {});
    played++;
  }
  return played;
}

test("it sets its models and noise, in any order, and its archive verifies", async () => {
  const request = { ...SMALL, instanceCount: 4, models: ["satisficing", "potential-region"], noise: [0.3, 0] };
  await api.ok("PUT", pathOf("chosen"), request);
  const kinds = (await peopleOf("chosen")).map(({ decisionMaker: { kind, imperfections } }) =>
    [kind, imperfections.noise ?? 0].join(" "),
  );
  const expected = ["potential-region 0", "potential-region 0.3", "satisficing 0", "satisficing 0.3"];
  expect(kinds.sort()).toEqual(expected.flatMap((kind) => times(3, () => kind)));
  const reordered = { ...request, models: request.models.toReversed(), noise: [0, 0.3, 0] };
  expect((await api.call("PUT", pathOf("chosen"), reordered)).status).toBe(200);
  expect((await api.call("PUT", pathOf("chosen"), { ...request, noise: 0.3 })).status).toBe(409);
  await playRest("chosen", "mine");
  await verified(await exported(api, "mine", "benchmarks/chosen/entries"));
});

test("naming the standard's own model and noise changes nothing, and other noise keeps the weights", async () => {
  const plain = { ...SMALL, like: "exact-1" };
  const { digest } = await api.ok("PUT", pathOf("plain"), plain);
  expect(await api.ok("PUT", pathOf("plain"), { ...plain, models: "smooth-front", noise: 0.15 })).toMatchObject({
    digest,
  });
  await api.ok("PUT", pathOf("noisy"), { ...plain, noise: 0.6 });
  const decisionMaker = { kind: "smooth-front", imperfections: { noise: 0.6, errorRate: 0.1 } };
  expect(await peopleOf("noisy")).toEqual((await peopleOf("plain")).map((person) => ({ ...person, decisionMaker })));
});

test("a black box keeps to its own number of evaluations, and its archive verifies", async () => {
  await api.ok("PUT", pathOf("cheap"), { ...SMALL, like: "black-box-2", maxEvaluations: 4 });
  await playRest("cheap", "mine", async (id) => {
    const { problem } = await api.get(`/v1/runs/${id}`);
    const rows = (count) => ({ variables: times(count, () => times(problem.variableCount, () => 0.5)) });
    expect(await api.ok("PUT", `/v1/runs/${id}/evaluations/1`, rows(3))).toMatchObject({ evaluationsLeft: 1 });
    expect(refusal(await api.call("PUT", `/v1/runs/${id}/evaluations/2`, rows(2)))).toEqual([409, "evaluations-spent"]);
    return rows(1);
  });
  await verified(await exported(api, "mine", "benchmarks/cheap/entries"));
});

test.each([
  [{ models: ["trade-off", "scripted"] }, "/models/1"],
  [{ noise: [-0.1] }, "/noise/0"],
  [{ maxEvaluations: 500 }, "/maxEvaluations"],
  [{ like: "black-box-2", maxEvaluations: 0 }, "/maxEvaluations"],
])("%j is refused at %s", async (fields, pointer) => {
  const { status, body } = await api.call("PUT", pathOf("refused"), { ...SMALL, ...fields });
  expect([status, body.errors[0].pointer]).toEqual([400, pointer]);
});

test("empty lists, as generated clients send them, mean the standard's", async () => {
  const { rules } = await api.ok("PUT", pathOf("empty"), { ...SMALL, models: [], noise: [] });
  expect(rules).toEqual((await api.get(pathOf("exact-2"))).rules);
});

test.each(["exact-1", "exact-2"])("like %s, it grows and nothing is played again", async (like) => {
  const [name, request] = [`growing-${like}`, { ...SMALL, like }];
  const [path, entries] = [pathOf(name), `benchmarks/${name}/entries`];
  await api.ok("PUT", path, request);
  await playRest(name, "mine");
  const [people, entry] = [await peopleOf(name), await api.get(`${path}/entries/mine`)];
  const earlyArchive = await exported(api, "mine", entries);
  const tooLarge = await api.call("PUT", path, { ...request, instanceCount: 3 });
  expect([tooLarge.status, tooLarge.body.detail]).toEqual([409, expect.stringContaining("PATCH")]);

  await Promise.all([2, 2, 5].map((instanceCount) => api.call("PATCH", path, { instanceCount })));
  expect(await api.get(`${path}/entries/mine`)).toMatchObject({ runs: entry.runs, done: false, missing: 12 });
  const grown = await peopleOf(name);
  expect(grown.slice(0, 3)).toEqual(people);
  await api.ok("PUT", pathOf(`whole-${like}`), { ...request, instanceCount: 5 });
  const unnumbered = (all) => all.map((person) => JSON.stringify({ ...person, run: 0 })).sort();
  expect(unnumbered(grown)).toEqual(unnumbered(await peopleOf(`whole-${like}`)));
  for (const instanceCount of [1, 5])
    expect((await api.call("PUT", path, { ...request, instanceCount })).status).toBe(200);
  expect((await api.call("PUT", path, { ...request, seed: 2 })).status).toBe(409);

  expect(await playRest(name, "mine")).toBe(12);
  expect(await api.get(`${path}/summary`)).toMatchObject({ runCount: 15, entries: [{ name: "mine" }] });
  const grownNotes = async (of) =>
    (await api.get(`${pathOf(of)}/summary`)).notes.filter(({ code }) => code === "benchmark-grown");
  expect(await grownNotes(name)).toMatchObject([{ message: expect.stringMatching(/from 1 instance to .*5\./) }]);
  expect(await grownNotes(`whole-${like}`)).toEqual([]);
  const archive = await exported(api, "mine", entries);
  for (const each of [earlyArchive, archive]) await verified(each);
  expect((await sendArchive(other, archive)).status).toBe(201);
  expect(await other.get(path)).toEqual(await api.get(path));
  await other.ok("DELETE", `${path}/entries/mine`);
  expect((await sendArchive(other, earlyArchive)).status).toBe(201);
  expect(await other.get(`${path}/entries/mine`)).toMatchObject({ runs: entry.runs, missing: 12 });
});

test("a standard cannot grow, and nothing can shrink or pass the limit", async () => {
  await api.ok("PUT", pathOf("fixed"), { ...SMALL, instanceCount: 2 });
  const patch = async (name, instanceCount) => (await api.call("PATCH", pathOf(name), { instanceCount })).status;
  const statuses = [patch("exact-2", 11), patch("fixed", 1), patch("fixed", 4000), patch("nothing", 2)];
  expect(await Promise.all(statuses)).toEqual([409, 409, 400, 404]);
  expect(await api.get(pathOf("fixed"))).toMatchObject({ instanceCount: 2 });
});
