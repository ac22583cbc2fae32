import { createHash, randomBytes } from "node:crypto";
import type { Contest } from "./definition.js";

/** By this a client knows a token from a key, and a spreadsheet takes it for text. */
export const TOKEN_PREFIX = "adm_entry_";

/** A secret or a token has too many bits to be guessed, so a plain hash hides it. */
export function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function random128(): string {
  return randomBytes(16).toString("hex");
}

export function contestWith(practice: string | undefined, secret = random128()): Contest {
  return { secretHash: hashOf(secret), isClosed: false, secret, practice };
}

export function newToken(): { token: string; hash: string } {
  const token = TOKEN_PREFIX + random128();
  return { token, hash: hashOf(token) };
}
