import { copyFileSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { afterAll, expect, test } from "vitest";
import { adviceOn, networkWarning } from "../../src/store/file-system.js";
import { Store } from "../../src/store/store.js";
import { openApi } from "../support/api.js";
import { cleanUp, run, scratchFolder, serve } from "../support/processes.js";

afterAll(cleanUp);

test("a second process is told who has the database and disturbs nothing, until the first is killed", async () => {
  const folder = scratchFolder();
  const db = join(folder, "adm.sqlite");
  const first = await serve(["--db", db]);
  mkdirSync(`${db}-scratch-abc123`);
  symlinkSync(db, join(folder, "link"));
  const before = readdirSync(folder);
  for (const command of [
    ["serve", "--port", new URL(first.url).port],
    ["study", "--problem", "zdt1", "--out", folder],
  ]) {
    const { code, stderr } = await run([...command, "--db", join(folder, "link")]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`process ${first.pid} .* ${first.url}`))]);
  }
  expect(readdirSync(folder)).toEqual(before);
  await first.stop("SIGKILL");
  Store.open(db).close();
});

test("exporting and copying an idle database leave no trace", async () => {
  const [folder, out] = [scratchFolder(), scratchFolder()];
  const db = join(folder, "adm.sqlite");
  const api = await openApi({ file: db });
  await api.ok("PUT", "/v1/studies/s", { problem: "zdt1", instances: { count: 1 } });
  await api.close();
  const { mtimeMs } = statSync(folder);
  for (const command of [
    ["export", "s", join(out, "s.jsonl.gz")],
    ["backup", join(out, "copy")],
  ])
    expect(await run([...command, "--db", db])).toMatchObject({ code: 0 });
  expect([readdirSync(folder), statSync(folder).mtimeMs]).toEqual([["adm.sqlite"], mtimeMs]);
  const copy = await openApi({ file: join(out, "copy") });
  expect((await copy.get("/v1/studies")).total).toBe(1);
  await copy.close();
});

test("a migration leaves no log", () => {
  const db = join(scratchFolder(), "adm.sqlite");
  copyFileSync(new URL("../fixtures/databases/1.sqlite", import.meta.url), db);
  new Database(db).exec("PRAGMA journal_mode = WAL").close();
  const store = Store.open(db);
  expect(statSync(`${db}-wal`).size).toBe(0);
  store.close();
});

test("a network file system and missing locks are named, with the cure", () => {
  expect(networkWarning("/home/a/adm.sqlite", 0x6969)).toMatch(/on NFS.*local disk/);
  expect(networkWarning("/home/a/adm.sqlite", 0xef53)).toBeUndefined();
  const noLocks = Object.assign(new Error("disk I/O error"), { code: "SQLITE_IOERR_LOCK" });
  expect(adviceOn("adm.sqlite", noLocks)).toMatch(/no working locks.*local disk/);
});
