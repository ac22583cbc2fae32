import { invalid } from "../api/refusal.js";

const SPREADSHEET = "Save the sheet as CSV (File > Save As > CSV).";
const MATLAB = "Export the matrix as CSV: writematrix(F, 'front.csv') in MATLAB, or csvwrite in Octave.";
const BINARY_FORMATS = [
  { start: "PK\x03\x04", name: "an .xlsx workbook or another zip archive", mend: SPREADSHEET },
  { start: "\xd0\xcf\x11\xe0", name: "an .xls workbook", mend: SPREADSHEET },
  { start: "MATLAB 5.0 MAT-file", name: "a .mat file", mend: MATLAB },
  { start: "MATLAB 7.3 MAT-file", name: "a .mat file", mend: MATLAB },
  { start: "\x93NUMPY", name: "a .npy file", mend: "Export it as CSV: numpy.savetxt('front.csv', F, delimiter=',')." },
  { start: "\x1f\x8b", name: "compressed with gzip", mend: "Decompress it first." },
];

/** The text of a file or body in UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 20));
  const format = BINARY_FORMATS.find((binary) => start.startsWith(binary.start));
  if (format) throw invalid("", `This is ${format.name}, not text. ${format.mend}`, "unreadable-body");
  const text = decode(bytes);
  if (text.includes("\0")) {
    throw invalid("", "This is binary data, not text. Export the matrix as CSV, in UTF-8.", "unreadable-body");
  }
  return text;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

function decode(bytes: Uint8Array): string {
  // Without a mark, UTF-16 shows by the zero half of its first character.
  const [first, second] = [bytes[0], bytes[1]];
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    // Streaming keeps Node 20 off a shortcut that reads Windows-1252 as Latin-1, and so loses € and the dashes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
