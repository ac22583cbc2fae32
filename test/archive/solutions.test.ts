import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { playRun, useApi } from "../support/api.js";

const api = useApi({ threads: 1 });
const keyed = useApi({ threads: 1, apiKey: "key" });
const BOX = { ideal: [0, 0], nadir: [1, 1], instances: { count: 2 } };
const tableOf = async (name) => parse(await api.get(`/v1/studies/${name}/solutions.csv`));

test("solutions.csv has every row as it was sent, and keeps users' text from being a formula", async () => {
  await api.ok("PUT", "/v1/studies/s", { ...BOX, objectives: [{ name: "=cost" }, { name: "a,b" }] });
  expect(await tableOf("s")).toEqual([["method", "instance", "iteration", "index", "runStatus", "'=cost", "a,b"]]);
  const rows = [
    [0.1 + 0.2, -0.5],
    [0.9, 0.9],
  ];
  await playRun(api, "s", "+mine", 2, [rows], { variables: [[-1], [2, 1e-300]], end: null });
  await playRun(api, "s", "other", 1, [[], [[1, 0]]], { end: { failure: "lost" } });
  await playRun(api, "s", "other", 2, [rows], {
    attributes: [
      { "@k": "=1+1", n: -3 },
      { toString: [1, "x"], n: null },
    ],
  });
  expect(await tableOf("s")).toEqual(
    parse(`method,instance,iteration,index,runStatus,'=cost,"a,b",variable1,variable2,attributes.@k,attributes.n,attributes.toString
'+mine,2,1,0,active,0.30000000000000004,-0.5,-1,,,,
'+mine,2,1,1,active,0.9,0.9,2,1e-300,,,
other,1,2,0,failed,1,0,,,,,
other,2,1,0,finished,0.30000000000000004,-0.5,,,'=1+1,-3,
other,2,1,1,finished,0.9,0.9,,,,,"[1,""x""]"`),
  );
  expect((await api.call("GET", "/v1/studies/none/solutions.csv")).status).toBe(404);
});

test("no two columns share a name, and very many variables or attributes share a cell", async () => {
  await api.ok("PUT", "/v1/studies/wide", { ...BOX, objectives: [{ name: "method" }, { name: "time" }] });
  const variables = [Array(10_001).fill(1)];
  const attributes = [Object.fromEntries(Array.from({ length: 1001 }, (_, key) => [`k${key}`, key]))];
  await playRun(api, "wide", "mine", 1, [[[0.5, 0.5]]], { variables, attributes });
  const [head, row] = await tableOf("wide");
  expect(head.slice(5)).toEqual(["objective1", "objective2", "variables", "attributes"]);
  expect(row.slice(7).map((cell) => JSON.parse(cell))).toEqual([variables[0], attributes[0]]);
});

test.each([
  ["class", 2],
  ["drill", 2],
  ["private", 9999],
])("in %s, an entry with 9,999 variables leaves %i columns of them", async (name, width) => {
  const ok = (method, url, body) => keyed.ok(method, `/v1/benchmarks/${url}`, body, { authorization: "Bearer key" });
  const tiny = { like: "exact-1", instanceCount: 1, problems: ["zdt1"] };
  for (const benchmark of ["drill", "private"]) await ok("PUT", benchmark, tiny);
  await ok("PUT", "class", { ...tiny, secret: true, practice: "drill" });
  const many = Object.fromEntries(Array.from({ length: 900 }, (_, key) => [`k${key}`, key]));
  const sent = {
    modest: { variables: [[0.25, 0.5]], attributes: [{ k1: "mine" }] },
    wide: { variables: [Array(9999).fill(1)], attributes: [many] },
  };
  for (const [entry, details] of Object.entries(sent)) {
    await ok("PUT", `${name}/entries/${entry}`);
    const { id } = await ok("PUT", `${name}/entries/${entry}/runs/1`);
    await ok("PUT", `../runs/${id}/iterations/1`, { solutions: [[1, 1]], ...details });
    await ok("POST", `../runs/${id}/finish`);
  }
  const [modest, wide] = parse(await ok("GET", `${name}/solutions.csv`), { columns: true });
  expect(modest).toMatchObject({ variable1: "0.25", variable2: "0.5", "attributes.k1": "mine" });
  expect(Object.keys(modest).filter((head) => /^variable\d/.test(head))).toHaveLength(width);
  if (name === "private") return;
  expect(Object.keys(modest)).toHaveLength(12);
  expect([modest.variables, wide.variable1, wide["attributes.k1"]]).toEqual(["", "", ""]);
  expect({ variables: [JSON.parse(wide.variables)], attributes: [JSON.parse(wide.attributes)] }).toEqual(sent.wide);
});
