import { LIMITS } from "../api/limits.js";
import { overLimit, type Refusal } from "../api/refusal.js";
import { grouped, quoted } from "../text/words.js";
import { pointerTo } from "./path.js";

const JSON_LIMITS = {
  depth: 64,
  entries: LIMITS.frontRows,
  /** Of arrays and objects, and of keys: the largest front with every number boxed or named, and some to spare. */
  parts: LIMITS.frontRows * (LIMITS.objectives + 3),
  /** Of different keys. One in another place in its object counts again, since the engine makes a class for each. */
  layouts: 300_000,
} as const;

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON, SPACE] = [...'"\\,: '].map(code);
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [..."[]{}"].map(code);
const [PLUS, MINUS, POINT, ZERO, NINE] = [..."+-.09"].map(code);
const isDigit = (character: number): boolean => character >= ZERO && character <= NINE;
/** A key such as "34" counts as this many, since the engine gives its object a slot for every index below it. */
const INDEX_KEY = 6;
/** The fields that come back as they were sent. */
const KEPT = ["variables", "attributes"];

/** Whether a double would not give back these digits, as with a long whole number or a string of bits. */
export function losesDigits(text: string): boolean {
  return /^-?(?:0\d+|\d{16,})$/.test(text) && String(Number(text)) !== text;
}

/**
 * One pass over JSON, which builds nothing, and refuses what would cost too much to parse. Faults of syntax are left
 * to the parser. It returns the text with Python's NaN and Infinity as an infinite number, so that validation refuses
 * them by their row and objective, and with quotes round each number of a kept field that would lose digits.
 */
export function prescan(text: string): string {
  const entries = new Int32Array(JSON_LIMITS.depth + 1);
  const layouts = new KeySequences(text.length);
  const rewriter = new NumberRewriter(text);
  let [depth, containers, keys, stringStart, stringEnd, field, isKept] = [0, 0, 0, 0, 0, "", false];
  const refuse = (complaint: string): Refusal =>
    overLimit(field ? pointerTo([field]) : "", `${field ? quoted(field) : "The body"} ${complaint}`);
  const tooLong = (): Refusal => {
    const limits = `${grouped(LIMITS.solutionsPerIteration)} rows in an iteration, and ${grouped(LIMITS.frontRows)} in a front`;
    return refuse(`has more than ${grouped(JSON_LIMITS.entries)} entries in one list. The limit is ${limits}.`);
  };
  const tooMany = (things: string, limit: number): Refusal =>
    refuse(`has too many ${things}: the limit is ${grouped(limit)} in a body.`);
  for (let at = 0; at < text.length; at++) {
    const character = text.charCodeAt(at);
    if (character === COMMA) {
      // The numbers of one solution's variables are limited only by the size of the body.
      if (++entries[depth] >= JSON_LIMITS.entries && !(field === "variables" && depth <= 3)) throw tooLong();
    } else if (character === QUOTE) {
      stringStart = at + 1;
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
      stringEnd = at;
    } else if (character === COLON) {
      if (depth === 1) field = text.slice(stringStart, Math.min(stringEnd, stringStart + LIMITS.nameLength));
      if (depth === 1) isKept = KEPT.includes(field);
      if (entries[depth] >= JSON_LIMITS.entries) throw tooLong();
      keys += isDigit(text.charCodeAt(stringStart)) ? INDEX_KEY : 1;
      if (keys > JSON_LIMITS.parts) throw tooMany("keys", JSON_LIMITS.parts);
      if (layouts.add(depth, text, stringStart, stringEnd) > JSON_LIMITS.layouts)
        throw tooMany("different keys", JSON_LIMITS.layouts);
      stringStart = stringEnd;
    } else if (character === OPEN_ARRAY || character === OPEN_OBJECT) {
      if (entries[depth] >= JSON_LIMITS.entries) throw tooLong();
      if (++containers > JSON_LIMITS.parts) throw tooMany("arrays and objects", JSON_LIMITS.parts);
      if (++depth > JSON_LIMITS.depth) throw refuse(`is nested too deeply: the limit is ${JSON_LIMITS.depth} levels.`);
      entries[depth] = 0;
      layouts.open(depth);
    } else if (character === CLOSE_ARRAY || character === CLOSE_OBJECT) {
      if (--depth < 0) break;
    } else if (character > SPACE) {
      const start = at;
      while (at + 1 < text.length && isInWord(text.charCodeAt(at + 1))) at++;
      const isWord = text.charCodeAt(character === MINUS ? start + 1 : start) > NINE;
      const mayLoseDigits = isKept && at - start >= 15 && text.charCodeAt(start + 1) !== POINT;
      if (depth > 0 && (isWord || mayLoseDigits)) rewriter.rewrite(start, at + 1);
    }
  }
  return rewriter.text();
}

/** Setting bit 5 turns a square bracket into a brace. */
function isInWord(character: number): boolean {
  if (character <= NINE) return character > COMMA || character === PLUS;
  return character !== COLON && (character | 32) !== OPEN_OBJECT && (character | 32) !== CLOSE_OBJECT;
}

/** Counts, from below, the different sequences of keys that objects start with, by a bit for each one's hash. */
class KeySequences {
  private readonly hashes = new Int32Array(JSON_LIMITS.depth + 1);
  private readonly seen?: Uint8Array;
  private count = 0;

  constructor(textLength: number) {
    if (textLength > JSON_LIMITS.layouts) this.seen = new Uint8Array(2 ** 21);
  }

  open(depth: number): void {
    this.hashes[depth] = 1;
  }

  add(depth: number, text: string, start: number, end: number): number {
    if (!this.seen) return 0;
    let hash = this.hashes[depth];
    for (let at = start; at <= end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(at), 0x2c1b3c6d);
    this.hashes[depth] = hash;
    const [byte, bit] = [hash >>> 11, 1 << ((hash >>> 8) & 7)];
    if (!(this.seen[byte] & bit)) this.count++;
    this.seen[byte] |= bit;
    return this.count;
  }
}

class NumberRewriter {
  private done = "";
  private pieces: string[] = [];
  private copied = 0;

  constructor(private readonly source: string) {}

  rewrite(start: number, end: number): void {
    const word = this.source.slice(start, end);
    const isInfinite = /^-?(?:NaN|Infinity|Inf)$/.test(word);
    if (!isInfinite && !losesDigits(word)) return;
    this.pieces.push(this.source.slice(this.copied, start), isInfinite ? "1e999" : `"${word}"`);
    this.copied = end;
    // Millions of pieces would take many times the text's memory.
    if (this.pieces.length > 10_000) this.done += this.pieces.splice(0).join("");
  }

  text(): string {
    return this.done + this.pieces.join("") + this.source.slice(this.copied);
  }
}
