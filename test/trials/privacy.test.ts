import { existsSync, readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../../src/http/server.js";
import { backUp } from "../../src/store/backup.js";
import { document, openApi } from "../support/api.js";
import { seeded, times } from "../support/numbers.js";
import { scratchFolder } from "../support/processes.js";
import { bearer, expectRefusal, join, makeTrial, usualStep } from "../support/trials.js";

const KEY = bearer("the-key");

async function open(options) {
  const api = await openApi(options);
  onTestFinished(() => api.close());
  return api;
}

test("a token opens only the participant's routes, and a join code none", async () => {
  const api = await open({ apiKey: "the-key" });
  const trial = await makeTrial(api, {}, KEY);
  const { token } = await join(api, trial);
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  const opened = async (secret) => {
    const open = [];
    // The withdrawal comes last, since it ends the token.
    for (const operation of operations.toSorted((a, b) => a.startsWith("DELETE") - b.startsWith("DELETE"))) {
      const [method, path] = operation.split(" ");
      const url = path.replace("{name}", trial.name).replace(/{\w+}/g, "1");
      const payload = { code: "wrong", consent: true };
      const { statusCode } = await api.app.inject({
        method,
        url,
        headers: bearer(secret),
        ...(method !== "GET" && { payload }),
      });
      if (![401, 403].includes(statusCode) && path !== "/health") open.push(operation);
    }
    return open;
  };
  expect(operations.length).toBeGreaterThan(60);
  expect(await opened(trial.joinCode)).toEqual([]);
  expect(await opened(token)).toEqual([
    "GET /v1/participant",
    "PUT /v1/participant/steps/{step}",
    "DELETE /v1/participant",
  ]);
  expectRefusal(await api.call("GET", "/v1/participant", undefined, KEY), 401, "unauthorized");
});

test.each([
  { open: true, host: "0.0.0.0" },
  { publicUrl: { origin: "https://lab.example", prefix: "" } },
  { allowedHosts: ["lab"] },
])("with %j and no key there is no trial", async (options) => {
  const definition = { problem: "dtlz2", methods: [{ name: "mine" }] };
  expectRefusal(await (await open(options)).call("PUT", "/v1/trials/pilot", definition), 409, "key-required");
  const db = joinPath(scratchFolder(), "adm.sqlite");
  const guarded = await openApi({ ...options, file: db, apiKey: "the-key" });
  await guarded.ok("PUT", "/v1/trials/pilot", definition, KEY);
  await guarded.close();
  await expect(startServer({ host: "127.0.0.1", ...options, port: 0, db })).rejects.toThrow(/ADM_API_KEY/);
});

test("a withdrawal leaves a count, and none of the person's text in the file, its log or a backup", async () => {
  const folder = scratchFolder();
  const file = joinPath(folder, "adm.sqlite");
  const api = await open({ file });
  const trial = await makeTrial(api, { participants: 100, maxIterations: 1 });
  const random = seeded(3);
  const people = await Promise.all(times(100, (n) => join(api, trial, { externalId: `external-${n}-id` })));
  // Rows of many sizes, in no order, make SQLite move them between pages.
  const withComment = (n) => (view) => {
    const step = usualStep(view);
    return step.responses
      ? { responses: { ...step.responses, comment: `said-${n}-this `.repeat(1 + 100 * random() ** 3) } }
      : step;
  };
  await Promise.all(people.map((person, n) => person.playUntil("done", withComment(n))));
  const traces = (n, ...files) => {
    const bytes = Buffer.concat(files.filter((name) => existsSync(name)).map((name) => readFileSync(name)));
    return [`external-${n}-id`, `said-${n}-this`].filter((text) => bytes.includes(text)).length;
  };
  for (let n = 0; n < 100; n += 4) {
    expect(traces(n, file, `${file}-wal`)).toBe(2);
    await api.ok("DELETE", "/v1/participant", undefined, bearer(people[n].token));
    expect(traces(n, file, `${file}-wal`)).toBe(0);
  }
  backUp(file, joinPath(folder, "copy.sqlite"));
  expect([0, 1].map((n) => traces(n, joinPath(folder, "copy.sqlite")))).toEqual([0, 2]);
  expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ finished: 75, withdrawn: 25 });
  expect((await people[1].look()).stage).toBe("done");
  expect(readFileSync(file).includes(people[1].token)).toBe(false);
  await api.ok("DELETE", `/v1/trials/${trial.name}`);
  expect(traces(1, file, `${file}-wal`)).toBe(0);
});
