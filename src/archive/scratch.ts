import { rmSync } from "node:fs";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

const MARK = "-scratch-";
const REMOVAL = { recursive: true, force: true, maxRetries: 3 };
const inUse = new Set<string>();

/** Gives `work` a folder beside a file, and so on a disk that is meant for data: the temporary one may be in memory. */
export async function withScratch<Result>(beside: string, work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(beside + MARK);
  inUse.add(folder);
  try {
    return await work(folder);
  } finally {
    await rm(folder, REMOVAL);
    inUse.delete(folder);
  }
}

/** For a process that is about to end. */
export function removeScratchInUse(): void {
  for (const folder of inUse) rmSync(folder, REMOVAL);
}

/** Removes the folders that killed processes have left beside a file. */
export async function sweepScratch(beside: string): Promise<void> {
  const prefix = basename(beside) + MARK;
  for (const name of await readdir(dirname(beside))) {
    const folder = join(dirname(beside), name);
    const isOurs = name.startsWith(prefix) && /^[A-Za-z\d]{6}$/.test(name.slice(prefix.length));
    if (isOurs && !inUse.has(folder)) await rm(folder, REMOVAL);
  }
}
