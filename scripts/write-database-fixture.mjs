// Run once after adding a migration. It writes a database of the newest format, and what the API says of it,
// which every later version must still say.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { MODELS } from "../dist/adm/models/kinds.js";
import { buildApp } from "../dist/http/app.js";
import { packageFile } from "../dist/package-files.js";
import { backUp } from "../dist/store/backup.js";
import { Store } from "../dist/store/store.js";

const migrations = readdirSync(packageFile("migrations")).sort();
const target = packageFile(`test/fixtures/databases/${migrations.length}`);
if (existsSync(`${target}.sqlite`)) throw new Error(`${target}.sqlite exists, and must stay as it is.`);
const store = Store.open(":memory:");
const app = await buildApp(store);
const call = async (method, url, payload, headers) => (await app.inject({ method, url, payload, headers })).json();

const space = {
  ideal: [0, 10],
  nadir: [1, 2],
  objectives: [{ name: "cost" }, { name: "yield", sense: "max" }],
  seed: 1,
};
const bodies = [
  {
    solutions: [
      [0.6, 5],
      [0.1, 3],
    ],
    variables: [[1], [2]],
    attributes: [{ coat: "zinc" }, { coat: "none" }],
    evaluations: 10,
  },
  { solutions: [] },
  {
    solutions: [
      [0.5, 6],
      [0.9, 9],
    ],
  },
  { solutions: [[0.3, 4.5]] },
];
const ids = [];
for (const kind of Object.keys(MODELS)) {
  const aspirations = kind === "scripted" ? [1, 2, 3, 4, 5, 6].map((step) => [step / 10, 4 + step]) : undefined;
  const decisionMaker = { kind, aspirations, imperfections: { noise: 0.1, errorRate: 0.2 } };
  ids.push((await call("POST", "/v1/sessions", { ...space, decisionMaker })).id);
}
await call("PUT", "/v1/studies/old", { ...space, instances: { count: 2 }, paretoFront: bodies[2].solutions });
await call("PUT", "/v1/studies/old/methods/mine/runs/1");
await app.inject({ method: "DELETE", url: "/v1/studies/old/methods/mine/runs/1" });
for (const instance of [1, 2]) ids.push((await call("PUT", `/v1/studies/old/methods/mine/runs/${instance}`)).id);
const query = { kind: "ranking", points: bodies[0].solutions };
for (const id of ids) await call("PUT", `/v1/sessions/${id}/queries/1`, query);
await call("PUT", "/v1/suites/all", { studies: ["old"] });
for (const id of ids) for (const n of [1, 2, 3]) await call("PUT", `/v1/sessions/${id}/iterations/${n}`, bodies[n - 1]);
await call("POST", `/v1/sessions/${ids.pop()}/finish`);
await call("GET", `/v1/sessions/${ids[0]}/iterations`);

// A black-box run in the middle of an iteration, and a trial in the middle of a task.
await call("PUT", "/v1/benchmarks/own", { like: "black-box-2", instanceCount: 1, problems: ["crashworthiness"] });
await call("PUT", "/v1/benchmarks/own/entries/mine", {});
const run = `/v1/runs/${(await call("PUT", "/v1/benchmarks/own/entries/mine/runs/1")).id}`;
const batch = { variables: [0.2, 0.7].map((share) => Array(5).fill(share)) };
for (const part of ["evaluations/1", "iterations/1", "evaluations/2"]) await call("PUT", `${run}/${part}`, batch);
const { seed: _, ...problem } = space;
const { joinCode } = await call("PUT", "/v1/trials/old", { ...problem, methods: [{ name: "mine" }] });
const { token } = await call("POST", "/v1/trials/old/participants", { code: joinCode, consent: true });
const person = { authorization: `Bearer ${token}` };
await call("PUT", "/v1/participant/steps/1", { aspiration: [0.2, 8] }, person);
const claimed = `/v1/runs/${(await call("POST", "/v1/trials/old/methods/mine/claim")).id}`;
await call("PUT", `${claimed}/iterations/1`, bodies[0]);

mkdirSync(packageFile("test/fixtures/databases"), { recursive: true });
backUp(store.file, `${target}.sqlite`);

const requests = [
  ["GET", "/v1/studies/old"],
  ["GET", "/v1/studies/old/summary"],
  ["GET", "/v1/studies/old/front"],
  ["GET", "/v1/suites/all"],
  ...ids.flatMap((id) => [
    ["GET", `/v1/sessions/${id}/iterations`],
    ["GET", `/v1/sessions/${id}/pool`],
    ["PUT", `/v1/sessions/${id}/queries/1`, query],
    ["PUT", `/v1/sessions/${id}/queries/2`, query],
    ...[1, 4].map((n) => ["PUT", `/v1/sessions/${id}/iterations/${n}`, bodies[n - 1]]),
  ]),
  ...["evaluations/2", "evaluations/3", "iterations/2"].map((part) => ["PUT", `${run}/${part}`, batch]),
  ["GET", "/v1/participant", undefined, person],
  ["PUT", "/v1/participant/steps/2", { aspiration: [0.3, 7], current: 1 }, person],
  ["GET", claimed],
  ["PUT", `${claimed}/iterations/2`, bodies[2]],
];
const lines = [];
for (const [method, path, body, headers] of requests) {
  lines.push(
    JSON.stringify({
      method,
      path,
      body,
      headers,
      answer: {
        ...(await call(method, path, body, headers)),
        version: undefined,
        verdict: undefined,
        cautions: undefined,
        notes: undefined,
        // A disguise takes powers, whose last digits depend on the version of Node.
        ...(path.startsWith(run) && { objectives: undefined, preference: undefined }),
      },
    }),
  );
}
const digest = createHash("sha256")
  .update(readFileSync(packageFile(`migrations/${migrations.at(-1)}`)))
  .digest("hex");
writeFileSync(`${target}.json`, `{"migrationDigest": "${digest}", "exchanges": [\n${lines.join(",\n")}\n]}\n`);
await app.close();
