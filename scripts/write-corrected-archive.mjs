// Writes test/fixtures/archives/corrected-0.3.jsonl.gz with the built checkout of version 0.3.0 that is its argument.
// The suite in it has each figure that a later version corrected.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { packageFile } from "../dist/package-files.js";

const { buildApp } = await import(resolve(process.argv[2], "dist/http/app.js"));
const { Store } = await import(resolve(process.argv[2], "dist/store/store.js"));
const app = await buildApp(Store.open(":memory:"));
async function ok(method, url, payload) {
  const response = await app.inject({ method, url, payload });
  if (response.statusCode >= 300) throw new Error(response.body);
  return response.headers["content-type"]?.includes("json") ? response.json() : response.rawPayload;
}

const problems = ["steel", "aluminium"].map((metal) => ({
  label: `A welded beam under a static load at its tip, in ${metal}`,
  ideal: [0, 0],
  nadir: [1, 1],
  paretoFront: [[0.35, 0.6]],
}));
const { studies } = await ok("PUT", "/v1/suites/corrected", { problems, instances: { count: 6 }, horizon: 1 });
for (const { name, instanceCount } of studies)
  for (const [method, rounding] of Object.entries({ exact: 0, rounded: 3e-16 }))
    for (let instance = 1; instance <= instanceCount; instance++) {
      const { id } = await ok("PUT", `/v1/studies/${name}/methods/${method}/runs/${instance}`);
      const solutions = [
        [0.35 + rounding, 0.6],
        [0.45, 0.59],
      ];
      await ok("PUT", `/v1/sessions/${id}/iterations/1`, { solutions });
    }
const archive = await ok("GET", "/v1/suites/corrected/archive.jsonl.gz");
await app.close();
writeFileSync(packageFile("test/fixtures/archives/corrected-0.3.jsonl.gz"), archive);
