import { writeArchive } from "./export.js";
import { unpack, verify } from "./restore.js";
import { writeSolutions } from "./solutions.js";

/** Each writes a file, so that nothing large passes between threads, and no slow client holds a snapshot open. */
export const exportTasks = { archive: writeArchive, solutions: writeSolutions };

export const importTasks = { unpack, verify };
