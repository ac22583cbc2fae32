import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ARCHIVE_LIMITS, type Restored, type Subject } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import type { Store } from "../store/store.js";
import { bringIn } from "./import.js";
import { tooLarge, truncated } from "./lines.js";
import { sweepScratch, withScratch } from "./scratch.js";
import type { ArchiveWork } from "./tasks.js";

/** Each takes room on the disk. */
const MOST_IMPORTS = 2;

export function checkBodySize(bytes: number): void {
  if (bytes <= ARCHIVE_LIMITS.body) return;
  const mend = "Import it on the server's own machine, with --db.";
  throw tooLarge(`The archive is too large to send: the limit is ${ARCHIVE_LIMITS.body / 2 ** 30} GiB. ${mend}`);
}

/** A server's exports and imports. The work is done on threads, in files beside the database. */
export class Archives {
  private imports = 0;

  constructor(
    private readonly store: Store,
    private readonly work: ArchiveWork,
  ) {}

  /** Clears away what was cut off. If that fails, it only takes room until the next start. */
  async tidyUp(): Promise<void> {
    const { store } = this;
    const discard = (): void => {
      for (const study of store.bin.staged()) store.bin.discardStudy(study);
    };
    await Promise.allSettled([sweepScratch(store.file), store.bin.staged().length > 0 && store.write(discard)]);
  }

  /** Writes a file, and gives it to `send`. */
  export(
    task: "archive" | "solutions",
    subject: Subject,
    send: (content: Readable, bytes: number) => void,
  ): Promise<void> {
    return this.inScratch(async (folder) => {
      const target = join(folder, task);
      await this.work.run(task, { file: this.store.file, target, ...subject }, "background");
      const { size } = await stat(target);
      const content = createReadStream(target);
      const closed = new Promise<void>((resolve) => content.once("close", resolve));
      send(content, size);
      await closed;
    });
  }

  async import(body: Readable): Promise<Restored & Subject> {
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
        const order = { file: this.store.file, archive, scratch, mostBytes: ARCHIVE_LIMITS.unpacked };
        const restored = await this.work.run("unpack", order, "background");
        await bringIn(this.store, scratch, restored);
        return restored;
      });
    } finally {
      this.imports--;
    }
  }

  private inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    return withScratch(this.store.file, work).catch((error: NodeJS.ErrnoException) => {
      if (!/^(ENOSPC|EDQUOT|EFBIG|EROFS|EACCES)\b/.test(error.message)) throw error;
      const detail = `The server cannot write a file beside its database (${error.message.split(":")[0]}); its disk may be full. Mend that, then send the same request again.`;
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
