import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { backUp } from "../../src/store/backup.js";
import { openDatabase } from "../../src/store/database.js";
import { cleanUp, scratchFolder } from "../support/processes.js";

afterAll(cleanUp);

test("a backup is synced before it gets its name, and its folder after", () => {
  const [file, folder] = [join(scratchFolder(), "adm.sqlite"), scratchFolder()];
  const copy = join(folder, "copy.sqlite");
  openDatabase(file).close();
  const synced = [];
  const spy = vi
    .spyOn(fs, "fsyncSync")
    .mockImplementation((descriptor) => synced.push([fs.fstatSync(descriptor).ino, fs.existsSync(copy)]));
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  backUp(file, copy);
  expect(synced).toEqual([
    [fs.statSync(copy).ino, false],
    [fs.statSync(folder).ino, true],
  ]);
});
