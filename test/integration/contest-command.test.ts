import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";

afterAll(cleanUp);

test("adm contest never loses or revokes a token by accident, and needs the key until it has closed", async () => {
  const cwd = scratchFolder();
  const env = { ADM_API_KEY: "organiser" };
  const server = await serve([], { cwd, env });
  const contest = (words) => run(["contest", ...words.split(" "), "--url", server.url], { cwd, env });
  const issue = async (names, flags) => {
    writeFileSync(`${cwd}/names.txt`, names);
    return (await contest(`tokens class names.txt ${flags}`)).code;
  };
  const tokensIn = (file) => readFileSync(`${cwd}/${file}`, "utf8").match(/adm_entry_\w+/g);
  const entryOf = async (token) =>
    (await server.call("GET", "/v1/token", undefined, { authorization: `Bearer ${token}` })).body.entry;

  expect((await contest("create class --problems dtlz2 --instances 1 --practice exact-1")).code).toBe(0);
  expect(await issue("a/b\nA b", "--out first.csv")).toBe(0);
  expect(statSync(`${cwd}/first.csv`).mode & 0o077).toBe(0);
  expect(await issue("a/b\n=late", "--out first.csv")).toBe(1);
  expect(await issue("a/b\n=late", "--out second.csv")).toBe(0);
  expect(readFileSync(`${cwd}/second.csv`, "utf8")).toMatch(/^name,token\n'=late,\w+\n$/);
  expect(await issue("A b", "--reissue --out third.csv")).toBe(0);
  const tokens = ["first.csv", "second.csv", "third.csv"].flatMap(tokensIn);
  expect(await Promise.all(tokens.map(entryOf))).toEqual(["a/b", undefined, "=late", "A b"]);

  expect((await contest("close exact-1")).code).toBe(1);
  expect(existsSync(`${cwd}/adm-results`)).toBe(false);
  await server.stop();
  await expect(serve([], { cwd })).rejects.toThrow(/open contest "class"/);
  Object.assign(server, await serve([], { cwd, env }));
  expect((await contest("close class")).code).toBe(0);
  expect(readdirSync(`${cwd}/adm-results/entries`).sort()).toEqual([
    "A_b.jsonl.gz",
    "_late.jsonl.gz",
    "a_b-2.jsonl.gz",
  ]);
  await server.stop();
  await (await serve([], { cwd })).stop();
});
