import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { Refusal } from "../api/refusal.js";
import { isRecord } from "../input/json-schema.js";
import { prescan } from "../input/prescan.js";
import { readAs } from "../input/validate.js";
import { grouped, quoted } from "../text/words.js";
import { damaged, type Fields, FORMAT, LINES, type LineType } from "./format.js";
import { readLines, truncated } from "./lines.js";

/** An editor may leave a few at the end. */
const MOST_BLANK_LINES = 100;

/** Hands out the lines of an archive one by one, each checked against its schema. */
export class Reader {
  /** The objectives of the study that is being read. */
  objectives: readonly string[] = [];
  /** The number of the line last taken. */
  line = 0;
  private readonly lines: AsyncGenerator<Buffer, void>;
  private readonly hash = createHash("sha256");
  private ahead?: Record<string, unknown>;
  private read = 0;
  private blanks = 0;

  constructor(path: string, mostBytes: number) {
    this.lines = readLines(path, mostBytes);
  }

  async head(): Promise<Fields<"archive">> {
    const text = await this.nextText();
    const first = text?.startsWith("{") && text.length < 10_000 ? attempt(text) : undefined;
    if (!isRecord(first) || first.type !== "archive")
      throw damaged("The file is not an adm archive: it does not start as one. adm export writes them.");
    if (typeof first.format === "number" && first.format > FORMAT) {
      const formats = `format ${first.format}; this version reads up to ${FORMAT}`;
      throw damaged(`The file was written by a newer adm (${formats}). Upgrade adm.`, "newer-archive");
    }
    this.hash.update(`${text}\n`);
    this.ahead = first;
    return this.take("archive");
  }

  /** The type of the next line. */
  async peek(): Promise<unknown> {
    this.ahead ??= await this.next();
    return this.ahead.type;
  }

  /** The next line, which must be of this type, and have the fields of `owner` as they are there. */
  async take<Name extends LineType>(expected: Name, owner: object = {}): Promise<Fields<Name>> {
    await this.peek();
    const { type, ...fields } = this.ahead ?? {};
    [this.ahead, this.line] = [undefined, this.read];
    return this.at(() => {
      if (type !== expected) {
        const found = typeof type === "string" ? `is of the type ${quoted(type)}` : "has no type";
        throw damaged(`It ${found}, where one of the type "${expected}" belongs. Is a line missing?`);
      }
      const line = readAs(LINES[expected], fields, this.objectives);
      for (const [field, value] of Object.entries(owner)) {
        if (fields[field] === value) continue;
        const [is, must] = [fields[field], value].map((item) => JSON.stringify(item) ?? "absent");
        throw damaged(`Its ${field} is ${is}, where ${must} belongs. Is a line missing?`);
      }
      return line as Fields<Name>;
    });
  }

  /** Whether the file is as it was written. */
  async end(): Promise<boolean> {
    const { sha256 } = await this.take("end");
    if ((await this.nextText()) !== undefined)
      throw damaged(`Line ${grouped(this.read)} follows the end of the archive. A file holds one study or suite.`);
    return sha256 === this.hash.digest("hex");
  }

  /** A refusal from `work` is blamed on a line: as a rule, the one last taken. */
  at<Result>(work: () => Result, line = this.line): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal) || ["archive-differs", "benchmark-conflict"].includes(error.code)) throw error;
      throw damaged(`Line ${grouped(line)} is not valid. ${error.message.replace(/^The body/, "It")}`);
    }
  }

  async close(): Promise<void> {
    await this.lines.return();
  }

  private async next(): Promise<Record<string, unknown>> {
    const text = await this.nextText();
    if (text === undefined) throw truncated();
    const line = this.at(() => attempt(prescan(text)), this.read);
    if (!isRecord(line)) {
      const number = this.read;
      if ((await this.nextText()) === undefined) throw truncated();
      throw damaged(`Line ${grouped(number)} is not a JSON object.`);
    }
    if (line.type !== "end") this.hash.update(text).update("\n");
    return line;
  }

  /** Trimming takes off a byte order mark and a carriage return, which do not count as changes. */
  private async nextText(): Promise<string | undefined> {
    for (;;) {
      const { value: bytes } = await this.lines.next();
      if (!bytes) return undefined;
      this.read++;
      // What is not UTF-8 is no JSON either.
      const text = isUtf8(bytes) ? bytes.toString().trim() : "?";
      if (text !== "" || ++this.blanks > MOST_BLANK_LINES) return text;
    }
  }
}

function attempt(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
