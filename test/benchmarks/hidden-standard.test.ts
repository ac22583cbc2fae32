import { beforeAll, expect, test } from "vitest";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { packBenchmark } from "../../src/benchmarks/stored.js";
import { exported, sendArchive, verified } from "../archive/helpers.js";
import { useApi } from "../support/api.js";

// A user could call a benchmark exact-2 before the standard had that name.

const [api, fresh, played] = [useApi(), useApi(), useApi()];
const REQUEST = { like: "exact-1", instanceCount: 1, problems: ["zdt1"] };
const base = "/v1/benchmarks/exact-2";

beforeAll(async () => {
  await api.store.write(() => api.store.benchmarks.insert(packBenchmark(buildBenchmark("exact-2", planOf(REQUEST)))));
  await api.ok("PUT", `${base}/entries/rpm`, {});
  const { id } = await api.ok("PUT", `${base}/entries/rpm/runs/1`);
  await api.ok("PUT", `/v1/runs/${id}/iterations/1`, { solutions: [[0.25, 0.5]] });
  await api.ok("POST", `/v1/runs/${id}/finish`, {});
});

test("it keeps its name and entries, has no reference entries, and says how to reach the standard", async () => {
  const { status, body } = await api.call("PUT", base, REQUEST);
  expect([status, body.isStandard, body.runCount]).toEqual([200, false, 3]);
  expect(body.entries).toMatchObject([{ name: "rpm", isReference: false, finished: 1 }]);
  expect(body.warnings).toEqual([{ code: "standard-hidden", message: expect.stringContaining("--db") }]);
  expect((await api.get(`${base}/summary`)).entries).toEqual([]);
  const { benchmarks, total } = await api.get("/v1/benchmarks");
  expect(benchmarks.filter(({ name }) => name === "exact-2")).toMatchObject([{ isStandard: false }]);
  expect(total).toBe(benchmarks.length);
});

test("like still means the standard", async () => {
  const { rules } = await api.ok("PUT", "/v1/benchmarks/tuning", { ...REQUEST, like: "exact-2" });
  expect(rules.decisionMakers).toHaveLength(10);
});

test("its archive verifies, and is imported wherever the standard has no entry", async () => {
  const archive = await exported(api, "rpm", "benchmarks/exact-2/entries");
  await verified(archive);
  expect((await sendArchive(fresh, archive)).status).toBe(201);
  expect(await fresh.get(base)).toEqual(await api.get(base));
  await played.ok("PUT", `${base}/entries/mine`, {});
  expect((await sendArchive(played, archive)).body.code).toBe("benchmark-conflict");
});

test("once it is deleted the standard is there, and the name cannot be taken again", async () => {
  await api.ok("DELETE", base);
  expect(await api.get(base)).toMatchObject({ isStandard: true, runCount: 540, warnings: [] });
  expect((await api.call("PUT", base, REQUEST)).body.code).toBe("benchmark-conflict");
});
