import type { Work } from "../api/work.js";
import { writeArchive } from "./export.js";
import { unpack } from "./restore.js";
import { writeSolutions } from "./solutions.js";

/** Each writes a file, so that nothing large passes between threads, and no slow client holds a snapshot open. */
export const tasks = { archive: writeArchive, solutions: writeSolutions, unpack };

export type ArchiveWork = Work<typeof tasks>;
