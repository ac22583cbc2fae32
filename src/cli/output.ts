import { printable } from "../reports/report.js";
import { UsageError } from "./options.js";

/** Prints a line of the command's result. */
export function say(sentence: string): void {
  console.log(printable(sentence));
}

/** Prints a line about the work, on standard error. */
export function remark(sentence: string): void {
  console.error(printable(sentence));
}

const warned = new Set<string>();

/** The reader and the server can both raise a doubt about a front; it is said once. */
export function warn(message: string): void {
  if (!warned.has(message)) remark(`Warning: ${asFlags(message)}`);
  warned.add(message);
}

/** The table reader names its options as the API does. */
export function asFlags(message: string): string {
  return message
    .replace('Set the option "header" to true or false', "Pass --header or --no-header")
    .replace(/(?:[Tt]he option )?"(columns|senses|decimal)"/g, "--$1");
}

export function inFolder(folder: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`Cannot write into ${folder}: ${(error as Error).message}. Choose another folder with --out.`);
  }
}
