import { InvalidArgumentError, Option } from "commander";
import type { Server } from "../client/client.js";

/** A mistake in how a command was called. The message is one line, for the user. */
export class UsageError extends Error {}

export function number(text: string): number {
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export function wholeBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return value;
  };
}

export function commaList(text: string): string[] {
  return text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

export function numbers(text: string): number[] {
  return text.split(",").map(number);
}

/** Rows with semicolons or slashes between them; a slash needs no quotes in a shell. */
export function numberRows(text: string): number[][] {
  return text.split(/[;/]/).map(numbers);
}

export function databaseOption(): Option {
  return new Option("--db <file>", "the SQLite database").env("ADM_DB").default("adm.sqlite");
}

export function serverAt(url: string): Server {
  if (/^https?:\/\/./.test(url) && URL.canParse(url)) return { url, apiKey: apiKey() };
  throw new UsageError("--url must start with http:// or https://.");
}

/** Ends the process at once on Ctrl-C or SIGTERM, after `last`. */
export function onStop(last: () => void): void {
  for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.once(signal, () => {
      last();
      process.exit(code);
    });
  }
}

/** From the environment alone: a flag would show it in the list of processes. */
export function apiKey(): string | undefined {
  const key = process.env.ADM_API_KEY?.trim() || undefined;
  if (key && /[^\x20-\x7e]/.test(key))
    throw new UsageError("ADM_API_KEY may hold only printable ASCII characters, which every client can send.");
  return key;
}
