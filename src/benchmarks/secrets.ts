import { newSecret } from "../secret.js";
import { sha256 } from "../sha256.js";
import type { Contest } from "./definition.js";

/** By this a client knows a token from a key, and a spreadsheet takes it for text. */
export const TOKEN_PREFIX = "adm_entry_";

export function contestWith(practice: string | undefined, secret = newSecret()): Contest {
  return { secretHash: sha256(secret), isClosed: false, secret, practice };
}

export function newToken(): { token: string; hash: string } {
  const token = newSecret(TOKEN_PREFIX);
  return { token, hash: sha256(token) };
}
