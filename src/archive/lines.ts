import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline as pipe, type Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { ARCHIVE_LIMITS } from "../api/archive.js";
import { Refusal } from "../api/refusal.js";
import { grouped } from "../text/words.js";
import { stopIfDropped } from "../work/work.js";
import { damaged, type Line } from "./format.js";

const CHUNK_BYTES = 2 ** 18;
const NEWLINE = 0x0a;
const LONGEST_LINE = `${ARCHIVE_LIMITS.line / 2 ** 20} MiB`;

/** Joins small texts into chunks, since a stream takes as long over a small write as over a large one. */
export function* inChunks(texts: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const text of texts) {
    chunk += text;
    if (chunk.length < CHUNK_BYTES) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** JavaScript writes a penalty such as 1e20 in full, and pandas refuses a whole number beyond 64 bits. */
function toJson(line: Line): string {
  const json = JSON.stringify(line);
  if (!/[[,:]-?\d{19}/.test(json)) return json;
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.])\d{19,}/g, (word) =>
    word.startsWith('"') ? word : Number(word).toExponential(),
  );
}

/** Writes the lines, and then the one that ends a file. */
export function writeLines(path: string, lines: Iterable<Line>): Promise<void> {
  function* texts(): Iterable<string> {
    const hash = createHash("sha256");
    for (const line of lines) {
      const text = `${toJson(line)}\n`;
      if (Buffer.byteLength(text) > ARCHIVE_LIMITS.line) {
        const detail = `One ${line.type} takes more than ${LONGEST_LINE} as JSON, which no line of an archive may. Copy the database with adm backup.`;
        throw new Refusal(409, "limit-exceeded", detail);
      }
      hash.update(text);
      yield text;
    }
    yield `${toJson({ type: "end", sha256: hash.digest("hex") })}\n`;
  }
  return pipeline(inChunks(texts()), createGzip(), createWriteStream(path));
}

/** The lines of a file, without their ends. It may have been unpacked, as some browsers do with a download. */
export async function* readLines(path: string, mostBytes: number): AsyncGenerator<Buffer, void> {
  let pieces: Buffer[] = [];
  let [length, total, number] = [0, 0, 1];
  for await (const chunk of chunksOf(path)) {
    stopIfDropped();
    total += chunk.length;
    if (total > mostBytes) {
      const advice = "adm verify, and adm import with --db, take a larger limit as --max-size.";
      throw tooLarge(`The file unpacks to more than the limit, ${mostBytes / 2 ** 30} GiB. ${advice}`);
    }
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf(NEWLINE, start);
      const piece = chunk.subarray(start, end < 0 ? undefined : end);
      pieces.push(piece);
      length += piece.length;
      if (length > ARCHIVE_LIMITS.line)
        throw tooLarge(
          `Line ${grouped(number)} is longer than the limit, ${LONGEST_LINE}. adm export writes no such line.`,
        );
      if (end < 0) break;
      const line = Buffer.concat(pieces);
      [pieces, length, start, number] = [[], 0, end + 1, number + 1];
      yield line;
    }
  }
  if (length > 0) yield Buffer.concat(pieces);
}

export function truncated(): Refusal {
  return damaged("The file is truncated: it stops before its last line. Copy or export it again.", "truncated-archive");
}

export function tooLarge(detail: string): Refusal {
  return new Refusal(413, "limit-exceeded", detail);
}

async function* chunksOf(path: string): AsyncIterable<Buffer> {
  const file = await open(path);
  let stream: Readable | undefined;
  try {
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    stream = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES });
    const isGzip = buffer.readUInt16BE() === 0x1f8b;
    // An error of either stream comes out of the second.
    yield* isGzip ? pipe(stream, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : stream;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw truncated();
    throw code.startsWith("Z_") ? damaged(`The file is damaged (gzip: ${message}). Copy or export it again.`) : error;
  } finally {
    stream?.destroy();
    await file.close();
  }
}
