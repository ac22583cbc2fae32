import { describe, expect, test } from "vitest";
import { iterationRequest } from "../../src/http/examples.js";
import * as studyExamples from "../../src/http/study-examples.js";
import * as examples from "../../src/http/suite-examples.js";
import { suiteProposalOf } from "../../src/suites/request.js";
import { playRun, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";

const api = useApi();
const put = (name, body) => api.call("PUT", `/v1/suites/${encodeURIComponent(name)}`, body);
const exists = async (study) => (await api.call("GET", `/v1/studies/${study}`)).status === 200;
const studyTotal = async () => (await api.get("/v1/studies?limit=1")).total;
const truss = { label: "truss", ideal: [1, 0], nadir: [3, 4], paretoFront: JSON.parse("[[1, 4], [2, 1], [3, 0]]") };
const small = { problems: [{ problem: "dtlz1" }, truss], instances: { count: 2 } };

describe("making a suite", () => {
  test("gives a study for each problem and decision maker, with sound defaults and the same instances", async () => {
    const { status, body } = await put("defaults", { problems: [{ problem: "dtlz2", objectiveCount: 4 }, truss] });
    expect(status).toBe(201);
    expect(body.studies).toMatchObject([
      { problem: "dtlz2", objectiveCount: 4, decisionMaker: "smooth-front", instanceCount: 30, progress: [] },
      { problem: "dtlz2", decisionMaker: "random" },
      { label: "truss", objectiveCount: 2, decisionMaker: "smooth-front" },
      { label: "truss", decisionMaker: "random" },
    ]);
    const studies = await Promise.all(body.studies.map(({ name }) => api.get(`/v1/studies/${name}`)));
    expect(studies[0].definition).toMatchObject({
      instances: { distribution: "simplex" },
      stop: { maxIterations: 10 },
    });
    expect(studies[1].instances).toEqual(studies[0].instances);
    expect(studies[3].instances).toEqual(studies[2].instances);
    expect(studies[3].optimumSource).toBe("pareto-front");
    expect((await api.get("/v1/suites")).suites[0]).toMatchObject({ name: "defaults", instanceCount: 120 });
  });

  test("takes other settings for all, and names in place of objects", () => {
    const { members } = suiteProposalOf("s", {
      problems: ["dtlz2", "zdt1"],
      decisionMakers: "random",
      objectiveCount: [5],
      horizon: 20,
      instances: { weightRange: [1, 3], weights: [] },
    });
    const shared = { instances: { count: 30, weightRange: [1, 3] }, stop: { maxIterations: 20 } };
    expect(members.map(({ proposal }) => proposal.definition)).toMatchObject([
      { ...shared, ideal: { length: 5 } },
      { ...shared, ideal: { length: 2 } },
    ]);
  });

  test("gives its studies names that fit an address and differ, and tells models of one kind apart", async () => {
    const long = "/é😀".repeat(33);
    const { body } = await put(long, {
      problems: [1, 2].map((end) => ({ ...truss, label: `${long}${end}` })),
      decisionMakers: [{ kind: "potential-region" }, { kind: "potential-region", imperfections: { noise: 0.1 } }],
      instances: { count: 1 },
    });
    const names = body.studies.map(({ name }) => name);
    expect(new Set(names).size).toBe(4);
    for (const name of names) expect(name).toMatch(/^\w[\w-]{0,99}$/);
    expect(body.studies[1].decisionMaker).toBe("potential-region (noise 0.1)");
  });

  test("needs no coordinator: of racing requests, one makes it and the others join or are refused", async () => {
    const before = await studyTotal();
    const answers = await Promise.all([small, small, { ...small, seed: 2 }, small].map((body) => put("race", body)));
    const [statuses, refused] = [answers.map(({ status }) => status), answers.find(({ status }) => status === 409)];
    expect(statuses).toEqual(statuses[0] === 201 ? [201, 200, 409, 200] : [409, 409, 201, 409]);
    expect(refused.body).toMatchObject({ code: "suite-conflict", detail: expect.stringMatching(/seed is \d there/) });
    expect(await studyTotal()).toBe(before + 4);
  });

  test("takes up the studies of a request that was cut off", async () => {
    const before = await studyTotal();
    const [{ name, proposal }] = suiteProposalOf("cut", small).members;
    await api.ok("PUT", `/v1/studies/${name}`, proposal.definition);
    expect((await put("cut", small)).status).toBe(201);
    expect(await studyTotal()).toBe(before + 4);
    await api.ok("DELETE", "/v1/suites/cut");
    expect(await studyTotal()).toBe(before);
  });

  test("is joined by the earlier definition and the later, once its studies have been extended", async () => {
    const { body } = await put("grown", small);
    for (const { name } of body.studies) await api.ok("PATCH", `/v1/studies/${name}`, { instanceCount: 3 });
    for (const count of [2, 3])
      expect(await put("grown", { ...small, instances: { count } })).toMatchObject({
        status: 200,
        body: { instanceCount: 12 },
      });
  });

  const unknownFront = { ideal: [0, 0], nadir: [1, 1], paretoFrontDigest: "0" };
  test.each([
    [{}, "/problems", /needs problems/],
    [{ problem: "dtlz2" }, "/problem", /Did you mean "problems"/],
    [{ problems: ["dtlz1", "dtlz22"] }, "/problems/1/problem", /entry 2.*Did you mean "dtlz2"/],
    [{ problems: [{ problem: "dtlz1", seed: 3 }] }, "/problems/0/seed", /no field "seed"/],
    [{ problems: [{ ...truss, paretoFront: [[1, "x"]] }] }, "/problems/0/paretoFront/0/1", /finite number/],
    [{ problems: ["dtlz1", { problem: "dtlz1", objectiveCount: 3 }] }, "/problems/1", /twice/],
    [{ ...small, decisionMakers: ["random", "rnd"] }, "/decisionMakers/1/kind", /"rnd"/],
    [{ ...small, decisionMakers: ["random", { kind: "random" }] }, "/decisionMakers/1", /repeats/],
    [{ ...small, horizon: 0 }, "/horizon", /at least 1/],
    [{ ...small, instances: { count: 5001 } }, "/instances", /20,000 instances/],
    [{ problems: Array(101).fill("dtlz1") }, "/problems", /202 studies, and the limit is 200/],
    [{ ...small, problems: [truss, unknownFront] }, "/problems", /no front/],
    [{ studies: ["a"], seed: 1 }, "/seed", /cannot go with it/],
    [{ studies: ["a", "a"] }, "/studies/1", /twice/],
  ])("refuses bad request %#, and leaves nothing behind", async (request, pointer, detail) => {
    const before = await studyTotal();
    expect((await put("bad", request)).body).toMatchObject({
      status: 400,
      errors: [{ pointer, detail: expect.stringMatching(detail) }],
    });
    expect([await studyTotal(), (await api.call("GET", "/v1/suites/bad")).body.code]).toEqual([
      before,
      "suite-not-found",
    ]);
  });
});

describe("deleting", () => {
  test("a suite removes the studies that it made, but not those that it grouped or that another suite has", async () => {
    const made = (await put("maker", small)).body.studies.map(({ name }) => name);
    await api.ok("PUT", "/v1/studies/own", { problem: "dtlz1", instances: { count: 1 } });
    expect((await put("group", { studies: ["own", "absent"] })).body.code).toBe("study-not-found");
    expect((await put("group", { studies: ["own", made[0]] })).status).toBe(201);
    await api.ok("DELETE", "/v1/suites/maker");
    expect(await Promise.all(["own", ...made].map(exists))).toEqual([true, true, false, false, false]);
    // The last suite to have a study that a suite made takes it along, so its runs cannot come back.
    await playRun(api, made[0], "mine", 1, []);
    await api.ok("DELETE", "/v1/suites/group");
    expect(await Promise.all(["own", ...made].map(exists))).toEqual([true, false, false, false, false]);
    expect((await put("maker", small)).body.progress).toEqual([]);
  });

  test("a study leaves a gap that the suite owns up to, and that joining fills", async () => {
    const [{ name }] = (await put("gap", small)).body.studies;
    await api.store.write(() => api.store.trash.discardStudy(api.store.studies.byName(name).key));
    expect(await api.get("/v1/suites/gap")).toMatchObject({ studyCount: 3, deletedStudies: [name] });
    await api.store.emptyTrash();
    expect((await api.get("/v1/suites/gap/summary")).verdict[0]).toMatch(`Caution: The suite has lost 1 study`);
    expect(await put("gap", small)).toMatchObject({
      status: 200,
      body: { studyCount: 4, deletedStudies: [], warnings: [{ code: "studies-restored" }] },
    });
  });

  test("a suite spares a stranger that has taken a deleted study's name", async () => {
    const [{ name }] = (await put("heir", small)).body.studies;
    await api.ok("DELETE", `/v1/studies/${name}`);
    await api.ok("PUT", `/v1/studies/${name}`, { problem: "zdt1", instances: { count: 1 } });
    await api.ok("DELETE", "/v1/suites/heir");
    expect(await exists(name)).toBe(true);
  });
});

test("the document's examples really happen", async () => {
  expect((await put("example", examples.suiteRequest)).status).toBe(201);
  await api.ok("PUT", "/v1/studies/first", studyExamples.studyRequest);
  await playRun(api, "first", "mine", 1, [iterationRequest.solutions]);
  const { createdAt } = examples.suite;
  expectNear({ ...(await put("trial", { studies: ["first"] })).body, createdAt }, examples.suite);
  const { version } = examples.suiteSummary;
  expectNear({ ...(await api.get("/v1/suites/trial/summary")), version }, examples.suiteSummary);
});
