import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/input/decode.js";
import { parseJson } from "../../src/input/json.js";
import { readIterationRequest } from "../../src/input/requests.js";

const list = (entry, count) => `[${Array(count).fill(entry)}]`;
const read = (fields, count = 1) =>
  readIterationRequest(parseJson(`{"solutions": ${list("[1,2]", count)}, ${fields}}`), ["f1", "f2"]);

describe("JSON", () => {
  test("is what the engine reads", () => {
    const tricky = fc.constantFrom('a", NaN]', "\\", "Infinity,", "[[[", "12345678901234567890");
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 3 }),
      fc.dictionary(tricky, fc.array(fc.oneof(tricky, fc.double()))),
    );
    fc.assert(
      fc.property(value, fc.nat(2), (attributes, indent) => {
        const text = JSON.stringify({ attributes }, null, indent);
        expect(parseJson(text)).toEqual(JSON.parse(text));
      }),
    );
  });

  test("keeps a text that looks like Python's NaN", () => {
    expect(parseJson('{"label": "NaN, Inf]", "a": [NaN, -Infinity]}')).toEqual({
      label: "NaN, Inf]",
      a: [Infinity, Infinity],
    });
  });

  // Each is cut short, so only a refusal that comes before the parser can name a limit.
  test.each([
    ["rows", `{"solutions": [${"[1,2],".repeat(100_001)}`, /"solutions" has more than 100,000 entries.*10,000 rows/],
    ["rows in columns", `{"solutions": {"f1": [${"1,".repeat(100_001)}`, /more than 100,000 entries/],
    ["rows of variables", `{"variables": [${"[1],".repeat(100_001)}`, /more than 100,000 entries/],
    ["levels", "[".repeat(65), /the limit is 64 levels/],
    ["arrays", `[${`${list("[]", 1000)},`.repeat(3500)}`, /arrays and objects: the limit is 3,500,000/],
    ["keys", `[${`{${'"1":1,'.repeat(100)}},`.repeat(6000)}`, /too many keys/],
    [
      "different keys",
      `[${Array.from({ length: 80_000 }, (_, key) => `{"k${key}":1,"a":1,"b":1,"c":1}`)}`,
      /different keys/,
    ],
  ])("with too many %s is refused before it is parsed", (_, text, detail) => {
    expect(() => parseJson(text)).toThrow(
      expect.objectContaining({ code: "limit-exceeded", message: expect.stringMatching(detail) }),
    );
  });

  test("at the limits is read, and columns beyond an iteration's are refused", () => {
    expect(parseJson(`{"paretoFront": ${list("[1,2]", 100_000)}}`).paretoFront).toHaveLength(100_000);
    expect(read(`"variables": [${list(1, 150_000)}]`).variables[0]).toHaveLength(150_000);
    const column = Array(10_001).fill(1);
    expect(() => readIterationRequest({ solutions: { f1: column, f2: column } }, ["f1", "f2"])).toThrow(
      "solutions has 10,001 rows, and the limit is 10,000.",
    );
  });
});

describe("a label in a legacy code page", () => {
  const body = (label) => Buffer.from(`{"label": "${label}"}`, "latin1");

  test.each(["Größe", "Übung für Anfänger", "café", "20 °C"])(
    "%j is read, since the Latin code pages agree",
    (label) => {
      expect(parseJson(decodeText(body(label)))).toEqual({ label });
    },
  );

  test.each([
    ["windows-1251", "\xf6\xe5\xed\xe0", "цена"],
    ["windows-1250", "\xe8as", "čas"],
    ["windows-1250", "b\xb3\xb9d", "błąd"],
    ["windows-1253", "\xc4cost", "Δcost"],
    ["windows-1253", "\xe1-test", "α-test"],
    ["shift_jis", "\x94\xef\x97\x70", "費用"],
    ["windows-1252", "a\xf1o", "año"],
  ])("in %s is refused, unless the code page is given", (charset, bytes, label) => {
    for (const wrong of [undefined, "utf-8", "unheard-of"]) {
      expect(() => decodeText(body(bytes), wrong)).toThrow(/not UTF-8.*Send UTF-8/);
    }
    expect(parseJson(decodeText(body(bytes), charset))).toEqual({ label });
  });
});

describe("attributes", () => {
  test.each([
    ['"attributes": [{"a": [1, {"b": null}], "": ""}, null]', 2, '[{"a":[1,{"b":null}],"":""},{}]'],
    ['"attributes": [{"__proto__": {"a": 1}}], "variables": [{"x": 1}]', 1, '[{"x":1,"__proto__":{"a":1}}]'],
    ['"variables": {"x": 1, "kind": "a"}', 1, '[{"x":1,"kind":"a"}]'],
    ['"variables": {"x": [1, 2], "__proto__": ["a", "b"]}', 2, '[{"x":1,"__proto__":"a"},{"x":2,"__proto__":"b"}]'],
    ['"variables": [[[true, false], 0.5]]', 1, '[{"variables":[[true,false],0.5]}]'],
    ['"variables": [3, "steel"]', 1, '[{"variables":[3,"steel"]}]'],
    ['"variables": ["0010", "1100"]', 2, '[{"variables":["0010"]},{"variables":["1100"]}]'],
    ['"variables": [[9007199254740993, 1]]', 1, '[{"variables":["9007199254740993",1]}]'],
    [
      '"attributes": [{"seed": -18446744073709551616, "n": 9007199254740992}]',
      1,
      '[{"seed":"-18446744073709551616","n":9007199254740992}]',
    ],
  ])("come from %s", (fields, count, attributes) => {
    const request = read(fields, count);
    expect([JSON.stringify(request.attributes), request.variables]).toEqual([attributes, undefined]);
  });

  test("leave variables that are numbers as they are", () => {
    expect(read('"variables": [[[1], [0.12345678901234567]]], "attributes": [{"a": 1}]')).toEqual({
      solutions: [[1, 2]],
      variables: [[1, 0.12345678901234566]],
      attributes: [{ a: 1 }],
    });
  });

  test.each([
    ['"attributes": [{}, {}]', /attributes has 2 rows, and solutions has 1 row/],
    ['"variables": [{"a": 1}, {"a": 2}]', /variables has 2 rows/],
    ['"attributes": ["steel"]', /attributes, entry 1 must be a JSON object/],
    ['"variables": [[1, null]]', /must be a finite number, but is null/],
    ['"variables": [{"a": 1}], "attributes": [{"a": 2}]', /"a" in both/],
    [`"attributes": [{"a": ${"[".repeat(32)}${"]".repeat(32)}}]`, /the limit is 32 levels/],
  ])("in %s are refused", (fields, detail) => expect(() => read(fields)).toThrow(detail));

  test("that are NaN or infinite are stored as null", () => {
    const { attributes } = read('"attributes": [{"a": [NaN], "crowding": Infinity}]');
    expect(JSON.stringify(attributes)).toBe('[{"a":[null],"crowding":null}]');
  });

  test("in columns cannot outgrow a body by their names", () => {
    expect(() => read(`"attributes": {"${"a".repeat(40_000)}": ${list(1, 1000)}}`, 1000)).toThrow(/limit of 32 MiB/);
  });
});
