import { createHash } from "node:crypto";
import { copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { afterAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/package-files.js";
import { openDatabase } from "../../src/store/database.js";
import { fixture, openApi } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";

afterAll(cleanUp);

const MIGRATIONS = readdirSync(packageFile("migrations"));

/** Every file in a folder, with its content. */
const snapshot = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]);

test.each([
  [
    "another program's database",
    (file) => new Database(file).exec("PRAGMA journal_mode = WAL; CREATE TABLE mine (x)").close(),
    /not an adm database/,
  ],
  ["a text file", (file) => writeFileSync(file, "f1,f2\n"), /not an adm database/],
  [
    "a newer version's database",
    (file) => openDatabase(file).exec("PRAGMA user_version = 99").close(),
    /newer adm \(format 99/,
  ],
])("%s is refused and left untouched", (_, make, complaint) => {
  const folder = scratchFolder();
  make(join(folder, "db"));
  const before = snapshot(folder);
  expect(() => openDatabase(join(folder, "db"))).toThrow(complaint);
  expect(snapshot(folder)).toEqual(before);
});

test("new migrations are applied in order, and a failing one leaves the database as it was", () => {
  const [folder, file] = [scratchFolder(), join(scratchFolder(), "db")];
  openDatabase(file).close();
  cpSync(packageFile("migrations"), folder, { recursive: true });
  writeFileSync(join(folder, "901-add.sql"), "CREATE TABLE added (x)");
  writeFileSync(join(folder, "902-fill.sql"), "INSERT INTO mistyped VALUES (1)");
  expect(() => openDatabase(file, folder)).toThrow(/no such table: mistyped/);
  writeFileSync(join(folder, "902-fill.sql"), "INSERT INTO added VALUES (1)");
  const db = openDatabase(file, folder);
  expect([db.pragma("user_version", { simple: true }), db.prepare("SELECT x FROM added").all()]).toEqual([
    MIGRATIONS.length + 2,
    [{ x: 1 }],
  ]);
  db.close();
});

describe.each(MIGRATIONS.map((name, index) => [index + 1, name]))("format %i", (format, migration) => {
  const expected = () => fixture(`databases/${format}.json`);

  test("its migration has not been edited", () => {
    const sql = readFileSync(packageFile(`migrations/${migration}`), "utf8").replaceAll("\r\n", "\n");
    expect(createHash("sha256").update(sql).digest("hex")).toBe(expected().migrationDigest);
  });

  test("its database opens whole, and its sessions carry on", async () => {
    const file = join(scratchFolder(), "adm.sqlite");
    copyFileSync(new URL(`../fixtures/databases/${format}.sqlite`, import.meta.url), file);
    const api = await openApi({ file });
    for (const { method, path, body, headers, answer } of expected().exchanges)
      expect(await api.ok(method, path, body, headers)).toMatchObject(answer);
    await api.close();
  });
});

test("format 2's special values become columns, and only the first four baselines' names count as baselines", async () => {
  const file = join(scratchFolder(), "adm.sqlite");
  copyFileSync(new URL("../fixtures/databases/2.sqlite", import.meta.url), file);
  const old = new Database(file);
  old.exec(`UPDATE iterations SET explored = '"forgotten"' WHERE session = 1 AND number = 2;
    UPDATE sessions SET method = iif(instance = 1, 'rpm', 'guess') WHERE study IS NOT NULL;
    INSERT INTO studies (name, created_at, instance_count, shared_settings, definition, deleted)
      VALUES ('half imported', '', 0, '{}', '{}', 2)`);
  old.close();
  const api = await openApi({ file });
  const { iterations, studies, db } = api.store;
  expect(iterations.changes(1, 3).map(({ forgets }) => forgets)).toEqual([false, true, false]);
  expect(studies.runs(studies.byName("old").key)).toMatchObject([
    { method: "guess", isBaseline: false },
    { method: "rpm", isBaseline: true },
  ]);
  await expect.poll(() => db.prepare("SELECT name FROM studies").pluck().all()).toEqual(["old"]);
  await api.close();
});

describe("an iteration", () => {
  test("from format 1 keeps its variables and answers its retry, and a volume of 0 there is measured again", async () => {
    const file = join(scratchFolder(), "adm.sqlite");
    copyFileSync(new URL("../fixtures/databases/1.sqlite", import.meta.url), file);
    const old = new Database(file);
    const rows = old
      .prepare("SELECT id, session, number, variables, answer FROM iterations JOIN sessions ON key = session")
      .all();
    old.exec("UPDATE volumes SET share = 0");
    old.close();
    expect(rows.some(({ variables }) => variables)).toBe(true);
    const api = await openApi({ file });
    for (const { id, number, variables, answer } of rows) {
      const sent = (await api.get(`/v1/sessions/${id}/iterations`)).iterations[number - 1];
      expect([sent.variables ?? null, sent.volume > 0]).toEqual([JSON.parse(variables), true]);
      const body = { solutions: sent.solutions, variables: sent.variables, evaluations: sent.evaluations };
      const { standing, warnings } = JSON.parse(answer);
      expect(await api.ok("PUT", `/v1/sessions/${id}/iterations/${number}`, body)).toMatchObject({
        ...standing,
        warnings,
      });
    }
    await api.close();
  });

  test("of four 3-objective rows takes under 1.9 kB", async () => {
    const api = await openApi();
    const size = () =>
      api.store.db.pragma("page_count", { simple: true }) * api.store.db.pragma("page_size", { simple: true });
    const before = size();
    const random = seeded(1);
    const play = async () => {
      for (let session = await api.open(unitBox(3)); session.preference; )
        session = await api.send(session, spherePoints(4, 3, random));
    };
    await Promise.all(times(4, play));
    expect((size() - before) / 100).toBeLessThan(1900);
    await api.close();
  });
});
