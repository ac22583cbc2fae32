import { randomBytes } from "node:crypto";

/** 128 random bits in hexadecimal. They are too many to be guessed, so a plain hash hides a secret or a token. */
export function newSecret(prefix = ""): string {
  return prefix + randomBytes(16).toString("hex");
}
