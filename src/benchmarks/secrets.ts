import { randomBytes } from "node:crypto";
import { sha256 } from "../sha256.js";
import type { Contest } from "./definition.js";

/** By this a client knows a token from a key, and a spreadsheet takes it for text. */
export const TOKEN_PREFIX = "adm_entry_";

/** Too many bits to be guessed, so a plain hash hides a secret or a token. */
function random128(): string {
  return randomBytes(16).toString("hex");
}

export function contestWith(practice: string | undefined, secret = random128()): Contest {
  return { secretHash: sha256(secret), isClosed: false, secret, practice };
}

export function newToken(): { token: string; hash: string } {
  const token = TOKEN_PREFIX + random128();
  return { token, hash: sha256(token) };
}
