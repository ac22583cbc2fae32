import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { packageFile } from "../../src/package-files.js";
import { fixture } from "../support/api.js";
import { times, unitBox } from "../support/numbers.js";
import { cleanUp, listening, MAIN, run, scratchFolder, serve, start } from "../support/processes.js";

afterAll(cleanUp);

const newDatabase = () => ["--db", join(scratchFolder(), "adm.sqlite")];

test("killed mid-session and restarted, it finishes with the same answers as an unbroken run", async () => {
  const trace = fixture("traces/sphere-k3-135.json");
  const play = async (killsAfter) => {
    const db = newDatabase();
    let server = await serve(db);
    const { id } = (await server.call("POST", "/v1/sessions", trace.session)).body;
    const answers = [];
    for (const [index, { solutions }] of trace.iterations.entries()) {
      const send = () => server.call("PUT", `/v1/sessions/${id}/iterations/${index + 1}`, { solutions });
      const { body } = await send();
      answers.push([body.preference, body.best]);
      if (!killsAfter.includes(index + 1)) continue;
      await server.stop("SIGKILL");
      server = await serve(db);
      expect((await server.call("GET", `/v1/sessions/${id}`)).body.completedIterations).toBe(index + 1);
      expect((await send()).body).toEqual(body);
    }
    answers.push((await server.call("GET", `/v1/sessions/${id}/iterations`)).body);
    await server.stop();
    return answers;
  };
  expect(await play([1, 4, 9])).toEqual(await play([]));
});

test("it needs no configuration, and on SIGTERM answers the request under way and closes the database", async () => {
  const cwd = scratchFolder();
  const server = await serve([], { cwd, env: { ADM_HOST: "" } });
  const slow = request(`${server.url}/v1/sessions`, { method: "POST", headers: { expect: "100-continue" } });
  await once(slow, "continue");
  const stopped = server.stop();
  setTimeout(() => slow.end(JSON.stringify(unitBox(2))), 200);
  const [response] = await once(slow, "response");
  expect(response.resume().statusCode).toBe(201);
  expect(await stopped).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^adm is listening on http:\/\/127.0.0.1:\d+ /),
  });
  expect(readdirSync(cwd)).toEqual(["adm.sqlite"]);
});

test("npm start passes its flags on, and a signal to npm stops the server cleanly", async () => {
  const folder = scratchFolder();
  const file = join(folder, "my own.sqlite");
  // Without prestart, which could rebuild dist/ under the other tests.
  const program = ["npm", "start", "--silent", "--ignore-scripts", "--no-update-notifier", "--"];
  const env = { ADM_PORT: "0", ADM_DB: join(folder, "wrong.sqlite") };
  const server = await listening(start(["--db", file], { program, env, cwd: packageFile("") }));
  expect((await server.call("POST", "/v1/sessions", unitBox(2))).status).toBe(201);
  expect(await server.stop()).toMatchObject({ code: 0, stdout: expect.stringContaining(file) });
  expect(readdirSync(folder)).toEqual(["my own.sqlite"]);
});

test("it explains in one line why it cannot start", async () => {
  const server = await serve(newDatabase());
  const cases = [
    [["--port", new URL(server.url).port, ...newDatabase()], /already in use.*--port/],
    [["--db", join(scratchFolder(), "missing/adm.sqlite")], /Cannot use the database.*--db/],
    [["--db", scratchFolder()], /Cannot use the database/],
    [["--host", "0.0.0.0", ...newDatabase()], /Set ADM_API_KEY, or pass --open/],
    [["--port", "http"], /whole number/],
    [["--public-url", "lab.example/adm"], /--public-url.*such as https:/],
  ];
  for (const [args, complaint] of cases) {
    const { code, stderr } = await run(["serve", ...args]);
    expect([code, stderr.trim().split("\n")]).toEqual([1, [expect.stringMatching(complaint)]]);
  }
  await server.stop();
});

test("it takes its key from the environment, and never logs it", async () => {
  const server = await serve(newDatabase(), { env: { ADM_API_KEY: "hunter2-key", ADM_LOG_LEVEL: "trace" } });
  const statusWith = async (key) =>
    (await server.call("GET", "/v1/sessions", undefined, { authorization: `Bearer ${key}` })).status;
  expect([await statusWith("hunter2-key"), await statusWith("hunter2-typo")]).toEqual([200, 401]);
  const { stdout, stderr } = await server.stop();
  expect(stderr).toContain('"status":401');
  expect(stdout + stderr).not.toContain("hunter2");
});

test("backup copies a database that is being written, and overwrites nothing", async () => {
  const [db, copy] = [newDatabase(), join(scratchFolder(), "copy.sqlite")];
  const server = await serve(db);
  const open = () => server.call("POST", "/v1/sessions", unitBox(2));
  const before = await Promise.all(times(20, open));
  let outcome = null;
  run(["backup", copy, ...db]).then((result) => {
    outcome = result;
  });
  while (!outcome) expect((await open()).status).toBe(201);
  expect(outcome.code).toBe(0);
  await server.stop();
  const restored = await serve(["--db", copy]);
  for (const { body } of before) expect((await restored.call("GET", `/v1/sessions/${body.id}`)).body).toEqual(body);
  await restored.stop();
  expect(await run(["backup", copy, ...db])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("exists already"),
  });
  expect((await run(["backup", `${copy}2`, ...newDatabase()])).stderr).toContain("There is no database");
  expect(existsSync(`${copy}2`)).toBe(false);
});

test("with no room for its database or its log, it answers 507, still reads, and logs again once it can", async () => {
  const log = join(scratchFolder(), "adm.log");
  writeFileSync(log, Buffer.alloc(2 ** 20));
  const program = ["bash", "-c", 'ulimit -f 1024 && exec "$@" 2>>"$0"', log, process.execPath, MAIN];
  const server = await serve(newDatabase(), { program });
  const session = (await server.call("POST", "/v1/sessions", unitBox(2))).body;
  const large = { solutions: [[0.4, 0.6]], variables: [times(200_000, (index) => index / 7)] };
  const send = async () => (await server.call("PUT", `/v1/sessions/${session.id}/iterations/1`, large)).status;
  expect([await send(), await send()]).toEqual([507, 507]);
  expect((await server.call("GET", `/v1/sessions/${session.id}`)).body).toEqual(session);
  truncateSync(log);
  expect(await send()).toBe(507);
  expect((await server.stop()).code).toBe(0);
  expect(readFileSync(log, "utf8")).toContain("cannot write its database");
});
