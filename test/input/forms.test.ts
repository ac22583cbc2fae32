import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { vector } from "../support/arbitraries.js";
import { unitBox } from "../support/numbers.js";

const api = useApi();
const BOX = { ...unitBox(2), seed: 0 };

async function iterate(body, headers, settings = {}) {
  const session = await api.open(settings);
  const answer = await api.call("PUT", `/v1/sessions/${session.id}/iterations/1`, body, headers);
  if (answer.status !== 200) expect(await api.get(`/v1/sessions/${session.id}`)).toEqual(session);
  return answer.body;
}

describe("an iteration", () => {
  const json = '{"solutions": [[0.2, 0.8]]}';

  test.each([
    ["MATLAB's flat row", { solutions: [0.2, 0.8] }],
    ["a record", { solutions: [{ f2: 0.8, f1: 0.2 }] }],
    ["a single record", { solutions: { f2: 0.8, f1: 0.2 } }],
    ["a record of R's boxed scalars", { solutions: [{ f2: [0.8], f1: [0.2] }] }],
    ["a data frame by column", { solutions: { f2: [0.8], f1: [0.2] } }],
    ["unset fields", { solutions: [[0.2, 0.8]], variables: [], evaluations: null }],
    ["a form's label", json, { "content-type": "application/x-www-form-urlencoded" }],
    ["an encoded form", encodeURIComponent(json), { "content-type": "application/x-www-form-urlencoded" }],
    ["a text label", json, { "content-type": "text/plain; charset=utf-8" }],
    ["a table's label", json, { "content-type": "text/csv" }],
    ["no label", json],
    ["a broken label", json, { "content-type": "json" }],
    ["a byte order mark", `\ufeff${json}`, { "content-type": "application/json" }],
    ["UTF-16", Buffer.from(`\ufeff${json}`, "utf16le"), { "content-type": "application/json" }],
    ["CSV", "f2,f1\r\n0.8,0.2\r\n", { "content-type": "text/csv" }],
    ["tab-separated values", "0.2\t0.8", { "content-type": "text/tab-separated-values" }],
  ])("with %s is the clean one", async (_, body, headers) => {
    const session = await api.open();
    const answer = await api.ok("PUT", `/v1/sessions/${session.id}/iterations/1`, body, headers);
    expect(answer.best.objectives).toEqual([0.2, 0.8]);
    expect(await api.send(session, [[0.2, 0.8]])).toEqual(answer);
  });

  test("MATLAB's flat variables belong to its one solution, or one to each", async () => {
    expect((await iterate({ solutions: [0.2, 0.8], variables: [1, 2, 3] })).best.variables).toEqual([1, 2, 3]);
    expect(
      (
        await iterate({
          solutions: [
            [0.9, 0.5],
            [0.2, 0.8],
          ],
          variables: [1, 2],
        })
      ).best.variables,
    ).toEqual([2]);
  });

  test.each([
    [{ solutions: [0.1, 0.5, 0.9, 0.9, 0.5, 0.1] }, "/solutions", /Send rows/],
    [
      {
        solutions: [
          [0.1, 0.5, 0.9],
          [0.9, 0.5, 0.1],
        ],
      },
      "/solutions",
      /looks transposed/,
    ],
    [{ solutions: [[0.2], [0.8]] }, "/solutions", /looks transposed/],
    [{ solutions: [[0.2, 0.8], [0.3]] }, "/solutions/1", /row 2 has 1 value/],
    [
      { solutions: [[0.2, null]] },
      "/solutions/0/1",
      /row 1, objective 2 \("f2"\) must be a finite number, but is null/,
    ],
    [{ solutions: [0.2, null] }, "/solutions/0/1", /objective 2/],
    ['{"solutions": [[0.2, NaN]]}', "/solutions/0/1", /finite/],
    ['{"solutions": [[-Infinity, 0.2]]}', "/solutions/0/0", /finite/],
    ['{"solutions": [[0.2, 1e999]]}', "/solutions/0/1", /finite/],
    [{ solutions: [["0.2", true]] }, "/solutions/0/0", /the text "0.2"/],
    [{ solutions: [[0.2, true]] }, "/solutions/0/1", /but is true/],
    [{ solutions: [{ f1: 0.2 }] }, "/solutions/0", /no value for "f2"/],
    [{ solutions: [{ f1: 0.2, f2: 0.8, f3: 1 }] }, "/solutions/0/f3", /not an objective/],
    [{ solutions: { f1: [0.2, 0.3], f2: [0.8] } }, "/solutions", /different lengths/],
    [{ solutions: null }, "/solutions", /must be an array/],
    [{ solutions: {} }, "/solutions", /no value for "f1"/],
    [{}, "/solutions", /missing/],
    [{ solution: [] }, "/solution", /Did you mean "solutions"/],
    ['{"__proto__": {"solutions": []}}', "/__proto__", /has no field/],
    [{ solutions: [[0.2, 0.8]], variables: [[1], [2]] }, "/variables", /2 rows, and solutions has 1 row/],
    [undefined, "", /has no body/],
    ["0.2,0.8", "", /Content-Type: text\/csv/],
    ['{"solutions": [[0.2,', "", /not valid JSON/],
  ])("%j is refused, and changes nothing", async (body, pointer, detail) => {
    expect(await iterate(body)).toMatchObject({
      status: 400,
      errors: [{ pointer, detail: expect.stringMatching(detail) }],
    });
  });

  test("points outside the box are taken unclipped, with a warning", async () => {
    const codes = ({ warnings }) => warnings.map(({ code }) => code);
    const beyond = await iterate({ solutions: [[0.1, 1.3]] });
    expect([beyond.best.objectives, beyond.settings.nadir, codes(beyond)]).toEqual([
      [0.1, 1.3],
      [1, 1],
      ["beyond-nadir"],
    ]);
    expect(codes(await iterate({ solutions: [[-0.01, 0.5]] }))).toEqual(["beyond-ideal"]);
    expect(
      codes(
        await iterate({
          solutions: [
            [1 + 1e-9, -1e-9],
            [0.5, 0.5],
          ],
        }),
      ),
    ).toEqual([]);
    expect(codes(await iterate({ solutions: [[0.1, 0.1]] }, {}, { optimalValue: 0.5 }))).toEqual(["beyond-optimum"]);
    const maximised = { ideal: [0, 10], nadir: [1, 2], objectives: [{}, { sense: "max" }] };
    expect(codes(await iterate({ solutions: [[0.5, -7]] }, {}, maximised))).toEqual(["beyond-nadir", "suspect-sign"]);
  });
});

describe("settings", () => {
  test("in any mix of encoders' forms are the clean ones", async () => {
    const scalar = (value) => fc.constantFrom(value, [value]);
    const unset = fc.constantFrom(undefined, null, [], {});
    const named = ([cost, mass]) =>
      fc.constantFrom([cost, mass], { mass, cost }, [[cost], [mass]], { cost: [cost], mass: [mass] });
    const forms = fc.record({
      ideal: named([0, 10]),
      nadir: named([1, 2]),
      objectives: fc.tuple(
        fc.record({ name: scalar("cost"), sense: fc.oneof(unset, fc.constantFrom("min", "Minimise")) }),
        fc.record({ name: scalar("mass"), sense: fc.constantFrom("max", "Maximize", "maximise", "MAX").chain(scalar) }),
      ),
      valueFunction: fc.record({ kind: scalar("linear"), weights: fc.oneof(unset, named([1, 1])), exponent: unset }),
      decisionMaker: unset,
      seed: scalar(0),
      tolerance: scalar(0),
      paretoFront: unset,
      label: unset,
    });
    const objectives = [{ name: "cost" }, { name: "mass", sense: "max" }];
    const clean = await api.open({
      ideal: [0, 10],
      nadir: [1, 2],
      objectives,
      valueFunction: { kind: "linear" },
      seed: 0,
      tolerance: 0,
    });
    expect(clean.settings).toMatchObject({ seed: 0, tolerance: 0 });
    await fc.assert(
      fc.asyncProperty(forms, async (form) => void expect((await api.open(form)).settings).toEqual(clean.settings)),
    );
  });

  test.each([
    [{ valueFunction: { wieghts: [1, 1] } }, "/valueFunction/wieghts", /no field "wieghts". Did you mean "weights"/],
    [{ ideal: [4, 0] }, "/ideal/0", /Is f1 maximised\?/],
    [{ objectives: [{ sense: "max" }, {}] }, "/ideal/0", /Is f1 minimised\?/],
    [{ ideal: [0, 5], nadir: [1, 5] }, "/nadir/1", /"f2"\) has the same ideal and nadir/],
    [{ nadir: [1, 1, 1] }, "/nadir", /3 entries, but there are 2 objectives/],
    [{ ideal: { f1: 0, cost: 0 } }, "/ideal/cost", /not an objective/],
    [{ ideal: [-1e308, 0], nadir: [1e308, 1] }, "/nadir/0", /Rescale/],
    [{ objectives: [{ name: "a" }, { name: "a" }] }, "/objectives/1/name", /Two objectives/],
    [{ objectives: [{ sense: "up" }, {}] }, "/objectives/0/sense", /"min" or "max"/],
    [{ seed: "7" }, "/seed", /whole number/],
    [{ seed: 1.5 }, "/seed", /whole number/],
    [{ valueFunction: { weights: [1, 0] } }, "/valueFunction/weights/1", /positive/],
    [{ valueFunction: { weights: [1e6, 1e6] } }, "/valueFunction/weights", /overflow/],
    [{ valueFunction: { kind: "ces" } }, "/valueFunction/exponent", /needs it/],
    [{ valueFunction: { kind: "ces", exponent: 0 } }, "/valueFunction/exponent", /not be 0/],
    [{ valueFunction: { exponent: 2 } }, "/valueFunction/exponent", /not a setting of "cobb-douglas"/],
    [{ decisionMaker: { optimism: 1 } }, "/decisionMaker/optimism", /less than 1/],
    [
      { decisionMaker: { kind: "largest-gap", resolution: 3 } },
      "/decisionMaker/resolution",
      /not a setting of "largest-gap"/,
    ],
    [
      { decisionMaker: { imperfections: { ignoredObjectives: 2 } } },
      "/decisionMaker/imperfections/ignoredObjectives",
      /less than/,
    ],
    [{ stop: { targetValue: 0.9 } }, "/stop/targetValue", /optimalValue or paretoFront/],
    [{ optimalValue: 1, paretoFront: [[0, 0]] }, "/optimalValue", /one of them/],
  ])("%j are refused", async (settings, pointer, detail) => {
    const { body } = await api.call("POST", "/v1/sessions", { ...BOX, ...settings });
    expect(body).toMatchObject({ status: 400, errors: [{ pointer, detail: expect.stringMatching(detail) }] });
  });

  test("come from a table that is the front, with the rest in the query", async () => {
    const query = new URLSearchParams({ columns: "yield,cost", senses: "max,min", settings: '{"seed": 3}' });
    const table = "x;cost;yield\n9;1,5;2\n9;3,5;10\n";
    const { settings } = await api.ok("POST", `/v1/sessions?${query}`, table, { "content-type": "text/csv" });
    expect(settings).toMatchObject({
      ideal: [10, 1.5],
      nadir: [2, 3.5],
      seed: 3,
      optimalValue: expect.closeTo(0.0101, 12),
    });
    expect(settings.objectives).toEqual([
      { name: "yield", sense: "max" },
      { name: "cost", sense: "min" },
    ]);
    const study = await api.ok("PUT", `/v1/studies/from-table?${query}`, table, { "content-type": "text/csv" });
    expect(study).toMatchObject({ optimumSource: "pareto-front", definition: { ideal: [10, 1.5] } });
  });
});

test("no body, however strange, gets a 500 or an answer outside the document", async () => {
  const extreme = fc.oneof(fc.double(), fc.constantFrom(0, 1, -1, 0.5, 1e-300, 1e300));
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    extreme,
    vector(2, extreme),
    fc.array(vector(2, extreme), { maxLength: 3 }),
  );
  const some = (...fields) => fc.dictionary(fc.constantFrom(...fields), junk, { maxKeys: 2 });
  const kind = (...kinds) => fc.record({ kind: fc.constantFrom(...kinds) });
  const settings = fc.oneof(
    some(
      "ideal",
      "nadir",
      "objectives",
      "tolerance",
      "optimalValue",
      "paretoFront",
      "stop",
      "seed",
      "label",
      "valueFunction",
    ),
    fc.record({
      valueFunction: fc
        .tuple(kind("cobb-douglas", "linear", "ces", "chebyshev", "sigmoid"), some("weights", "exponent"))
        .map((parts) => Object.assign(...parts)),
      decisionMaker: kind("potential-region", "reference-vector", "largest-gap"),
    }),
  );
  const iteration = fc.oneof(
    some("solutions", "variables", "evaluations"),
    fc.record({ solutions: fc.array(vector(2, extreme), { maxLength: 4 }) }),
  );
  await fc.assert(
    fc.asyncProperty(settings, fc.array(iteration, { maxLength: 3 }), async (form, bodies) => {
      const opened = await api.call("POST", "/v1/sessions", { ...BOX, ...form });
      expect([201, 400]).toContain(opened.status);
      let session = opened.status === 201 ? opened.body : await api.open();
      for (const body of bodies) {
        const answer = await api.call(
          "PUT",
          `/v1/sessions/${session.id}/iterations/${session.completedIterations + 1}`,
          body,
        );
        expect([200, 400, 409]).toContain(answer.status);
        if (answer.status === 200) session = answer.body;
      }
      await api.get(`/v1/sessions/${session.id}/iterations`);
    }),
  );
});
