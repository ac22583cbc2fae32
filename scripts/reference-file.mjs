import { ok, strictEqual } from "node:assert";
import { mkdirSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { entryScore } from "../dist/analysis/benchmark/results.js";
import { referenceFolder } from "../dist/benchmarks/references.js";
import { targetScore } from "../dist/indicators/regret.js";
import { VERSION } from "../dist/package-files.js";
import { lineByLine } from "./line-by-line.mjs";

/** The `headroom` of a complete black-box entry on the server at `url`: both figures of each run. */
export async function fetchHeadroom(url, benchmark, entry) {
  const response = await fetch(
    `${url}/v1/benchmarks/${benchmark}/results.csv?${new URLSearchParams({ entries: entry })}`,
  );
  const text = await response.text();
  ok(response.ok, text);
  const rows = parse(text, { columns: true });
  ok(
    rows.every(({ isReference, ifConverged }) => isReference === "false" && ifConverged !== ""),
    `${entry} has no headroom.`,
  );
  const column = (name) => (rows[0][name] === "" ? undefined : rows.map((row) => Number(row[name])));
  return { ifConverged: column("ifConverged"), ifBestEvaluatedShown: column("ifBestEvaluatedShown") };
}

/** Writes a reference entry of a standard as FILE.json, with its regrets rounded. */
export function writeReference(benchmark, file, entry) {
  const { name, title, citation, answers, about, script, versions, settings, regrets, headroom } = entry;
  const rounded = regrets.map((exact) => {
    const short = exact.map((regret) => Number(regret.toFixed(8)));
    strictEqual(targetScore(short), targetScore(exact), "Rounding has carried a regret across a target.");
    return short;
  });
  const content = {
    name,
    benchmark: benchmark.name,
    digest: benchmark.digest,
    ...(title && { title }),
    ...(citation && { citation }),
    answers,
    about,
    script,
    versions: { adm: VERSION, node: process.versions.node, ...versions },
    ...(settings && { settings }),
    regrets: rounded,
    ...(headroom && { headroom }),
  };
  mkdirSync(referenceFolder(benchmark.name), { recursive: true });
  writeFileSync(`${referenceFolder(benchmark.name)}/${file}.json`, lineByLine(content));
  const runs = rounded.map((short) => ({ regrets: short }));
  console.log(`${name} scores ${entryScore(runs, runs.length).toFixed(1)}.`);
}
