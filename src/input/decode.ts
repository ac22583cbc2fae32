import { isUtf8 } from "node:buffer";
import { invalid, overLimit } from "../api/refusal.js";
import { quoted } from "../text/words.js";

const SPREADSHEET = "Save the sheet as CSV (File > Save As > CSV).";
const MATLAB = "Export the matrix as CSV: writematrix(F, 'front.csv') in MATLAB, or csvwrite in Octave.";
const BINARY_FORMATS = [
  { start: "PK\x03\x04", name: "an .xlsx workbook or another zip archive", advice: SPREADSHEET },
  { start: "\xd0\xcf\x11\xe0", name: "an .xls workbook", advice: SPREADSHEET },
  { start: "MATLAB 5.0 MAT-file", name: "a .mat file", advice: MATLAB },
  { start: "MATLAB 7.3 MAT-file", name: "a .mat file", advice: MATLAB },
  { start: "\x93NUMPY", name: "a .npy file", advice: "Export it: numpy.savetxt('front.csv', F, delimiter=',')." },
  { start: "\x1f\x8b", name: "compressed with gzip", advice: "Decompress it first." },
];

/** Just under the longest string that the engine can hold. */
const MOST_BYTES = 500 * 2 ** 20;

interface Decoded {
  text: string;
  /** The bytes are not Unicode, and were read as Windows-1252. Any other code page would have fitted too. */
  isGuessed: boolean;
}

/** The text of a file or body in UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. */
export function decodeFile(bytes: Uint8Array): Decoded {
  const start = String.fromCharCode(...bytes.subarray(0, 20));
  const format = BINARY_FORMATS.find((binary) => start.startsWith(binary.start));
  if (format) throw invalid("", `This is ${format.name}, not text. ${format.advice}`, "unreadable-body");
  if (bytes.length > MOST_BYTES) throw overLimit("", "The file is too large: the limit is 500 MiB.");
  const decoded = decode(bytes);
  if (decoded.text.includes("\0")) {
    throw invalid("", "This is binary data, not text. Export the matrix as CSV, in UTF-8.", "unreadable-body");
  }
  return decoded;
}

/**
 * The same for JSON, whose labels and names are kept: text that another code page would spell otherwise is refused.
 * `charset`, from the content type, settles it.
 */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const { text, isGuessed } = decodeFile(bytes);
  if (!isGuessed) return text;
  const declared = charset === undefined ? undefined : decodeAs(bytes, charset);
  if (declared !== undefined) return declared;
  const at = firstDoubt(text);
  if (at < 0) return text;
  const guess = `in Windows-1252 it has ${quoted(text.slice(Math.max(0, at - 15), at + 15))}`;
  const advice = "Send UTF-8, or write such characters as \\u escapes.";
  throw invalid("", `The body is not UTF-8, and its code page cannot be told: ${guess}. ${advice}`, "unreadable-body");
}

/** These have the same bytes in the Western, Central European and Turkish code pages. */
const SHARED_LETTERS = "áâäçéëíîóôöúüßÁÂÄÇÉËÍÎÓÔÖÚÜ";
const SHARED_SIGNS = "€°±µ§©®·–—";
const UNSHARED = new RegExp(`[^\\0-\\x7f${SHARED_LETTERS}${SHARED_SIGNS}]|(?![öü]ß|ää)[^\\0-\\x7f]{2}`);

/** Greek and Cyrillic letters have those bytes too, but they do not carry on a Latin word. */
function firstDoubt(text: string): number {
  const unshared = text.search(UNSHARED);
  if (unshared >= 0 || /[a-z][ß-ü]|[A-Z](?:[ß-ü][a-zß]|[Á-Ü][A-Z])/.test(text)) return unshared;
  return text.search(/[Á-ü]/);
}

function decode(bytes: Uint8Array): Decoded {
  // Without a mark, UTF-16 shows by the zero half of its first character.
  const [first, second] = [bytes[0], bytes[1]];
  const known = (encoding: string): Decoded => ({ text: new TextDecoder(encoding).decode(bytes), isGuessed: false });
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return known("utf-16le");
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return known("utf-16be");
  return isUtf8(bytes) ? known("utf-8") : { text: decodeAs(bytes, "windows-1252") ?? "", isGuessed: true };
}

/** Undefined if there is no such encoding, or the bytes are not in it. */
function decodeAs(bytes: Uint8Array, charset: string): string | undefined {
  try {
    // Streaming keeps Node 20 off a shortcut that reads Windows-1252 as Latin-1, and so loses € and the dashes.
    return new TextDecoder(charset, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}
