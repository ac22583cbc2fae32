// Writes test/fixtures/archives/<format>.jsonl.gz and <format>-entry.jsonl.gz. Once a format has been released, they must never be written again.
import { mkdirSync, writeFileSync } from "node:fs";
import { FORMAT } from "../dist/archive/format.js";
import { buildApp } from "../dist/http/app.js";
import { packageFile } from "../dist/package-files.js";
import { Store } from "../dist/store/store.js";
import { DEFINITION, fillStudy } from "../test/archive/support.js";
import { seeded, times } from "../test/support/numbers.js";

const app = await buildApp(Store.open(":memory:"));
async function ok(method, url, payload) {
  const response = await app.inject({ method, url, payload });
  if (response.statusCode >= 300) throw new Error(response.body);
  return response.headers["content-type"]?.includes("json") ? response.json() : response.rawPayload;
}

const studies = ["potential-region", "random"];
for (const kind of studies) {
  await ok("PUT", `/v1/studies/${kind}`, { ...DEFINITION, decisionMaker: { ...DEFINITION.decisionMaker, kind } });
  await fillStudy(ok, kind);
}
await ok("PUT", "/v1/suites/kept", { studies, label: "Every later version must import and verify this." });
const archive = await ok("GET", "/v1/suites/kept/archive.jsonl.gz");

const entry = "/v1/benchmarks/kept/entries/mine";
const { runCount } = await ok("PUT", "/v1/benchmarks/kept", {
  like: "black-box-2",
  instanceCount: 1,
  problems: ["river-pollution"],
});
await ok("PUT", entry, {});
for (let number = 1; number <= runCount; number++) {
  const { id, seed, problem } = await ok("PUT", `${entry}/runs/${number}`);
  const random = seeded(seed);
  for (let iteration = 1; iteration <= 3; iteration++) {
    const variables = times(100, () => times(problem.variableCount, random));
    await ok("PUT", `/v1/runs/${id}/evaluations/${iteration}`, { variables });
    await ok("PUT", `/v1/runs/${id}/iterations/${iteration}`, { variables: variables.slice(0, 2) });
  }
  await ok("POST", `/v1/runs/${id}/finish`, {});
}
const entryArchive = await ok("GET", `${entry}/archive.jsonl.gz`);
await app.close();
mkdirSync(packageFile("test/fixtures/archives"), { recursive: true });
writeFileSync(packageFile(`test/fixtures/archives/${FORMAT}.jsonl.gz`), archive, { flag: "wx" });
writeFileSync(packageFile(`test/fixtures/archives/${FORMAT}-entry.jsonl.gz`), entryArchive, { flag: "wx" });
