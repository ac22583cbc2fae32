import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { EntrySubject } from "../api/archive.js";
import { ARCHIVE_LIMITS, checkBodySize, type Restored, type Subject } from "../api/archive.js";
import { checkNewName } from "../api/names.js";
import { Refusal } from "../api/refusal.js";
import type { Exports } from "../exports/service.js";
import { sqliteCode } from "../store/committer.js";
import type { Store } from "../store/store.js";
import { FOR_SUMMARY } from "../studies/results.js";
import type { Work } from "../work/work.js";
import { copyIntoStore } from "./import.js";
import { truncated } from "./lines.js";
import { withScratch } from "./scratch.js";
import type { BenchmarkSubject } from "./solutions.js";
import type { exportTasks, importTasks } from "./tasks.js";

/** Each takes room on the disk. */
const MOST_IMPORTS = 2;

/** A server's exports and imports. The work is done on threads, in files beside the database. */
export class Archives {
  private imports = 0;

  constructor(
    private readonly store: Store,
    private readonly exporting: Work<typeof exportTasks>,
    private readonly importing: Work<typeof importTasks>,
    private readonly exports: Exports,
  ) {}

  /** Writes a file, and gives it to `send`. */
  async export(
    task: keyof typeof exportTasks,
    subject: Subject | EntrySubject | BenchmarkSubject,
    signal: AbortSignal,
    send: (content: Readable, bytes: number) => void,
  ): Promise<void> {
    if (task === "archive" && (subject.kind === "study" || subject.kind === "suite"))
      await this.exports.prepare(subject, FOR_SUMMARY, signal);
    if (task === "archive" && subject.kind === "entry")
      await this.exports.prepareHeadroom(subject.benchmark, subject.name, signal);
    return this.inScratch(async (folder) => {
      const target = join(folder, task);
      await this.exporting.run(task, { target, ...subject } as never, signal);
      const { size } = await stat(target);
      const content = createReadStream(target);
      const closed = new Promise<void>((resolve) => content.once("close", resolve));
      send(content, size);
      await closed;
    });
  }

  /** `as` replaces the name in the archive. */
  async import(body: Readable, signal: AbortSignal, as?: string): Promise<Restored & (Subject | EntrySubject)> {
    if (as !== undefined) checkNewName(as, "/as");
    if (this.imports >= MOST_IMPORTS)
      throw new Refusal(
        503,
        "queue-full",
        "The server is busy with other imports. Send the same request again shortly.",
      );
    this.imports++;
    try {
      return await this.inScratch(async (folder) => {
        const [archive, scratch] = [join(folder, "archive"), join(folder, "unpacked.sqlite")];
        await pipeline(limited(body), createWriteStream(archive));
        const restored = await this.importing.run(
          "unpack",
          { archive, scratch, mostBytes: ARCHIVE_LIMITS.unpacked, as },
          signal,
        );
        await copyIntoStore(this.store, scratch, restored, signal);
        return restored;
      });
    } finally {
      this.imports--;
    }
  }

  private inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    return withScratch(this.store.file, work).catch((error: NodeJS.ErrnoException) => {
      // SQLite's own faults, such as a scratch database that cannot be made, are worded as everywhere else.
      const cause = /\b(ENOSPC|EDQUOT|EFBIG|EROFS|EACCES)\b|disk is full|disk I\/O error/.exec(error.message);
      if (!cause || error instanceof Refusal || sqliteCode(error)) throw error;
      const detail = `The server cannot write a file beside its database (${cause[0]}); its disk may be full. Fix that, then send the same request again.`;
      throw new Refusal(507, "storage-failed", detail);
    });
  }
}

/** A refusal leaves the connection open, so that the client can still be told. */
async function* limited(body: Readable): AsyncIterable<Buffer> {
  let bytes = 0;
  try {
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      bytes += chunk.length;
      checkBodySize(bytes);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof Refusal ? error : truncated();
  }
}
