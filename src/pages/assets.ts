import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packageFile } from "../package-files.js";

/** Browsers hash the text after turning CRLF into LF, so a checkout with CRLF must not change it. */
export function asset(name: string): string {
  return readFileSync(packageFile(`assets/${name}`), "utf8").replaceAll("\r\n", "\n");
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** A Content-Security-Policy under which nothing runs or loads but one inline style and one inline script. */
export function policyFor(style: string, script: string): string {
  return [
    "default-src 'none'",
    `style-src ${hashOf(style)}`,
    `script-src ${hashOf(script)}`,
    "connect-src 'self'",
    "img-src data:",
    "form-action 'self'",
    "base-uri 'none'",
  ].join("; ");
}
